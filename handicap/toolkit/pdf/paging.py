"""A long table, made a page at a time. ReportLab would style all remaining cells again for every page."""

from collections.abc import Callable, Sequence
from typing import Any

from reportlab.platypus import Flowable, PageBreak, Table

MORE_THAN_A_PAGE = 60  # rows; an upright page holds about 42

Rows = Sequence[Sequence[object]]


def paged(rows: Rows, table_of: Callable[[Rows], Table]) -> Flowable:
    """`table_of` puts one row of headings above the rows that it gets."""
    return table_of(rows) if len(rows) <= MORE_THAN_A_PAGE else _PageByPage(rows, table_of)


class _PageByPage(Flowable):
    def __init__(self, rows: Rows, table_of: Callable[[Rows], Table]) -> None:
        super().__init__()
        self.rows, self.table_of = rows, table_of

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        return width, height + 1  # never fits, so it is always split

    def split(self, width: float, height: float) -> list[Flowable]:
        parts: list[Any] = self.table_of(self.rows[:MORE_THAN_A_PAGE]).split(width, height)
        if not parts:
            return []
        return [parts[0], PageBreak(), paged(self.rows[parts[0]._nrows - 1 :], self.table_of)]
