"""Faults and doubts in a file, with where they are."""

from dataclasses import dataclass

from handicap.messages import Message


@dataclass(frozen=True)
class Problem:
    message: Message
    row: int | None = None
    column: str = ""
    where: str = ""  # in a file that is not a table

    def described(self, file_name: str) -> str:
        row = f", row {self.row}" if self.row else ""
        column = f', column "{self.column}"' if self.column else ""
        return f"{file_name}{row}{column}{f', {self.where}' if self.where else ''}: {self.message}"


class SheetError(ValueError):
    def __init__(self, *problems: Problem) -> None:
        self.problems = problems
        super().__init__(str(problems[0].message))
