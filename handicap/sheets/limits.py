"""The most that is read."""

from handicap.messages import say
from handicap.sheets.problems import Problem, SheetError

MEGABYTE = 1024 * 1024
MOST_BYTES = 50 * MEGABYTE
MOST_UNPACKED_BYTES = 250 * MEGABYTE
MOST_ROWS = 200_000
MOST_COLUMNS = 500


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise SheetError(Problem(say("The file is larger than %(most)s MB.", most=MOST_BYTES // MEGABYTE)))


def too_many_rows() -> SheetError:
    return SheetError(Problem(say("The file has more than %(most)s rows.", most=MOST_ROWS)))


def too_many_columns() -> SheetError:
    return SheetError(Problem(say("The file has more than %(most)s columns.", most=MOST_COLUMNS)))
