"""Telling which boat a written sail number means."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from handicap.text import folded

_LETTERS, _DIGITS = re.compile(r"[^\W\d]+"), re.compile(r"\d+")


@dataclass(frozen=True, slots=True)
class SailNumber:
    """Equal for "VB 250", "vb250", "VB-250" and "250 VB"."""

    letters: str
    digits: str

    @classmethod
    @lru_cache(maxsize=4096)  # a sheet repeats each boat in every race
    def of(cls, written: str) -> "SailNumber":
        text = folded(written).upper()
        return cls("".join(_LETTERS.findall(text)), "-".join(_DIGITS.findall(text)))

    @property
    def key(self) -> str:
        return self.letters + self.digits

    @property
    def number(self) -> str:
        return self.digits.lstrip("0")

    def may_mean(self, other: "SailNumber") -> bool:
        """True if this is `other` without her letters, or without the zeros that a spreadsheet drops."""
        return (
            bool(self.digits)
            and len(self.key) < len(other.key)
            and self.number == other.number
            and self.letters in ("", other.letters)
        )


def candidates(written: SailNumber, known: Iterable[SailNumber]) -> list[SailNumber]:
    """The exact match, or else every boat that may be meant. More than one is ambiguous."""
    numbers = list(known)
    return [n for n in numbers if n == written] or [n for n in numbers if written.may_mean(n)]
