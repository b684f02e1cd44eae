"""Faults and doubts in a file, with where they are."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from handicap.messages import Message, say

MOST_LINES = 50
MOST_OF_A_KIND = 10
NAMED_PLACES = 5


@dataclass(frozen=True)
class Problem:
    """Stored with an event from Sailwave, so a new field needs a default."""

    message: Message
    row: int | None = None
    column: str = ""
    where: str = ""  # in a file that is not a table
    sheet: str = ""
    option: str = ""  # how the command line settles it; the pages have their own controls

    def described(self, file_name: str) -> str:
        places = (
            file_name,
            self.sheet and f'sheet "{self.sheet}"',
            self.row and f"row {self.row}",
            self.column and f'column "{self.column}"',
            self.where,
        )
        option = f" Use {self.option}." if self.option else ""
        return f"{', '.join(map(str, filter(None, places)))}: {self.message}{option}"


class SheetError(ValueError):
    def __init__(self, *problems: Problem) -> None:
        self.problems = problems
        super().__init__(str(problems[0].message))


def grouped(problems: Iterable[Problem], most: int = MOST_LINES) -> list[Problem]:
    """At most `most`. Every kind gets a line before any gets a second, and what is left out is counted."""
    kinds: dict[tuple[str, str], dict[str, list[Problem]]] = defaultdict(lambda: defaultdict(list))
    for problem in problems:
        kinds[problem.message.template, problem.column][repr(problem.message.values)].append(problem)
    room = max(
        (n for n in range(1, MOST_OF_A_KIND + 1) if sum(min(len(k), n) for k in kinds.values()) <= most),
        default=1,
    )
    lines: list[Problem] = []
    for kind in kinds.values():
        repeats = list(kind.values())
        rest = [problem for same in repeats[room - 1 :] for problem in same]
        lines += map(_as_one, [*repeats[: room - 1], rest] if rest else repeats)
    if len(lines) > most:
        lines[most - 1 :] = [Problem(say("Warnings of other kinds: %(count)s.", count=len(lines) - most + 1))]
    return lines


def _as_one(alike: Sequence[Problem]) -> Problem:
    first = alike[0]
    others = dict.fromkeys(_place(problem, first) for problem in alike[1:] if problem != first)
    if not others:
        return first
    count = sum(problem != first for problem in alike)
    if "" in others:
        return replace(
            first, message=say("%(text)s More like it: %(count)s.", text=first.message, count=count)
        )
    places = ", ".join([*others][:NAMED_PLACES]) + (", …" if len(others) > NAMED_PLACES else "")
    message = say(
        "%(text)s More like it: %(count)s (at %(places)s).", text=first.message, count=count, places=places
    )
    return replace(first, message=message)


def _place(problem: Problem, first: Problem) -> str:
    sheet = problem.sheet if problem.sheet != first.sheet else ""
    return problem.where or ": ".join(map(str, filter(None, (sheet, problem.row))))
