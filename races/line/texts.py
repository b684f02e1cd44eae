"""The words of the line's script. {Braces} are filled in on the device."""

from django.utils.translation import gettext as _

from races.models import Start


def line_texts() -> dict[str, str]:
    states = {state.value: str(state.label) for state in Start.State}
    return states | _main_texts() | _start_texts() | _panel_texts() | _rescue_texts()


def _main_texts() -> dict[str, str]:
    return {
        "title": _("Race {number}, {event}"),
        "allSent": _("All sent"),
        "unsent": _("{count} unsent"),
        "unsentOne": _("unsent"),
        "offline": _("No signal"),
        "noBoats": _("No boats are entered yet."),
        "noRating": _("No rating"),
        "checkedIn": _("{count} of {total} checked in"),
        "notCheckedIn": _("not checked in"),
        "code": _("Code"),
        "codeFor": _("Code for {boat}"),
        "noStart": _("No start time yet"),
        "startAt": _("Start at {time}"),
        "startOn": _("Start on {day} at {time}"),
        "untilWarning": _("Next, at 5:00: class flag up"),
        "untilPreparatory": _("Next, at 4:00: {flag} up"),
        "untilMinute": _("Next, at 1:00: {flag} down"),
        "untilStart": _("Next, at 0:00: class flag down"),
        "racing": _("Racing"),
        "inSix": _("Start in 6 min"),
        "inFive": _("Start in 5 min"),
        "startNow": _("Start now"),
        "postpone": _("Postpone"),
        "recall": _("General recall"),
        "abandon": _("Abandon"),
        "resume": _("Count it after all"),
        "undo": _("Undo"),
        "noBoat": _("No boat yet"),
        "toName": _("Name {count} tapped"),
        "whichBoat": _("{time}: which boat?"),
        "stopNaming": _("Tap her tile, or here for later"),
        "name": _("Choose the boat"),
        "wrongBoat": _("Other boat"),
        "restore": _("Bring back"),
        "setAside": _("Set aside"),
        "setAsideList": _("Times that were set aside"),
        "toDecide": _("{count} to decide"),
        "disagree": _("{subject}: which is right?"),
        "misfit": _("{subject}: this does not fit the start. Correct the start first, or set it aside."),
        "misfitStart": _(
            "{subject}: boats finished before this start. If it was a slip, set it aside. "
            "To start again, abandon the race first."
        ),
        "keep": _("Keep: {value}"),
        "use": _("Use: {value}"),
        "tappedBy": _("{name}, device {device}"),
        "typed": _("From the finish sheet"),
        "nothingYet": _("Nothing is recorded yet."),
        "rest": _("Score the rest: {dnf} DNF, {dnc} DNC"),
        "restDone": _("{dnf} DNF and {dnc} DNC"),
        "refused": _("The server refused this: {cause}"),
        "dismiss": _("Close"),
        "showAll": _("Show all boats"),
        "notListed": _("Not in the list"),
        "withdrawn": _("has withdrawn"),
        "blackFlagged": _("black flag"),
        "zFlagged": _("Z flag"),
        "earlierAttempt": _("From an earlier start"),
        "otherAttempt": _("These come from a phone that showed another start. Are they of the latest start?"),
        "countInLatest": _("Yes, count them"),
        "lap": _("+ Lap"),
        "lapFor": _("{boat} ends a lap and sails on"),
        "lapsDone": _("{count} done"),
        "lapDone": _("Lap {count}: {boat}"),
        "lapAgain": _("Lap {count} was counted: {boat}"),
        "lapTooSoon": _("Not counted, too soon after the start: {boat}"),
        "mendLaps": _("Wrong number of laps after her finish? Correct it under Finishes."),
        "oneLap": _("1 lap"),
        "laps": _("{count} laps"),
        "finishes": _("Finish"),
        "lapList": _("Laps"),
        "aLap": _("lap"),
    }


