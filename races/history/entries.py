"""A boat's entries when she gets another name or owner, or becomes one with another record."""

from django.db.models import Q

from handicap.club.models import User
from handicap.club.saving import audit
from handicap.messages import InputError
from handicap.scoring.codes import Code
from handicap.text import squeezed
from measurement.models import Boat
from races.entries.operations import fill_in_from_register, remove_entry
from races.models import Entry, Finish, Race, Start
from races.models.events import EarlierName


def keep_name(actor: User, boat: Boat) -> None:
    """For the races that she has sailed since she got it, or that are final without her."""
    for entry in Entry.objects.filter(boat=boat):
        sailed = Q(is_published=True) | Q(pk__in=Finish.results().filter(entry=entry).values("race"))
        past = set(Race.objects.filter(sailed, event=entry.event_id).values_list("pk", flat=True))
        if races := sorted(past - {pk for earlier in entry.earlier_names for pk in earlier["races"]}):
            entry.earlier_names.append(EarlierName(sail_number=boat.sail_number, name=boat.name, races=races))
            audit.save(actor, entry)


def change_helm(actor: User, boat: Boat, was: Boat) -> None:
    """In events that have not begun, the former owner is no longer her helm."""
    begun = Start.objects.filter(has_results=True).values("race__event")
    for entry in Entry.objects.filter(boat=boat).exclude(event__in=begun):
        if squeezed(entry.helm) == squeezed(was.owner):
            entry.boat, entry.helm = boat, ""
            entry.club = "" if entry.club == was.club else entry.club
            fill_in_from_register(entry)
            audit.save(actor, entry)


def move_entries(actor: User, boat: Boat, into: Boat) -> None:
    for entry in Entry.objects.filter(boat=boat):
        if twin := Entry.objects.filter(boat=into, event=entry.event_id).first():
            entry = _joined(actor, *sorted((twin, entry), key=lambda each: -len(_results(each))))
        entry.boat, entry.sail_plan = into, into.plan_named(entry.sail_plan)
        audit.save(actor, entry)


def _results(entry: Entry) -> list[Finish]:
    recorded = Finish.of_all_attempts.filter(entry=entry).select_related("race")
    return [each for each in recorded if each.has_finished or each.code not in ("", Code.DNC)]


def _joined(actor: User, stays: Entry, goes: Entry) -> Entry:
    """She was entered twice in one event."""
    taken = {finish.race_id for finish in _results(stays)}
    for finish in _results(goes):
        race = finish.race
        if race.pk in taken or stays.fleet_in(race.number) != goes.fleet_in(race.number):
            raise InputError(
                "Both have a result in race %(number)s of %(event)s, or sail it in different fleets. "
                "If they are one boat, mend that first.",
                number=race.number,
                event=race.event.name,
            )
        for placeholder in Finish.of_all_attempts.filter(entry=stays, race=race, void_in=finish.void_in_id):
            audit.remove(actor, placeholder)
        finish.entry, finish.revision = stays, finish.revision + 1
        audit.save(actor, finish)
    goes.taps.update(entry=stays)
    goes.laps.update(entry=stays)
    stays.helm, stays.club = stays.helm or goes.helm, stays.club or goes.club
    remove_entry(actor, goes)
    return stays
