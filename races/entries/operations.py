"""Entries: made, withdrawn, and moved to another fleet."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from handicap.club.models import AuditEntry, Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.version import OTHER_TYPE
from handicap.scoring.codes import Code
from measurement.boats.matching import BoatIndex
from measurement.boats.operations import save_boat
from measurement.models import Boat
from races.finishes.operations import refuse_finishes_before
from races.finishes.progress import update_progress
from races.models import Entry, Finish, Fleet, Race, Start
from races.models.events import EarlierFleet
from races.ratings.arithmetic import check_rating

FIRST_RACE = 1
LONGEST_HELM = 80


@operation(Permission.RUN_RACES)
def enter_boats(
    actor: User, fleet: Fleet, boats: Iterable[Boat], sail_plans: Mapping[int, str] | None = None
) -> list[Entry]:
    """Boats that are already entered stay as they are. `sail_plans` is by boat."""
    entered, plans = set(fleet.event.entries.values_list("boat_id", flat=True)), sail_plans or {}
    new = {boat.pk: boat for boat in boats if boat.pk not in entered}
    return [
        save_entry(actor, Entry(event=fleet.event, fleet=fleet, boat=boat, sail_plan=plans.get(pk, "")))
        for pk, boat in new.items()
    ]


def known_sail_plan(boat: Boat, written: str) -> str:
    plan = boat.plan_named(written)
    if plan and plan not in boat.sail_plans():
        raise InputError(
            'She has no sail plan "%(plan)s". Leave it empty for her usual sails, or choose from: %(known)s.',
            field="sail_plan",
            plan=written[:40],
            known=", ".join(filter(None, boat.sail_plans())) or "–",
        )
    return plan


@operation(Permission.RUN_RACES)
def enter_late(actor: User, fleet: Fleet, sail_number: str, name: str = "") -> Entry:
    """By what is written on her sail. A boat that the register lacks is added to it, without a rating."""
    register = BoatIndex(Boat.objects.only("sail_number", "name", "is_active"))
    boat = register.find(sail_number, name)
    if boat and not name and boat not in register.with_number(sail_number):
        raise InputError(
            'Is "%(text)s" %(boat)s? Enter her again, with the letters of her sail number or with her name.',
            text=sail_number,
            boat=str(boat),
        )
    boat = boat or save_boat(actor, Boat(sail_number=sail_number, name=name or sail_number, type=OTHER_TYPE))
    enter_boats(actor, fleet, [boat])
    return fleet.event.entries.get(boat=boat)


@operation(Permission.RUN_RACES)
def save_entry(
    actor: User,
    entry: Entry,
    also_in: Sequence[Fleet] | None = None,
    retime: bool = False,
    from_race: int | None = None,
) -> Entry:
    """A change of fleet holds from the race numbered `from_race`, or else for the whole event.

    `retime` confirms that finishes which she has in those races are timed from the new fleet's starts.
    """
    event = entry.event
    if not entry.pk and event.entries.filter(boat=entry.boat).exists():
        raise InputError("This boat is entered already.", field="boat")
    if entry.fleet.event_id != entry.event_id or not entry.fleet.has_start:
        raise InputError("Choose a fleet of this event that has its own start.", field="fleet")
    if any(fleet.event_id != entry.event_id or fleet.kind == Fleet.Kind.OVERALL for fleet in also_in or ()):
        raise InputError(
            "Choose fleets of this event. An overall fleet has every boat already.", field="also_in"
        )
    for fleet in entry.event.fleets.all() if entry.ratings else ():
        if (given := entry.ratings.get(fleet.own_rating_key)) is not None:
            check_rating(Decimal(given), fleet, fleet.own_rating_key)
    stored = audit.reread(entry) if entry.pk else None
    if entry.sail_plan and entry.sail_plan != (stored and stored.sail_plan):
        entry.sail_plan = known_sail_plan(entry.boat, entry.sail_plan)
    if stored:
        entry.earlier_fleets = _earlier_fleets(stored, entry.fleet_id, from_race)
        _check_move(stored, entry, retime)
        _take_rating_along(stored, entry)
    else:
        fill_in_from_register(entry)
    audit.save(actor, entry)
    before = list(entry.also_in.all())
    if also_in is not None and set(also_in) != set(before):
        entry.also_in.set(also_in)
        entry.extra_fleet_pks = {fleet.pk for fleet in also_in}
        names = ({"also_in": [fleet.name for fleet in fleets]} for fleets in (before, also_in))
        audit.note(actor, entry, AuditEntry.Verb.CHANGED, *names)
    if stored:
        _update_races(actor, stored, entry)
    else:
        _await_first_boat(actor, entry.fleet)
    return entry


def fill_in_from_register(entry: Entry) -> None:
    """Results are public, so an owner becomes the helm only where the club shows owners' names."""
    owner = entry.boat.owner if entry.boat.owner and Club.current().shows_owners else ""
    entry.helm, entry.club = entry.helm or owner[:LONGEST_HELM].strip(), entry.club or entry.boat.club


