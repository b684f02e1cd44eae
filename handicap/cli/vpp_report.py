"""What `voorgift vpp` works out and prints."""

import argparse
from collections.abc import Iterator, Sequence
from typing import Any

from handicap.cli.inputs import CommandError, Tables, print_warnings, read_file
from handicap.cli.output import print_csv, print_json, print_table
from handicap.messages import say
from handicap.sheets.columns import FLEET_COLUMNS
from handicap.sheets.hulls import ListedBoat, read_subjects
from handicap.sheets.table import Row
from handicap.vpp.basics import KNOT
from handicap.vpp.comparison import predicted_tcf, scale_of
from handicap.vpp.conditions import MEDIUM, Course, Flag, flag_names
from handicap.vpp.design import design_of
from handicap.vpp.polar import polars
from handicap.vpp.prediction import course_speeds, figures, rule_speeds

MOST_POINTS = 5_000_000
SUMMARY = ("sail_number", "name", "formula_tcf", "vpp_tcf", "rule_speed_ms")

Report = dict[str, Any]


def run(chosen: argparse.Namespace) -> None:
    tables = Tables(chosen, FLEET_COLUMNS)
    boats, remarks = read_file(
        chosen.fleet, lambda content: read_subjects(tables.read(content, FLEET_COLUMNS))
    )
    tables.check_columns()
    winds, angles = chosen.wind_kn, chosen.angles
    if len(boats) * len(winds) * len(angles) > MOST_POINTS:
        raise CommandError(f"Boats × winds × angles is at most {MOST_POINTS:,}. Ask for fewer.")
    solved = dict(_reports(boats, winds, angles, Course(chosen.course)))
    unsolved = dict.fromkeys(("speed_kn", "flags", "estimated", *SUMMARY))
    reports: list[Report] = [
        unsolved
        | {"sail_number": b.sail_number, "name": b.name}
        | solved.get(b.row, {"warnings": b.warnings})
        for b in boats
    ]
    own = (
        b.row.problem(warning)
        for b, report in zip(boats, reports, strict=True)
        for warning in report["warnings"]
    )
    print_warnings(chosen.fleet, [*remarks, *own])
    for report in reports:
        report["warnings"] = list(map(str, report["warnings"]))
    if chosen.format == "json":
        print_json({"wind_kn": winds, "angles": angles, "boats": reports})
    elif chosen.format == "csv":
        points = [f"speed_{wind:g}kn_{angle:g}" for wind in winds for angle in angles]
        print_csv((*SUMMARY, *points, "flagged"), (_csv_row(report, points) for report in reports))
    else:
        headings = ("Sail number", "Name", "Formula TCF", "Predicted TCF", "1963 speed (m/s)")
        print_table("", headings, ([report[name] for name in SUMMARY] for report in reports), text_columns=2)
        for report in reports:
            _print_polar(report, winds, angles)
        print("\n* outside the range of a method    - no equilibrium")


def _reports(
    boats: Sequence[ListedBoat], winds: Sequence[float], angles: Sequence[float], course: Course
) -> Iterator[tuple[Row, Report]]:
    known = [(boat, boat.subject) for boat in boats if boat.subject]
    if not known:
        return
    designs = [design_of(subject.boat) for _, subject in known]
    solved, around = polars(designs, [wind * KNOT for wind in winds], angles), course_speeds(designs)
    scale = scale_of(
        [(subject.formula_tcf, speeds) for (_, subject), speeds in zip(known, around, strict=True)]
    )
    by_the_paper = rule_speeds([subject.boat for _, subject in known])
    for i, (boat, subject) in enumerate(known):
        warnings, flags = [*boat.warnings, *designs[i].warnings], solved.flags[i]
        stalled = int((flags == Flag.NO_EQUILIBRIUM).sum())
        if outside := int((flags > 0).sum()) - stalled:
            warnings.append(say("Points outside the range of a method: %(count)s.", count=outside))
        if stalled:
            warnings.append(say("Points without an equilibrium: %(count)s.", count=stalled))
        report = {
            "speed_kn": [figures(row, 2) for row in solved.speed[i] / KNOT],
            "flags": [[flag_names(point) for point in row] for row in flags.tolist()],
            "estimated": {name: round(value, 2) for name, value in designs[i].estimated.items()},
            "formula_tcf": subject.formula_tcf,
            "vpp_tcf": predicted_tcf(around[i][course][MEDIUM], scale.factors[course][MEDIUM]),
            "rule_speed_ms": by_the_paper[i],
            "warnings": warnings,
        }
        yield boat.row, report


def _csv_row(report: Report, points: Sequence[str]) -> list[object]:
    speeds = [speed for row in report["speed_kn"] or () for speed in row] or [None] * len(points)
    flags = [flags for row in report["flags"] or () for flags in row]
    flagged = " ".join(point for point, names in zip(points, flags, strict=False) if names)
    return [*(report[name] for name in SUMMARY), *speeds, flagged]


def _print_polar(report: Report, winds: Sequence[float], angles: Sequence[float]) -> None:
    if report["speed_kn"] is None:
        return
    rows = [
        [
            f"{wind:g} kn",
            *(f"{v:.2f}{'*' if f else ' '}" if v else "- " for v, f in zip(speeds, flags, strict=True)),
        ]
        for wind, speeds, flags in zip(winds, report["speed_kn"], report["flags"], strict=True)
    ]
    print()
    title = f"{report['sail_number']} {report['name']}".strip()
    print_table(f"{title}, in knots", ["Wind", *(f"{angle:g}°" for angle in angles)], rows, text_columns=1)
