"""The most that is read."""

from handicap.messages import say
from handicap.sheets.problems import Problem, SheetError

MEGABYTE = 1024 * 1024
MOST_BYTES = 50 * MEGABYTE
MOST_UNPACKED_BYTES = 250 * MEGABYTE
MOST_ROWS = 200_000
MOST_COLUMNS = 500
MOST_CELLS = 20_000_000  # of a table, empty ones too
MOST_TABLES = 5000
MOST_RESULTS = 500_000


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise SheetError(Problem(say("The file is larger than %(most)s MB.", most=MOST_BYTES // MEGABYTE)))


def too_many_rows() -> SheetError:
    return SheetError(Problem(say("The file has more than %(most)s rows.", most=MOST_ROWS)))


def too_many_columns() -> SheetError:
    return SheetError(Problem(say("The file has more than %(most)s columns.", most=MOST_COLUMNS)))


def check_tables(tables: int, cells: int) -> None:
    if tables > MOST_TABLES or cells > MOST_CELLS:
        message = say(
            "A file can hold at most %(tables)s tables, and rows times columns is at most %(cells)s.",
            tables=MOST_TABLES,
            cells=MOST_CELLS,
        )
        raise SheetError(Problem(message))


def check_results(*fleets: tuple[int, int]) -> None:
    """Takes the boats and races of each fleet. Every boat is scored in every race, with or without a row."""
    if sum(boats * races for boats, races in fleets) > MOST_RESULTS:
        boats, races = sum(boats for boats, _races in fleets), max(races for _boats, races in fleets)
        message = say(
            "%(boats)s boats times %(races)s races is more than the limit of %(most)s results. "
            "Was the race number filled down, so that it counts up in every row?",
            boats=boats,
            races=races,
            most=MOST_RESULTS,
        )
        raise SheetError(Problem(message))