def _earlier_fleets(stored: Entry, fleet_pk: int, from_race: int | None) -> list[EarlierFleet]:
    earlier: list[EarlierFleet] = list(stored.earlier_fleets)
    latest_pk = stored.fleet_id
    if fleet_pk == latest_pk and (from_race is None or not earlier):
        return earlier
    if fleet_pk == latest_pk:  # her last change holds from another race
        latest_pk = earlier.pop()["fleet"]
    if from_race is None or not stored.event.races.filter(number__lt=from_race).exists():
        return []
    kept = [each for each in earlier if each["before_race"] < from_race]
    last_pk = earlier[len(kept)]["fleet"] if len(earlier) > len(kept) else latest_pk
    return kept if last_pk == fleet_pk else [*kept, EarlierFleet(fleet=last_pk, before_race=from_race)]


def _take_rating_along(stored: Entry, entry: Entry) -> None:
    """One that was given for her old fleet holds in a new one on the same system."""
    old, new = stored.fleet, entry.fleet
    is_alike = old.pk != new.pk and (old.system, old.own_rule_id) == (new.system, new.own_rule_id)
    if is_alike and (given := entry.ratings.get(old.own_rating_key)):
        entry.ratings = {new.own_rating_key: given} | entry.ratings


def _check_move(stored: Entry, entry: Entry, retime: bool) -> None:
    if (stored.fleet_id, stored.earlier_fleets) == (entry.fleet_id, entry.earlier_fleets):
        return
    starts = {(s.race_id, s.fleet_id): s for s in Start.objects.filter(race__event=entry.event_id)}
    for finish in entry.finishes.select_related("race"):
        old, new = (starts[finish.race_id, each.fleet_in(finish.race.number)] for each in (stored, entry))
        is_retimed = finish.needs_start and old.counted_at != new.counted_at
        if is_retimed:
            refuse_finishes_before(new.at, [finish], "fleet")
        if not retime and (is_retimed or (finish.has_result and old.is_called_off != new.is_called_off)):
            raise InputError(
                "That fleet had another start in race %(number)s, so her elapsed time would change.",
                field="retime",
                number=finish.race.number,
            )


def _update_races(actor: User, stored: Entry, entry: Entry) -> None:
    """She may be the last boat that a start waits for, or be awaited again."""
    for race in entry.event.races.all():
        was, now = ((each.fleet_in(race.number), each.has_left(race.number)) for each in (stored, entry))
        if was != now:
            is_final = race.starts.filter(fleet=now[0], is_final=True).exists()
            update_progress(actor, audit.reread(race), reopen=() if is_final or now[1] else [now[0]])


def _await_first_boat(actor: User, fleet: Fleet) -> None:
    """A start without boats is complete. That ends now, in the races that nobody has sailed."""
    complete = Race.objects.filter(starts__fleet=fleet, starts__is_closed=True)
    for race in complete.exclude(starts__has_results=True):
        update_progress(actor, race)


@operation(Permission.RUN_RACES)
def remove_entry(actor: User, entry: Entry) -> None:
    event, finishes = entry.event, Finish.of_all_attempts.filter(entry=entry)
    if any(finish.has_finished or finish.code not in ("", Code.DNC) for finish in finishes):
        raise InputError("She has results in this event, so she stays. She can withdraw, or be made a guest.")
    for record in (*finishes, entry):
        audit.remove(actor, record)
    for race in event.races.all():
        update_progress(actor, audit.reread(race))
