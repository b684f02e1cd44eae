"""The races of a series, with their starts and results."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime

import msgspec
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.imports.plans import Step, Verdict
from handicap.messages import InputError, say
from handicap.scoring.clock import finish_moment, start_moment
from handicap.scoring.codes import Code
from handicap.scoring.finishing import anybody_finished
from handicap.scoring.model import NO_RULING
from handicap.scoring.race import came_to_the_start
from handicap.sheets.doubts import nobody_finished
from handicap.sheets.sailwave.results import Outcome
from handicap.sheets.sailwave.series import SailwaveRace
from handicap.toolkit.wording import clock, day, figure
from races.common.labels import race_title
from races.finishes.operations import close_race, record_finishes
from races.imports.sailwave.entries import Fleets, Sailor, is_from_the_file, revision_key
from races.imports.sailwave.report import Work, changes_between
from races.models import Finish, Race, Start
from races.models.recorded import Recorded
from races.models.results import KeptRating, Source
from races.starts.operations import Course, save_race, set_course, set_start


def take_races(work: Work, sailors: list[Sailor], fleets: Fleets) -> Iterator[None]:
    """Yields after each race."""
    stored, unfinished = {race.number: race for race in work.event.races.all()}, _unfinished(work)
    for source, on, is_dated in _race_days(work):
        race = stored.pop(source.number, None) or Race(event=work.event, number=source.number, date=on)
        name = "" if re.fullmatch(r"(?i)(r|race)? ?\d+", source.name) else source.name[:80]
        is_new = work.is_new(f"race/{race.number}", name, is_dated and on, source in unfinished)
        if is_new or not race.pk:
            if race.pk and is_dated and race.date != on:
                work.changes.append(
                    Step(None, race_title(race), Verdict.CHANGED, [f"{day(race.date)} → {day(on)}"])
                )
            race.name, race.date = name, on if is_dated else race.date
            race.counts_unfinished = source in unfinished
        _take_race(work, race, source, sailors, fleets, is_changed=is_new)
        yield
    for race in stored.values():
        if f"race/{race.number}" in work.earlier:  # it was taken out in Sailwave
            _take_race(
                work, race, SailwaveRace("", race.number, "", "", ""), sailors, fleets, is_changed=False
            )


def _unfinished(work: Work) -> set[SailwaveRace]:
    found = set()
    for fleet in work.series.fleets:
        for race, sailed in zip(fleet.races, fleet.series.races, strict=True):
            finishes = sailed.finishes.values()
            if any(map(came_to_the_start, finishes)) and not anybody_finished(sailed, finishes):
                found.add(race)
                work.note(nobody_finished(race.number), fleet.name)
    return found


def _race_days(work: Work) -> list[tuple[SailwaveRace, date, bool]]:
    """With whether the file gives that day."""
    series = work.series
    texts = " ".join([series.records.series.get("event", ""), *(race.written_date for race in series.races)])
    named_year = re.search(r"\b(19|20)\d\d\b", texts)
    first = work.event.races.first()
    year = int(named_year[0]) if named_year else (first.date if first else timezone.localdate()).year
    timed = {
        handle: on
        for fleet in series.fleets
        for (_competitor, handle), outcome in fleet.outcomes.items()
        if (on := outcome.start and outcome.start.day)
    }
    days = [race.day(year) or timed.get(race.handle) for race in series.races]
    last = next(filter(None, days), timezone.localdate())
    if undated := [str(race.number) for race, on in zip(series.races, days, strict=True) if on is None]:
        message = say(
            "These races have no date that can be read, and got that of the race before: %(races)s.",
            races=", ".join(undated),
        )
        work.note(message)
    return [(race, last := on or last, bool(on)) for race, on in zip(series.races, days, strict=True)]


def _take_race(
    work: Work, race: Race, source: SailwaveRace, sailors: list[Sailor], fleets: Fleets, is_changed: bool
) -> None:
    outcomes = [(s, s.places[0][0].outcomes.get((s.places[0][1], source.handle))) for s in sailors]
    moments = {id(sailor): _moments(race, own) for sailor, own in outcomes}
    starts = {sailor.entry.fleet_id: Counter[datetime]() for sailor in sailors}
    for sailor in sailors:
        starts[sailor.entry.fleet_id].update(filter(None, moments[id(sailor)][:1]))
    usual = {fleet: times.most_common(1)[0][0] for fleet, times in starts.items() if times}
    sailed = {sailor.entry.fleet_id for sailor, own in outcomes if own}
    is_new = not race.pk
    if not is_new and any(start.attempt > 1 or start.is_called_off for start in race.starts.all()):
        work.note(
            say("Race %(number)s was abandoned or resailed here, and stays as it is.", number=race.number)
        )
        return
    if is_new or is_changed:
        race = save_race(work.actor, race, {pk: (at, Start.State.SET) for pk, at in usual.items() if is_new})
    stored = {finish.entry_id: finish for finish in race.finishes.select_related("entry__boat")}
    before, results = {pk: _described(finish) for pk, finish in stored.items()}, []
    for sailor, own in outcomes:
        entry = sailor.entry
        finish = stored.get(entry.pk) or Finish(race=race, entry=entry)
        result = _result(own, moments[id(sailor)][1], usual.get(entry.fleet_id))
        ratings = _ratings(sailor, source, fleets)
        stated = (
            result,
            result.ruling,
            ratings,
            entry.fleet_id,
            entry.fleet_id in sailed,
            usual.get(entry.fleet_id),
            *filter(None, [result.laps]),
        )
        is_other = work.is_new(f"result/{entry.pk}/{race.number}", *stated)
        is_absent = own is None or own.finish.code is Code.DNC
        if not is_from_the_file(work, finish) and (is_absent or not is_other):
            if Recorded.of(finish) != result:
                message = say("%(result)s was recorded here, and stays.", result=str(Recorded.of(finish)))
                work.note(message, f"{entry.boat}, R{race.number}")
            work.as_saved[revision_key(finish)] = ""
        elif is_other and (own or finish.has_result):
            finish.entry, finish.ratings = entry, finish.ratings | ratings
            results.append((finish, result))
    _record(work, race, results, {} if is_new else usual)
    _take_courses(work, race, source, sailors)
    _note_changes(work, race, before, sailors)


def _take_courses(work: Work, race: Race, source: SailwaveRace, sailors: list[Sailor]) -> None:
    """A start has the distance of any fleet that scores its boats on distance."""
    courses: dict[int, Course] = {}
    for sailor in sailors:
        course = courses.setdefault(sailor.entry.fleet_id, Course(distance_nm=None, counts_laps=False))
        for fleet, handle in sailor.places:
            if outcome := fleet.outcomes.get((handle, source.handle)):
                sailed = fleet.series.races[fleet.races.index(source)]
                course["distance_nm"] = course["distance_nm"] or sailed.distance_nm
                course["counts_laps"] |= bool(outcome.finish.laps)
    for fleet_pk, course in courses.items():
        key = f"course/{fleet_pk}/{race.number}"
        if (any(course.values()) or key in work.earlier) and work.is_new(key, course):
            start = race.starts.get(fleet=fleet_pk)
            if start.distance_nm and start.distance_nm != course["distance_nm"]:
                label = f"{race_title(race)}, {_('Nautical miles for %(fleet)s') % {'fleet': start.fleet}}"
                change = f"{figure(start.distance_nm, 0)} → {figure(course['distance_nm'], 0) or '–'}"
                work.changes.append(Step(None, label, Verdict.CHANGED, [change]))
            set_course(work.actor, start, course)


def _moments(race: Race, own: Outcome | None) -> tuple[datetime | None, datetime | None]:
    with suppress(InputError):  # a clock change on a guessed date; her elapsed time stands
        if own and own.start and own.finish_time:
            zone = timezone.get_current_timezone()
            started_at = start_moment(race.date, own.start, zone)
            return started_at, finish_moment(started_at, own.finish_time, zone)
    return None, None


def _result(own: Outcome | None, finished_at: datetime | None, fleet_start: datetime | None) -> Recorded:
    if own is None:
        return Recorded()
    her = own.finish
    code = her.own_code.code if her.own_code else her.code
    result = Recorded(
        finished_at, code or "", her.points, her.elapsed_s, her.position, her.ruling or NO_RULING, her.laps
    )
    follows_start = Finish(finished_at=finished_at).sailed_s(fleet_start) == her.elapsed_s
    return replace(result, elapsed_s=None) if follows_start else result


def _ratings(sailor: Sailor, source: SailwaveRace, fleets: Fleets) -> dict[str, object]:
    return {
        fleets[id(fleet)].own_rating_key: msgspec.to_builtins(KeptRating(rating, Source.GIVEN, "Sailwave"))
        for fleet, handle in sailor.places
        if (outcome := fleet.outcomes.get((handle, source.handle)))
        and (rating := outcome.finish.rating) is not None
    }


def _record(
    work: Work, race: Race, results: list[tuple[Finish, Recorded]], starts: dict[int, datetime]
) -> None:
    fleet_pks = {finish.entry.fleet_id for finish, _result in results} & starts.keys()
    moved = [start for start in race.starts.filter(fleet__in=fleet_pks) if start.at != starts[start.fleet_id]]
    # Old finishes need not fit a new start, nor new finishes the old one.
    for start in moved:
        set_start(work.actor, start, None)
    if results:
        record_finishes(work.actor, race, results)
    for start in moved:
        set_start(work.actor, start, starts[start.fleet_id])
        if start.at:
            label = f"{race_title(race)}, {_('Start of %(fleet)s') % {'fleet': start.fleet}}"
            change = f"{clock(start.at)} → {clock(starts[start.fleet_id])}"
            work.changes.append(Step(None, label, Verdict.CHANGED, [change]))
    if results:
        close_race(work.actor, race, list(race.starts.filter(has_results=True)))


def _described(finish: Finish) -> tuple[str, str]:
    given = (kept.value for kept in finish.kept_ratings.values() if kept.source == Source.GIVEN)
    return str(Recorded.of(finish)) if finish.has_result else "", " / ".join(map(figure, given))


def _note_changes(work: Work, race: Race, before: dict[int, tuple[str, str]], sailors: list[Sailor]) -> None:
    entries, had_results = (
        {s.entry.pk: s.entry for s in sailors},
        any(result for result, _rating in before.values()),
    )
    by_sail_number = race.finishes.order_by("entry__boat__sail_order", "id")
    finishes = [finish for finish in by_sail_number if finish.entry_id in entries]
    for finish in finishes:
        work.as_saved.setdefault(revision_key(finish), str(finish.revision))
        old, new = before.get(finish.entry_id, ("", "")), _described(finish)
        if had_results and old != new:
            names = "", _("Rating")
            details = changes_between(dict(zip(names, old, strict=True)), dict(zip(names, new, strict=True)))
            label = f"{race_title(race)}, {entries[finish.entry_id].boat}"
            work.changes.append(Step(None, label, Verdict.CHANGED, details))
    if not had_results and (count := sum(finish.has_result for finish in finishes)):
        details = [day(race.date), _("Boats with a result: %(count)s.") % {"count": count}]
        work.changes.append(Step(None, race_title(race), Verdict.ADDED, details))
