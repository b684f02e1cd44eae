"""Which boat of the register a row of a file means."""

from collections import defaultdict
from collections.abc import Iterable

from handicap.messages import InputError
from handicap.scoring.sail_numbers import SailNumber, candidates
from handicap.text import squeezed
from measurement.models import Boat


class BoatIndex:
    def __init__(self, boats: Iterable[Boat]) -> None:
        self._by_number: dict[str, list[tuple[SailNumber, Boat]]] = defaultdict(list)
        for boat in boats:
            self.add(boat)

    def add(self, boat: Boat) -> None:
        number = SailNumber.of(boat.sail_number)
        self._by_number[number.number or number.key].append((number, boat))

    def with_number(self, sail_number: str, loosely: bool = False) -> list[Boat]:
        """`loosely`: a bare "250" also finds "VB 250"."""
        written = SailNumber.of(sail_number)
        namesakes = self._by_number.get(written.number or written.key, [])
        meant = candidates(written, (number for number, _boat in namesakes)) if loosely else [written]
        return [boat for number, boat in namesakes if number in meant]

    def find(
        self, sail_number: str, name: str = "", register_number: str = "", loosely: bool = True
    ) -> Boat | None:
        """Another name makes another boat, unless the register number says that she was renamed."""
        found = self.with_number(sail_number, loosely)
        if register_number and (same := [boat for boat in found if boat.register_number == register_number]):
            found = same
        elif name:
            # A boat that came in without a name goes by her sail number.
            unnamed = [boat for boat in found if boat.name == boat.sail_number]
            found = [boat for boat in found if squeezed(boat.name) == squeezed(name)] or unnamed
        found = [boat for boat in found if boat.is_active] or found
        if len(found) > 1:
            boats = " / ".join(map(str, found))
            raise InputError(
                '"%(text)s" is ambiguous: it could be %(boats)s.',
                field="sail_number",
                text=sail_number,
                boats=boats,
            )
        return found[0] if found else None
