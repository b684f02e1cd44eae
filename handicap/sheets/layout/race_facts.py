"""The start and the day of each race, in a table with columns per race."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from handicap.sheets.grid import Line
from handicap.sheets.layout.blocks import Block, Header
from handicap.sheets.layout.captions import DATE, RACE
from handicap.sheets.layout.days import day_in, days_with_a_year
from handicap.sheets.layout.headings import Vocabulary


@dataclass(frozen=True)
class RaceFact:
    index: int  # of the column in which it stands
    name: str  # "start" or "date"; empty for a day that cannot be placed in a year
    label: str
    text: str


def take_race_facts(block: Block, vocabulary: Vocabulary) -> list[RaceFact]:
    """A row "Start" or "Date" is taken out of the block's lines."""
    if not any(sense.race for sense in block.header.senses):
        return []
    facts: list[RaceFact] = []
    leftovers: list[Line] = []
    for lines in (block.captions, block.lines, block.remarks):
        found = [_in_row(block.header, cells, vocabulary) for _number, cells in lines]
        facts += (fact for own in found for fact in own)
        leftovers += (_leftover(line, own) for line, own in zip(lines, found, strict=True) if own)
        lines[:] = [line for line, own in zip(lines, found, strict=True) if not own]
    block.remarks += (line for line in leftovers if line[1])
    facts += _in_headings(block)
    texts = {fact.text for fact in facts if fact.name == "date" and DATE.fullmatch(fact.text)}
    unclear = {text for text in texts if not day_in(text)} - days_with_a_year(
        texts, block.heading_text()
    ).keys()
    return [replace(fact, name="") if fact.text in unclear else fact for fact in facts]


def _in_row(header: Header, cells: list[str], vocabulary: Vocabulary) -> list[RaceFact]:
    """It has its label where a boat has her sail number, or nothing there."""
    filled = [
        (i, cell, sense) for i, (cell, sense) in enumerate(zip(cells, header.senses, strict=False)) if cell
    ]
    shared = {index: cell for index, cell, sense in filled if not sense.race}
    label = shared.get(header.sail_column or 0) or next(iter(shared.values()), "")
    if (said := vocabulary.sense(label)).name not in ("start", "date") or said.race:
        return []
    return [RaceFact(index, said.name, label, cell) for index, cell, sense in filled if sense.race]


def _leftover(line: Line, facts: list[RaceFact]) -> Line:
    used = {"", *(text for fact in facts for text in (fact.label, fact.text))}
    return line[0], [cell for cell in line[1] if cell not in used]


def _in_headings(block: Block) -> Iterable[RaceFact]:
    """As in "Race 2 (3 May)". A race without a number is named after its day."""
    facts: dict[str, RaceFact] = {}
    for index, (parts, sense) in enumerate(zip(block.header.parts, block.header.senses, strict=True)):
        heading = " ".join(parts)
        if sense.race and RACE.search(heading) and (found := DATE.search(RACE.sub(";", heading, 1))):
            facts.setdefault(sense.race, RaceFact(index, "date", found["day"], found["day"]))
    return facts.values()
