"""What must hold after every step. All that is expected here comes from the model and the scorer."""

import re

from races.models import Finish, Tap
from tests.races.race_days.plan import FLEETS, RACES, TCFS, moment
from tests.races.race_days.public_views import cell, figure


def no_acknowledged_time_is_lost(model, log):
    """Each tap is on record as what it should be, and each time stands in the attempt that it was of."""
    stored = Tap.objects.values_list("id", "time", "code", "state", "void_in__attempt")
    assert {str(pk): tuple(facts) for pk, *facts in stored} == {
        tap.id: (moment(tap.time), tap.code, tap.state, tap.void_in and tap.void_in.attempt)
        for tap in log.taps
    }
    attempts = [(race, None, None, records) for race, records in model.records.items()]
    attempts += [(void.race, void.fleet, void.attempt, void.records) for void in model.void]
    columns = "race__number", "void_in__start__fleet__name", "void_in__attempt", "entry__boat__sail_number"
    assert set(Finish.of_all_attempts.exclude(finished_at=None).values_list(*columns, "finished_at")) == {
        (*attempt, boat, moment(record.time))
        for *attempt, records in attempts
        for boat, record in records.items()
        if record.time
    }


def nothing_void_scores(model, visitor, race):
    """A race that is not final shows the attempt that counts, and of earlier ones only the flags."""
    starts = [model.starts[race, fleet] for fleet in FLEETS]
    starts = [start for start in starts if not model.is_published(start)]
    shown = visitor.race_api(race) if starts else {}
    for start in starts:
        is_live = start.state == "set" and not start.is_final and model.has_results(start)
        runs = model.sheet(start).runs
        anybody_came = any(run.code not in ("DNC", "OOD") for run in runs.values())
        if not is_live or not (model.is_scored(start) if start.is_complete else anybody_came):
            assert start.fleet not in shown
            continue
        with_it = [start, *(other for other in model.provisional(start.fleet) if other is not start)]
        scores = model.table(start.fleet, with_it, model.published.get(start.fleet)).races[race]
        awaited = [] if start.is_complete else model.awaited(start)
        listed = {boat: score for boat, score in scores.items() if boat not in awaited}
        # Until the race is complete, it leaves out a boat that is in this fleet only as it was published.
        gone = [b for b in listed if start.fleet not in model.entries[b].fleets.values()]
        assert shown[start.fleet] == {b: s for b, s in listed.items() if start.is_complete or b not in gone}


def final_races_are_as_published(model, visitor):
    if not model.published:
        return
    event_csv = visitor.event_csv()
    for race in RACES:
        if published := _race_of(model.published, race):
            for view in (
                visitor.race_page(race),
                visitor.race_api(race),
                visitor.race_csv(race),
                event_csv[race],
            ):
                assert {fleet: view[fleet] for fleet in published} == published


def standings_are_the_scorers(model, visitor):
    tables = model.standings()
    standings, races, version = visitor.standings_api()
    assert races == _ranked_scores(tables)
    assert standings == _standings(tables)
    is_final = model.publications and not any(map(model.provisional, FLEETS))
    assert version == (len(model.publications) if is_final else None)
    if tables:
        assert visitor.standings_page() == standings
        assert visitor.standings_csv() == {fleet: rows for fleet, rows in standings.items() if rows}


def paper_and_screen_agree(model, visitor):
    """The views that are too slow to read after every step."""
    tables = model.standings()
    if not tables:
        return
    pdf, web_page, screen = visitor.event_pdf(), visitor.web_page(), visitor.screen()
    for rows in _standings(tables).values():
        for boat, (standing, cells) in rows.items():
            rank, total, net = standing.rank, figure(standing.total), figure(standing.net)
            assert _line(rank, boat, "Boat", boat, *cells.values(), total, net) in pdf
            assert _line(rank, boat, "Boat", boat, net, *cells.values(), total) in web_page
            assert _line(rank, "Boat", boat, boat, net) in screen
    on_screen = re.search(r" Race (\d) ", screen)
    for race in (race for race in RACES if _race_of(model.published, race)):
        race_pdf = visitor.race_pdf(race)
        for boat, score, finished_at in _finishes(model.published, race):
            place = "guest" if score.points is None else score.place
            sums = (
                _duration(score.elapsed),
                score.elapsed and TCFS[boat],
                _duration(score.corrected),
                cell(score),
            )
            on_paper = _line(place, boat, "Boat", boat, finished_at, *sums)
            assert on_paper in race_pdf
            assert on_paper in pdf
            assert _line(place, boat, "Boat", boat, *sums) in web_page
            if int(on_screen[1]) == race and score.code != "DNC":
                assert (
                    _line(score.place, "Boat", boat, boat, _duration(score.corrected), score.code) in screen
                )


def every_version_stands(model, visitor):
    for version, tables in enumerate(model.publications, 1):
        assert visitor.standings_api(version) == (_standings(tables), _ranked_scores(tables), version)
    for race in RACES if model.publications else ():
        assert visitor.race_page(race, 1) == _race_of(model.publications[0], race)
        assert visitor.standings_page(1) == _standings(model.publications[0])


def _race_of(tables, race):
    return {fleet: table.races[race] for fleet, table in tables.items() if race in table.races}


def _ranked_scores(tables):
    return {
        fleet: {
            race: {boat: scores[boat] for boat in table.standings} for race, scores in table.races.items()
        }
        for fleet, table in tables.items()
        if table.standings
    }


def _standings(tables):
    def cells(table, boat, discarded):
        return {race: cell(scores[boat], race == discarded) for race, scores in table.races.items()}

    return {
        fleet: {boat: (each, cells(table, boat, each.discarded)) for boat, each in table.standings.items()}
        for fleet, table in tables.items()
    }


def _finishes(tables, race):
    for table in tables.values():
        for sheet in (sheet for sheet in table.sheets if sheet.number == race):
            for boat, score in table.races[race].items():
                yield boat, score, score.elapsed and f"{moment(sheet.started_at + score.elapsed):%H:%M:%S}"


def _duration(seconds):
    return seconds and f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def _line(*words):
    return f" {' '.join(str(word) for word in words if word)} "
