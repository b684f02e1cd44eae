"""Which rows of a finish sheet are the same boat, and which boat of the fleet file she is."""

from collections import defaultdict
from collections.abc import Sequence

from handicap.messages import InputError, say
from handicap.scoring.sail_numbers import SailNumber, candidates
from handicap.sheets.finish_rows import FinishRow
from handicap.sheets.fleet import RatedBoat
from handicap.sheets.table import Table
from handicap.text import fleet_key, squeezed


def group_by_boat(table: Table, rows: Sequence[FinishRow]) -> list[list[FinishRow]]:
    """The rows of one fleet, boat by boat, in the order of the file."""
    boats: dict[SailNumber, list[FinishRow]] = defaultdict(list)
    order = {row.source: index for index, row in enumerate(rows)}
    for row in rows:
        boats[SailNumber.of(row.sail_number)].append(row)
    namesakes: dict[str, list[SailNumber]] = defaultdict(list)
    for number in boats:
        namesakes[number.number].append(number)
    for number in sorted(boats, key=lambda n: -len(n.key)):
        fuller = [other for other in namesakes[number.number] if other in boats and number.may_mean(other)]
        races = {row.race for row in boats[number]}
        # Two numbers in the same race are two boats.
        if all(races & {row.race for row in boats[other]} for other in fuller):
            continue
        first = boats[number][0]
        with table.reading(first.source):
            if len(fuller) > 1:
                raise _ambiguous(first, [boats[other][0].sail_number for other in fuller])
            meant = boats[fuller[0]]
            message = say('This is taken to be "%(boat)s".', boat=meant[0].sail_number)
            table.warn(message, first.source, "sail_number")
            meant[:] = sorted(meant + boats.pop(number), key=lambda row: order[row.source])
    for boat_rows in boats.values():
        _note_names(table, [row for row in boat_rows if row.name])
    return sorted(boats.values(), key=lambda boat_rows: order[boat_rows[0].source])


def _note_names(table: Table, rows: list[FinishRow]) -> None:
    if other := next((row for row in rows if squeezed(row.name) != squeezed(rows[0].name)), None):
        message = say(
            'In row %(row)s this sail number is called "%(name)s". Both are taken to be one boat.',
            row=rows[0].source.place,
            name=rows[0].name,
        )
        table.warn(message, other.source, "name")


class Register:
    """The boats of a fleet file, by sail number."""

    def __init__(self, boats: Sequence[RatedBoat]) -> None:
        self._boats: dict[str, list[tuple[SailNumber, RatedBoat]]] = defaultdict(list)
        for boat in boats:
            number = SailNumber.of(boat.sail_number)
            self._boats[number.number].append((number, boat))

    def find(self, row: FinishRow) -> RatedBoat | None:
        written = SailNumber.of(row.sail_number)
        namesakes = self._boats.get(written.number, [])
        numbers = candidates(written, (number for number, _ in namesakes))
        found = [boat for number, boat in namesakes if number in numbers]
        if len(found) > 1 and row.fleet:
            found = [boat for boat in found if fleet_key(boat.fleet) == fleet_key(row.fleet)] or found
        if len(found) > 1 and row.name:
            found = [boat for boat in found if squeezed(boat.name) == squeezed(row.name)] or found
        if len(found) > 1:
            raise _ambiguous(row, [f"{boat.sail_number} {boat.name}".strip() for boat in found])
        return found[0] if found else None


def _ambiguous(row: FinishRow, boats: list[str]) -> InputError:
    return InputError(
        '"%(text)s" is ambiguous: it could be %(boats)s.',
        field="sail_number",
        text=row.sail_number,
        boats=" / ".join(boats),
    )
