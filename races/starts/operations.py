"""Races and their starts."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from decimal import Decimal
from typing import TypedDict

from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.current import current_factor, tcf_in_current
from handicap.scoring.systems import check_distance
from handicap.toolkit.wording import moment
from races.finishes.operations import look_up_ratings, refuse_finishes_before, refuse_laps_in_pursuit
from races.finishes.progress import update_progress
from races.models import Finish, Fleet, Race, Start, Tap, VoidAttempt
from races.models.recorded import Recorded
from races.models.starts import CALLED_OFF
from races.ratings.roster import roster
from races.starts import attempts

StartChange = tuple[datetime | None, Start.State]


class Course(TypedDict, total=False):
    """What is left out stays as it is."""

    distance_nm: Decimal | None
    counts_laps: bool


@operation(Permission.RUN_RACES)
def save_race(
    actor: User,
    race: Race,
    starts: Mapping[int, StartChange] | None = None,
    courses: Mapping[int, Course] | None = None,
) -> Race:
    """`starts` and `courses` hold, by fleet id, those that are to change."""
    event = race.event
    if event.races.filter(number=race.number).exclude(pk=race.pk).exists():
        raise InputError("This event already has a race %(number)s.", field="number", number=race.number)
    if race.method == Race.Method.PURSUIT and not race.pursuit_minutes:
        raise InputError("A pursuit race needs this for its start times.", field="pursuit_minutes")
    if race.water and race.current_speed is None:
        raise InputError("Give the speed of the current, or choose still water.", field="current_speed")
    if race.current_speed and not race.water:
        raise InputError("Choose tidal water or a river, or leave the speed empty.", field="water")
    starts, courses = starts or {}, courses or {}
    stored = audit.reread(race) if race.pk else None
    moved = race.date - stored.date if stored else timedelta(0)
    if stored:
        race.is_closed, race.is_published = stored.is_closed, stored.is_published
        race.rule_version = stored.rule_version
    if stored and stored.number != race.number:
        _check_renumbering(stored, race.number)
    audit.save(actor, race)
    for fleet in event.fleets.filter(kind=Fleet.Kind.STARTING).exclude(starts__race=race):
        at, state = starts.get(fleet.pk, (None, Start.State.SET))
        audit.save(actor, Start(race=race, fleet=fleet, at=at, state=state))
    if moved:
        _move_to_another_day(actor, race, moved, starts)
    for start in race.starts.filter(fleet__in=starts):
        set_start(actor, start, *starts[start.fleet_id])
    for start in race.starts.filter(fleet__in=courses):
        set_course(actor, start, courses[start.fleet_id])
    if race.method == Race.Method.PURSUIT and race.starts.filter(counts_laps=True).exists():
        refuse_laps_in_pursuit(race)
    race = audit.reread(race)
    update_progress(actor, race)
    _check_current(race)
    return race


def _check_renumbering(race: Race, number: int) -> None:
    """Changes of fleet and chosen averages go by race number."""
    for finish in Finish.results().filter(race=race).select_related("entry__boat"):
        if finish.entry.fleet_in(number) != finish.entry.fleet_in(race.number):
            raise InputError(
                "%(boat)s has changed fleet, and under that number this race would count in her other one.",
                field="number",
                boat=str(finish.entry.boat),
            )
    _refuse_if_averaged(race, "number")


def _refuse_if_averaged(race: Race, field: str = "") -> None:
    for finish in Finish.objects.filter(race__event=race.event_id, stored_ruling__has_key="average_of"):
        if race.number in finish.ruling.average_of:
            raise InputError(
                "The average of %(boat)s in race %(number)s uses this race. Change that first.",
                field=field,
                boat=str(finish.entry.boat),
                number=finish.race.number,
            )


def _move_to_another_day(
    actor: User, race: Race, moved: timedelta, changes: Mapping[int, StartChange]
) -> None:
    """Typed times were read off the clock on the race's day, so they move with it. Tapped ones stay.

    With a start called off, the new day is that of its resail, and all that was sailed stays where it is.
    """
    zone, starts = Club.current().zone, list(race.starts.all())
    being_called_off = {pk for pk, (_at, state) in changes.items() if state in CALLED_OFF}
    called_off = [start for start in starts if start.is_called_off or start.fleet_id in being_called_off]
    tapped = set(race.taps.values_list("time", flat=True))
    has_tapped_finish = race.finishes.filter(finished_at__in=tapped).exists()
    for start in starts:
        was_sailed = start in called_off or (called_off and start.has_results)
        # A resail may be on the new day already.
        is_there = start.attempt > 1 and start.day == race.date
        if was_sailed or is_there:
            continue
        if start.at and not (has_tapped_finish and start.at in tapped):
            start.at = start.at.astimezone(zone) + moved
            audit.save(actor, start)
        for finish in attempts.finishes_of(start):
            if finish.finished_at and finish.finished_at not in tapped:
                finish.finished_at = finish.finished_at.astimezone(zone) + moved
                finish.revision += 1
                audit.save(actor, finish)
    if not called_off:
        race.rule_version = None
        audit.save(actor, race)
        look_up_ratings(actor, race)


def _check_current(race: Race) -> None:
    if race.current is None:
        return
    rule = race.version_for_current.rule
    current_factor(race.current, rule)
    tcfs = [
        runner.kept.in_band(race.wind_band)
        for runner in roster(race)
        if runner.kept
        and runner.start.fleet.system == Fleet.System.TCF
        and not runner.start.fleet.ignores_current_on(race.date)
    ]
    if tcfs:
        tcf_in_current(min(tcfs), race.current, rule)


@operation(Permission.RUN_RACES)
def set_start(actor: User, start: Start, at: datetime | None, state: Start.State = Start.State.SET) -> Start:
    """Elapsed times follow a corrected start. After a recall or abandonment, a later start begins clean."""
    start = audit.reread(start.race).starts.get(pk=start.pk)
    return _change_start(actor, start, at, state, attempts.begins_anew(start, at, state))


@operation(Permission.RUN_RACES)
def resail(actor: User, start: Start, at: datetime, seen_attempt: int | None = None) -> Start:
    """Abandons what was sailed, if that is still to be done, and begins a new attempt."""
    start, field = audit.reread(start.race).starts.get(pk=start.pk), f"start_{start.fleet_id}"
    if seen_attempt not in (None, start.attempt):
        raise InputError("%(fleet)s has just been given a new start.", fleet=start.fleet.name)
    if start.at and at <= start.at:
        raise InputError(
            "A resail is later than the start that it replaces (%(moment)s).",
            field=field,
            moment=moment(start.at),
        )
    start.state = start.state if start.is_called_off else Start.State.ABANDONED
    return _change_start(actor, start, at, Start.State.SET, is_anew=True)


def _change_start(actor: User, start: Start, at: datetime | None, state: Start.State, is_anew: bool) -> Start:
    race, was_counted, old_day = start.race, start.counted_at is not None, start.day
    if is_anew:
        attempts.begin_attempt(actor, start, at)
    start.state = state
    # A start that was sailed keeps its time when it is called off, so that it can be counted after all.
    start.at = start.at if start.is_called_off and start.has_results and start.at else at
    if state == Start.State.SET:
        refuse_finishes_before(at, attempts.finishes_of(start), f"start_{start.fleet_id}")
    audit.save(actor, start)
    begins = is_anew or (not was_counted and start.counted_at is not None)
    restarts = begins and start.attempt > 1
    if restarts and start.day != old_day:
        attempts.begin_day(actor, start)
    update_progress(actor, race, reopen=[start.fleet_id] if begins else ())
    if restarts:
        attempts.follow_day(actor, race, start)
        attempts.void_unnamed_times(actor, race)
    return start


@operation(Permission.RUN_RACES)
def set_course(actor: User, start: Start, course: Course) -> Start:
    """Laps that boats have stay on record when the start no longer counts them."""
    start = audit.reread(start.race).starts.get(pk=start.pk)
    start.distance_nm = course.get("distance_nm", start.distance_nm)
    start.counts_laps = course.get("counts_laps", start.counts_laps)
    if start.distance_nm is not None:
        check_distance(start.distance_nm, f"distance_{start.fleet_id}")
    if start.counts_laps:
        refuse_laps_in_pursuit(start.race)
    return audit.save(actor, start)


@operation(Permission.RUN_RACES)
def shorten_course(actor: User, start: Start, is_shortened: bool, where: str = "") -> Start:
    start = audit.reread(start.race).starts.get(pk=start.pk)
    start.is_shortened, start.shortened_at = is_shortened, where if is_shortened else ""
    return audit.save(actor, start)


@operation(Permission.RUN_RACES)
def count_unfinished(actor: User, race: Race) -> Race:
    race = audit.reread(race)
    race.counts_unfinished = True
    return audit.save(actor, race)


@operation(Permission.RUN_RACES)
def remove_race(actor: User, race: Race) -> None:
    finishes = Finish.of_all_attempts.filter(race=race)
    has_times = (
        any(Recorded.of(finish) != Recorded() for finish in finishes)
        or race.laps.filter(is_undone=False).exists()
        or race.taps.exclude(state=Tap.State.UNDONE).filter(fleet=None).exists()
    )
    if audit.reread(race).is_published or has_times:
        raise InputError("Race %(number)s has results, so it stays. It can be abandoned.", number=race.number)
    if race.cases.exists():
        raise InputError(
            "Race %(number)s has an inquiry, protest or request for redress, so it stays. "
            "It can be abandoned.",
            number=race.number,
        )
    _refuse_if_averaged(race)
    void = VoidAttempt.objects.filter(start__race=race)
    for record in (*race.taps.all(), *finishes, *void, *race.starts.all(), race):
        audit.remove(actor, record)
