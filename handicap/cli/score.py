"""`voorgift score`."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from handicap.cli.inputs import (
    CommandError,
    Tables,
    add_shared_arguments,
    add_start_argument,
    chosen_current,
    print_warnings,
    read_file,
)
from handicap.cli.output import print_csv, print_json, print_table
from handicap.cli.rate import load_fleet
from handicap.cli.systems import add_system_arguments, system_settings
from handicap.exact import trimmed
from handicap.messages import say
from handicap.scoring.finishing import anybody_finished
from handicap.scoring.model import Basis, Series, SeriesScore
from handicap.scoring.rounding import rounded_ties
from handicap.scoring.series import score_series
from handicap.sheets.columns import FINISH_COLUMNS, FLEET_COLUMNS
from handicap.sheets.doubts import nobody_finished
from handicap.sheets.finishes import DEFAULT_ZONE, FinishSheet, SheetSettings, read_finishes
from handicap.sheets.problems import Problem
from handicap.sheets.sailwave.compare import compare
from handicap.sheets.sailwave.records import is_sailwave
from handicap.sheets.sailwave.series import read_sailwave, sail_number_of
from handicap.sheets.stated_scores import other_scores

MOST_DISCARDS = 1000
BOAT_COLUMNS = ("sail_number", "rank", "total", "net")
RESULT_COLUMNS = ("race", "corrected_s", "points", "status", "discarded")

Document = dict[str, Any]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sheets", type=Path, nargs="+", metavar="SHEET", help="a row per boat and race, or a .blw"
    )
    parser.add_argument("--fleet", type=Path, help="fleet file, for boats without a rating in the sheet")
    parser.add_argument("--discards", type=int, default=0, metavar="N", help="default: 0")
    add_system_arguments(parser)
    parser.add_argument(
        "--non-finishers",
        choices=[basis.value for basis in Basis if basis is not Basis.FIXED],
        default="entries",
        help="a boat that came but has no place scores this number + 1",
    )
    parser.add_argument(
        "--time-decimals",
        type=int,
        choices=range(4),
        default=0,
        metavar="N",
        help="round corrected times to this many decimals of a second, from 0 to 3; default: 0",
    )
    parser.add_argument(
        "--time-zone", metavar="ZONE", help=f"for dated times across a clock change; default: {DEFAULT_ZONE}"
    )
    add_start_argument(parser)
    add_shared_arguments(parser)
    parser.set_defaults(run=run)


def run(chosen: argparse.Namespace) -> None:
    tables = Tables(chosen, FINISH_COLUMNS, FLEET_COLUMNS)
    scored = []
    for path, sheet in read_sheets(chosen.sheets, _settings(chosen, tables), tables):
        fleets = [(name, series, score_series(series)) for name, series in sheet.fleets.items()]
        remarks = [remark for fleet in fleets for remark in _remarks(*fleet, sheet.has_own_settings)]
        remarks += (remark for fleet in fleets for remark in other_scores(sheet.sources, *fleet))
        print_warnings(path, [*sheet.warnings, *remarks])
        scored.append((path, sheet.title, [_scored_fleet(*fleet) for fleet in fleets]))
    if chosen.format == "csv":
        _print_rows(scored)
        return
    for path, title, documents in scored:
        if chosen.format == "json":
            print_json({"fleets": documents})
        else:
            for fleet in documents:
                _print_standings(" ".join(filter(None, (str(path), title, fleet["name"]))), fleet["boats"])


def read_sheets(paths: list[Path], settings: SheetSettings, tables: Tables) -> list[tuple[Path, FinishSheet]]:
    """Every file is read before anything is printed, so that bad input leaves no half answer."""
    sheets = [
        (path, read_file(path, partial(_read_sheet, settings=settings, tables=tables))) for path in paths
    ]
    tables.check_columns()
    return sheets


def _read_sheet(content: bytes, settings: SheetSettings, tables: Tables) -> FinishSheet:
    if not is_sailwave(content):
        return read_finishes(tables.read(content, FINISH_COLUMNS), settings)
    series = read_sailwave(content)
    notes = [*series.notes, *(Problem(difference.message) for difference in compare(series))]
    if (
        settings != SheetSettings(needs_ratings=settings.needs_ratings)
        or tables.choices.columns
        or tables.choices.start
    ):
        notes.append(Problem(say("A Sailwave file brings its own settings, so the options are not used.")))
    return FinishSheet(
        {fleet.name: fleet.series for fleet in series.fleets}, tuple(notes), has_own_settings=True
    )


def _settings(chosen: argparse.Namespace, tables: Tables) -> SheetSettings:
    current = chosen_current(chosen)
    if current and chosen.system != "tcf":
        raise CommandError(f"The correction for current is made for a TCF, not for --system {chosen.system}.")
    if not 0 <= chosen.discards <= MOST_DISCARDS:
        raise CommandError(f"--discards must be from 0 to {MOST_DISCARDS}.")
    if chosen.time_zone and chosen.time_zone not in available_timezones():
        raise CommandError(f'--time-zone: "{chosen.time_zone}" is unknown. Write it like {DEFAULT_ZONE}.')
    settings = system_settings(chosen)
    return replace(
        settings,
        options=replace(
            settings.options,
            discards_from=(1,) * chosen.discards,
            non_finishers=Basis(chosen.non_finishers),
            time_decimals=chosen.time_decimals,
        ),
        boats=load_fleet(chosen.fleet, tables),
        current=current,
        zone=ZoneInfo(chosen.time_zone or DEFAULT_ZONE),
    )


def _remarks(fleet: str, series: Series, score: SeriesScore, has_own_settings: bool) -> Iterator[Problem]:
    for race, scored in zip(series.races, score.races, strict=True):
        if not anybody_finished(race, race.finishes.values()):
            yield Problem(nobody_finished(race.name), where=fleet)
        for tie in () if has_own_settings else rounded_ties(race, scored, series.options):
            message = say(
                "%(boats)s tie in race %(race)s only through rounding. "
                "--time-decimals %(decimals)s parts them.",
                boats=" / ".join(tie.boats),
                race=race.name,
                decimals=tie.decimals,
            )
            yield Problem(message, where=fleet)


def _scored_fleet(name: str, series: Series, score: SeriesScore) -> Document:
    boats = []
    for standing in score.standings:
        results = [race.results[standing.entry] for race in score.races]
        boats.append(
            {
                "sail_number": sail_number_of(standing.entry),
                "rank": standing.rank,
                "total": trimmed(standing.total),
                "net": trimmed(standing.net),
                "results": [
                    {
                        "race": race.name,
                        "corrected_s": result.corrected_s,
                        "points": result.points and trimmed(result.points),
                        "status": result.shown_code,
                        "discarded": index in standing.discarded,
                    }
                    for index, (race, result) in enumerate(zip(series.races, results, strict=True))
                ],
            }
        )
    return {"name": name, "boats": boats}


def _print_rows(scored: list[tuple[Path, str, list[Document]]]) -> None:
    print_csv(
        ("file", "fleet", *BOAT_COLUMNS, *RESULT_COLUMNS),
        (
            (str(path), fleet["name"], *map(boat.get, BOAT_COLUMNS), *map(result.get, RESULT_COLUMNS))
            for path, _title, fleets in scored
            for fleet in fleets
            for boat in fleet["boats"]
            for result in boat["results"]
        ),
    )


def _print_standings(title: str, boats: list[Document]) -> None:
    def cell(result: Document) -> str:
        text = f"{result['points']} {result['status'] or ''}".strip()
        return f"({text})" if result["discarded"] else text

    races = [result["race"] for result in boats[0]["results"]]
    header = ("Rank", "Sail number", *(f"R{r}" if r.isdigit() else r for r in races), "Total", "Net")
    rows = [(b["rank"], b["sail_number"], *map(cell, b["results"]), b["total"], b["net"]) for b in boats]
    print_table(title, header, rows, text_columns=2)
    print()
