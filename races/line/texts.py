"""The words of the line's script. {Braces} are filled in on the device."""

from django.utils.translation import gettext as _

from races.models import Start


def line_texts() -> dict[str, str]:
    return {state.value: str(state.label) for state in Start.State} | {
        "title": _("Race {number}, {event}"),
        "allSent": _("All sent"),
        "unsent": _("{count} unsent"),
        "unsentOne": _("unsent"),
        "offline": _("No signal"),
        "noBoats": _("No boats are entered yet."),
        "allIn": _("Every boat has a time or a code."),
        "noMatch": _("No boat that is still racing fits. Tap Time now, and name her later."),
        "noRating": _("No rating"),
        "checkedIn": _("{count} of {total} checked in"),
        "notCheckedIn": _("not checked in"),
        "code": _("Code"),
        "codeFor": _("Code for {boat}"),
        "noStart": _("No start time yet"),
        "startAt": _("Start at {time}"),
        "untilWarning": _("Next, at 5:00: class flag up"),
        "untilPreparatory": _("Next, at 4:00: flag P up"),
        "untilMinute": _("Next, at 1:00: flag P down"),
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
        "whichBoat": _("Tap the boat that finished at {time}"),
        "stopNaming": _("Later"),
        "name": _("Choose the boat"),
        "wrongBoat": _("Other boat"),
        "restore": _("Bring back"),
        "setAside": _("Set aside"),
        "setAsideList": _("Times that were set aside"),
        "toDecide": _("{count} to decide"),
        "disagree": _("{subject}: which is right?"),
        "misfit": _("{subject}: this does not fit the start. Correct the start first, or set it aside."),
        "misfitStart": _(
            "{subject}: boats finished before this start. Undo those times first, or set it aside."
        ),
        "keep": _("Keep: {value}"),
        "use": _("Use: {value}"),
        "tappedBy": _("{name}, device {device}"),
        "typed": _("From the finish sheet"),
        "nothingYet": _("Nothing is recorded yet."),
        "rest": _("Score the rest DNF / DNC"),
        "restDone": _("{dnf} DNF and {dnc} DNC"),
        "refused": _("The server refused this: {cause}"),
        "dismiss": _("Close"),
    }
