"""What an import found, and what it leaves behind for a later save of the same series."""

from dataclasses import dataclass, field
from hashlib import sha256

from handicap.club.imports.plans import Step
from handicap.club.models import User
from handicap.messages import Message, say
from handicap.sheets.problems import Problem
from handicap.sheets.sailwave.compare import Disagreement
from handicap.sheets.sailwave.series import SailwaveSeries
from races.models import Event

# Stored reports hold these texts, so they stay in the catalogue of translations.
ONLY_IN_STORED_REPORTS = (
    say("The code %(code)s is not defined. It is scored as DNF."),
    say("This fleet is left out: %(system)s is not one of TCF, NHC, ECHO, PY and none."),
)


@dataclass(frozen=True)
class Report:
    """Stored with the event, so a new field needs a default."""

    fleets: list[tuple[str, int, int]]  # name, boats, races sailed
    known_boats: list[str]
    new_boats: list[str]
    notes: list[Problem]
    disagreements: list[Disagreement]
    has_stored_results: bool
    asides: list[Problem] = field(default_factory=list)  # these change no score
    series_name: str = ""  # by which a later save is known
    as_saved: dict[str, str] = field(default_factory=dict)  # see Work.is_new


@dataclass
class Work:
    """One import under way."""

    actor: User
    series: SailwaveSeries
    event: Event
    earlier: dict[str, str]
    notes: list[Problem]
    as_saved: dict[str, str] = field(default_factory=dict)
    changes: list[Step] = field(default_factory=list)
    is_other_series: bool = False  # most of the event's boats are not in the file

    def is_new(self, key: str, *values: object) -> bool:
        """Whether the file says otherwise than at its last import. If not, what was changed here stays."""
        self.as_saved[key] = sha256(repr(values).encode()).hexdigest()[:8]
        return self.as_saved[key] != self.earlier.get(key)

    def note(self, message: Message, where: str = "") -> None:
        self.notes.append(Problem(message, where=where))


def changes_between(before: dict[str, str], after: dict[str, str]) -> list[str]:
    return [
        f"{name}: {old or '–'} → {after[name] or '–'}".removeprefix(": ")
        for name, old in before.items()
        if old != after[name]
    ]
