"""What a finish sheet would change in one race, and what would be lost by that."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from handicap.messages import say
from handicap.scoring.codes import Code
from handicap.sheets.finish_rows import FinishRow
from handicap.sheets.problems import Problem
from handicap.sheets.table import Table
from races.finishes.operations import refuse_finishes_before
from races.models import Entry, Finish, Race, Start
from races.models.recorded import Recorded


@dataclass
class RacePlan:
    race: Race
    starts: dict[int, Start]  # as stored, by fleet
    counts_unfinished: bool = False
    rows: list[tuple[FinishRow, Entry]] = field(default_factory=list)
    new_starts: dict[int, datetime] = field(default_factory=dict)  # by fleet
    distances: dict[int, Decimal] = field(default_factory=dict)  # new ones, by fleet
    results: dict[int, tuple[Finish, Recorded]] = field(default_factory=dict)  # by entry

    def note_replaced(self, table: Table) -> None:
        """Last week's sheet with this week's times must not replace a race unnoticed."""
        sources = {entry.pk: row.source for row, entry in reversed(self.rows)}
        replaced = [
            (sources[pk], finish, result)
            for pk, (finish, result) in self.results.items()
            if finish.has_result and finish.code != Code.DNC and Recorded.of(finish) != result
        ]
        if self.results and self.race.is_published:
            message = say(
                "Race %(number)s is final. "
                "Its published results change only when you publish the correction.",
                number=self.race.number,
            )
            table.warnings.append(Problem(message))
        if replaced:
            message = say(
                "Race %(number)s has results already. Replaced: %(count)s.",
                number=self.race.number,
                count=len(replaced),
            )
            table.warn(message, replaced[0][0])
        for source, finish, result in replaced:
            if finish.code and not result.code:
                table.warn(
                    say("Her %(code)s goes, because the file does not have it.", code=finish.code), source
                )

    def note_left_out(self, table: Table, stored: list[tuple[Entry, Finish]]) -> None:
        in_file = {entry.pk for _row, entry in self.rows}
        for entry, finish in stored:
            moved = self.new_starts.get(entry.fleet_in(self.race.number))
            if moved and entry.pk not in in_file and finish.finished_at and finish.needs_start:
                refuse_finishes_before(moved, [finish], "start")
                message = say(
                    "%(boat)s is not in the file, but the new start holds for her too.", boat=str(entry.boat)
                )
                table.warnings.append(Problem(message))
