"""The rating of a row in a finish sheet, which must be one of the chosen system."""

from dataclasses import replace
from decimal import Decimal

from handicap.exact import trimmed
from handicap.messages import InputError, say
from handicap.rule.current import tcf_in_current
from handicap.rule.version import RULE_1963
from handicap.scoring.codes import NO_PLACE
from handicap.scoring.corrected import speed_of
from handicap.scoring.model import System
from handicap.scoring.systems import PER_MILE, fits, looks_like, misfit
from handicap.sheets.finish_boats import Register
from handicap.sheets.finish_courses import (
    check_heading,
    system_in_heading,
)
from handicap.sheets.finish_rows import FinishRow
from handicap.sheets.finish_settings import SheetSettings
from handicap.sheets.problems import Problem
from handicap.sheets.table import Row, Table

USUAL_FACTORS = 0.4, 2.5


def rating_of(
    table: Table, row: FinishRow, sail_number: str, register: Register, settings: SheetSettings
) -> Decimal | None:
    system, is_scored = settings.system, row.elapsed_s is not None and row.code not in NO_PLACE
    # A boat that did not finish can still be the one with the lowest rating.
    if not is_scored and system is not System.TIME_ON_DISTANCE:
        return None
    rating = row.rating
    if rating is None and (boat := register.find(replace(row, sail_number=sail_number))):
        is_of_use = boat.tcf is not None and (system is System.TIME_ON_TIME or fits(boat.tcf, system))
        rating = boat.tcf if is_of_use else None
    if rating is None and not (settings.needs_ratings and is_scored):
        return None
    if rating is None:
        raise InputError(
            "%(boat)s has no rating. Give it in this column, or give her measurements in a fleet file.",
            field="rating",
            boat=sail_number,
        )
    if rating <= 0 and system not in PER_MILE and not looks_like(rating):
        raise InputError("This must be above zero.", field="rating")
    if refusal := _of_another_system(row.source, rating, system):
        table.refuse(refusal)
        return None
    if (speed := speed_of(rating, system, settings.phrf)) is None:
        raise InputError("B plus her rating must be above zero.", field="rating")
    if not USUAL_FACTORS[0] <= speed <= USUAL_FACTORS[1]:
        table.warn(say("%(rating)s is an unusual rating.", rating=rating), row.source, "rating")
    if settings.current is None:
        return rating
    try:
        # A spreadsheet saves 0.800 as 0.8.
        return tcf_in_current(trimmed(rating, RULE_1963.decimals), settings.current)
    except InputError as error:
        error.field = "rating"
        raise


def _of_another_system(row: Row, rating: Decimal, system: System) -> Problem | None:
    try:
        check_heading(row, rating, system)
    except InputError as error:
        return row.problem(error.message, "rating", f"--system {system_in_heading(row)}")
    if fits(rating, system):
        return None
    other = looks_like(rating)
    return row.problem(misfit(rating, system), "rating", f"--system {other}" if other else "")