def _start_texts() -> dict[str, str]:
    return {
        "more": _("More"),
        "follow": _("Later starts follow"),
        "shiftAll": _("All 5 min later"),
        "shiftOne": _("5 min later"),
        "shifted": _("{minutes} min later ({count})"),
        "andLater": _("{name} and {count} later"),
        "sound": _("Sound"),
        "afterPostponed": _("Lower AP six minutes before the start"),
        "afterRecalled": _("Lower the flag six minutes before the start"),
        "afterAbandoned": _("Only a Z or black flag carries over"),
        "notStarted": _("Not started yet: postpone"),
        "typeStart": _("Type the start time"),
        "correctStart": _("Correct the start time"),
        "shorten": _("Shorten the course"),
        "shortened": _("Course shortened"),
        "wholeCourse": _("Whole course after all"),
        "overTheLine": _("Over the line"),
        "overIn": _("{name}: over the line ({code})"),
        "tapOver": _("Tap a boat. Tap again if she goes back."),
        "tapOverForGood": _("Tap a boat. It stands even if she goes back; tap again only for a mistake."),
        "fromLastMinute": _("From the last minute before the start."),
        "lifted": _("{code} lifted: {boat}"),
        "flagFor": _("Preparatory flag of {name}"),
        "black": _("Black"),
        "flag_class": _("class flag"),
        "flag_black": _("black flag"),
        "flag_substitute": _("First Substitute"),
        "flag_AP": _("AP"),
    } | {f"flag_{letter}": _("flag %(letter)s") % {"letter": letter} for letter in "PIZUNXS"}


def _panel_texts() -> dict[str, str]:
    return {
        "save": _("Save"),
        "cancel": _("Cancel"),
        "hhmmss": _("hhmmss"),
        "startTime": _("Start time"),
        "finishTime": _("Finish time"),
        "finishAt": _("Finish at"),
        "someMark": _("mark 3"),
        "typeTime": _("Type a time"),
        "boat": _("Boat"),
        "fleet": _("Fleet"),
        "sail": _("Sail number"),
        "sailIfUnlisted": _("Her sail number, if she is not in the list"),
        "nameIfKnown": _("Name, if you know it"),
        "lateEntry": _("Late entry"),
        "enter": _("Enter her"),
        "lateHelp": _(
            "She is looked up in the register once there is a signal, and added if she is not in it."
        ),
        "needsSail": _("Give her sail number."),
        "badTime": _("Write the time as 152005 or 15:20:05."),
        "futureTime": _("That time is still to come."),
        "earlyTime": _("That is not after her start at {time}."),
        "lateStart": _("Boats finished before that time. To sail again, abandon the race first."),
    }


def _rescue_texts() -> dict[str, str]:
    return {
        "serverFault": _("Cannot send"),
        "fault": _("Sending fails through a fault in Voorgift. Your taps stay on this device."),
        "showUnsent": _("Show or save what is unsent"),
        "unsentHelp": _(
            "These go out by themselves once the server answers at this address. If its address has changed, "
            "do this today: an iPhone may clear them after seven days."
        ),
        "stranded": _("Taps that the server does not have"),
        "strandedHelp": _("These count nowhere, perhaps because a backup was put back. To get them back:"),
        "stepSave": _("Save them as a finish sheet."),
        "stepEvent": _(
            "If the event is gone, create it again, and give the file to Manage → Import entries."
        ),
        "stepLate": _("For the late entries, give the file to the event’s Manage → Import entries."),
        "stepImport": _("Give the file to the event’s Manage → Import finishes."),
        "stepByHand": _("Do by hand what is marked below."),
        "stepForget": _("Check the times there. Then remove them from this device."),
        "byHand": _("Enter by hand"),
        "removeByHand": _("Remove by hand"),
        "noResult": _("no result"),
        "undecided": _("waiting for a decision"),
        "saveSheet": _("Save as a finish sheet"),
        "forget": _("Remove from this device"),
        "forgetSure": _("Remove these taps for good? Do so only once they are imported."),
        "leaveSure": _("Leave the finish line? Without a signal you may not be able to open it again."),
    }
