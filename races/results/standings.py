"""The standings of an event or a championship laid out in rows, the same for pages and PDFs."""

from dataclasses import dataclass

from django.utils.functional import cached_property

from handicap.right_of_way import in_turn
from handicap.scoring.championship import races_sailed
from handicap.scoring.model import Result, Standing
from races.models.results import EnteredBoat, EventResults, FleetResults, Sheet
from races.results import explain
from races.results.explain_championship import explain_columns, explain_rules, explain_unranked


@dataclass(frozen=True)
class StandingRow:
    results: FleetResults
    standing: Standing
    boat: EnteredBoat
    cells: list[tuple[Sheet, Result, bool]]  # the flag: discarded

    @property
    def name(self) -> str:
        return self.results.name_of(self.standing.entry)

    @property
    def discards(self) -> str:
        return explain.explain_discards(self.standing, self.results)

    @property
    def tie(self) -> str:
        return explain.explain_tie(self.standing, self.results)

    @property
    def races_sailed(self) -> int:
        """In a championship."""
        return races_sailed(self.standing.entry, self.results.stages)

    @property
    def unranked(self) -> str:
        return explain_unranked(self.standing, self.results)


@dataclass(frozen=True)
class StandingsTable:
    results: FleetResults
    rows: list[StandingRow]

    @property
    def notes(self) -> list[str]:
        return explain_rules(self.results) if self.results.rules else explain.explain_series(self.results)

    @property
    def legend(self) -> list[str]:
        return explain_columns(self.results) if self.results.rules else []

    @cached_property
    def ties(self) -> list[str]:
        return [row.tie for row in self.rows if row.standing.tie_break]

    @property
    def has_discards(self) -> bool:
        return any(row.standing.discarded for row in self.rows)


def standings_tables(results: EventResults) -> list[StandingsTable]:
    return [
        StandingsTable(fleet, [standing_row(fleet, standing) for standing in in_turn(fleet.score.standings)])
        for fleet in results.fleets
        if fleet.sheets
    ]


def standing_row(results: FleetResults, standing: Standing) -> StandingRow:
    cells = [
        (sheet, score.results[standing.entry], index in standing.discarded)
        for index, (sheet, score) in enumerate(zip(results.sheets, results.score.races, strict=True))
    ]
    return StandingRow(results, standing, results.fleet.boats[standing.entry], cells)
