"""The states that make a run worth its time. A machine that never gets there proves nothing."""

from tests.races.race_days.plan import FLEETS
from tests.races.race_days.scorer import AVERAGED, PENALISED

# The first part is noted as it happens; `states_of` finds the rest in the model.
WANTED = {
    *("a tap delivered twice", "a tap undone", "a dispute settled", "a time given to a boat later"),
    *("a tap that arrives after its attempt", "a tap from a device that missed the restart"),
    *("a restart after a general recall", "a resail on the same day", "a resail on another day"),
    *("a late entry from the line", "a publication", "a published correction"),
    *("a discard", "races out of order", "a boat outside the limit or window", "a penalty", "an average"),
    *("provisional races beside final ones", "a new boat beside final races", "a race that nobody finished"),
    *("a correction that is not published", "one fleet final and the other not", "a withdrawn boat"),
    *("a scored resail with void times", "a carried Z flag", "a carried black flag that became DNE"),
    "a boat in both fleets",
}


def states_of(model):
    for fleet, table in model.standings().items():
        codes = {score.code for scores in table.races.values() for score in scores.values()}
        published = model.published.get(fleet)
        states = {
            "a discard": len(table.races) > 1,
            "races out of order": list(table.races) != sorted(table.races),
            "a boat outside the limit or window": "TLE" in codes,
            "a penalty": PENALISED in codes,
            "an average": not codes.isdisjoint(AVERAGED),
            "provisional races beside final ones": published and published is not table,
            "a new boat beside final races": published
            and table.standings.keys() - published.standings.keys(),
        }
        yield from (state for state, holds in states.items() if holds)
        for sheet in table.sheets:
            yield from _states_of_start(model, model.starts[sheet.number, fleet], sheet)
    for fleet, table in model.published.items():
        if any(sheet.runs != model.sheet(model.starts[sheet.number, fleet]).runs for sheet in table.sheets):
            yield "a correction that is not published"
    for start in model.starts.values():
        if start.is_complete and start.state == "set" and not model.is_scored(start):
            yield "a race that nobody finished"
        others = (model.starts[start.race, fleet] for fleet in FLEETS if fleet != start.fleet)
        if start.is_final and any(model.has_results(other) and not other.is_final for other in others):
            yield "one fleet final and the other not"


def _states_of_start(model, start, sheet):
    void = [each for each in model.void if (each.race, each.fleet) == (start.race, start.fleet)]
    entries = [model.entries[boat] for boat in model.boats_of(start)]
    states = {
        "a scored resail with void times": sheet.started_at == start.at
        and any(record.time for each in void for record in each.records.values()),
        "a carried Z flag": any(model.carried(start.race, boat)[0] for boat in sheet.runs),
        "a carried black flag that became DNE": any(run.black_flag == "DNE" for run in sheet.runs.values()),
        "a withdrawn boat": any((entry.withdrawn_from or 99) <= start.race for entry in entries),
        "a boat in both fleets": any(len(set(entry.fleets.values())) > 1 for entry in entries),
    }
    return (state for state, holds in states.items() if holds)
