"""An event's requests as the committee reads them, each with what deserves a look."""

from collections import Counter
from dataclasses import dataclass

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from handicap.scoring.sail_numbers import SailNumber
from measurement.boats.matching import BoatIndex
from measurement.models import Boat
from races.entering.register import known_boat, lookalikes
from races.entering.validity import Validity, Wish, validities
from races.models import Entry, EntryRequest, Event, Finish

State = EntryRequest.State


@dataclass(frozen=True)
class Line:
    asked: EntryRequest
    entry: Entry | None
    validity: Validity | None
    remarks: list[str]

    @property
    def group(self) -> str:
        asked = self.asked
        if asked.state == State.NEW or asked.is_changed:
            return "to_answer"
        if asked.state == State.WAITING:
            return "waiting"
        return "accepted" if asked.state == State.ACCEPTED and self.entry else "closed"


def lines_of(event: Event) -> list[Line]:
    requests = list(event.entry_requests.select_related("boat", "fleet"))
    entries = {entry.boat_id: entry for entry in event.loaded_entries()}
    register = BoatIndex(Boat.objects.only("sail_number", "name", "is_active"))
    boats = {asked.pk: known_boat(asked, register) for asked in requests}
    entered = {pk: entries.get(boat.pk) if boat else None for pk, boat in boats.items()}
    for asked in requests:
        if asked.state == State.ACCEPTED and not asked.is_changed and (entry := entered[asked.pk]):
            asked.follow(entry)
    wishes = {a.pk: Wish(boats[a.pk], a.fleet, a.sail_plan) for a in requests if a.fleet}
    valid = dict(zip(wishes, validities(event, list(wishes.values())), strict=True))
    asked_for = Counter(_identity(asked, boats[asked.pk]) for asked in requests if asked.is_open)
    withdrawn = {_identity(asked, boats[asked.pk]) for asked in requests if asked.state == State.WITHDRAWN}
    sailed = set(Finish.sailed().filter(race__event=event).values_list("entry", flat=True))
    lines = []
    for asked in requests:
        boat, entry = boats[asked.pk], entered[asked.pk]
        remarks = _of_an_answered(asked, entry)
        if asked.state == State.ACCEPTED and entry and entry.pk in sailed and entry.fleet != asked.fleet:
            remarks.append(
                _("She has raced. She will stand in both fleets, as DNC where she was in the other.")
            )
        if asked.is_open:
            identity = _identity(asked, boat)
            remarks = _of_an_open(boat, entry, lookalikes(asked, register), asked_for[identity] > 1)
            if identity in withdrawn and (entry is None or entry.withdrawn_from):
                remarks.append(_("Another request for this boat was withdrawn. Does she still take part?"))
        lines.append(Line(asked, entry, valid.get(asked.pk), remarks))
    return lines


def _identity(asked: EntryRequest, boat: Boat | None) -> int | str:
    return boat.pk if boat else SailNumber.of(asked.sail_number).key


def _of_an_open(boat: Boat | None, entry: Entry | None, alike: list[Boat], is_twice: bool) -> list[str]:
    remarks = {
        _("Is this %(boats)s?") % {"boats": " / ".join(map(str, alike))}: bool(alike),
        _("New to the register"): not boat and not alike,
        _("This boat is entered already."): bool(entry and not entry.withdrawn_from),
        _("There is another request for this boat."): is_twice,
    }
    return [remark for remark, holds in remarks.items() if holds]


def _of_an_answered(asked: EntryRequest, entry: Entry | None) -> list[str]:
    if asked.state == State.WITHDRAWN and asked.is_changed:
        return [_("She withdraws. Accept to take her off the entry list.")]
    if asked.state != State.ACCEPTED:
        return []
    if entry is None:
        return [_("Her entry has been removed since.")]
    if entry.withdrawn_from and not asked.is_changed:
        return [_("Withdrawn from race %(number)s") % {"number": entry.withdrawn_from}]
    changed = asked.differences_from(entry)
    labels = {field.name: field.verbose_name for field in asked._meta.fields}
    return [
        f"{capfirst(labels[name])}: {getattr(entry, name) or '–'} → {getattr(asked, name) or '–'}"
        for name in changed
    ] or ([_("She has changed her remark.")] if asked.is_changed else [])
