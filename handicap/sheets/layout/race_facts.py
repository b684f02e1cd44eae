"""The start and the day of each race, in a table with columns per race."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from handicap.sheets.grid import Line
from handicap.sheets.layout.blocks import Block, text_of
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
    for lines in (block.captions, block.lines, block.remarks):
        found = [_in_row(block, line, vocabulary) for line in lines]
        lines[:] = [line for line, own in zip(lines, found, strict=True) if not own]
        facts += (fact for own in found for fact in own)
    facts += _in_headings(block)
    texts = {fact.text for fact in facts if fact.name == "date" and DATE.fullmatch(fact.text)}
    captions = " ".join([block.page.name, *(text_of(cells) for _number, cells in block.captions)])
    unclear = {text for text in texts if not day_in(text)} - days_with_a_year(texts, captions).keys()
    return [replace(fact, name="") if fact.text in unclear else fact for fact in facts]


def _in_row(block: Block, line: Line, vocabulary: Vocabulary) -> list[RaceFact]:
    cells, senses = line[1], block.header.senses
    label = next(filter(None, cells))
    if (sense := vocabulary.sense(label)).name not in ("start", "date") or sense.race:
        return []
    filled = [index for index, cell in enumerate(cells) if cell and cell != label]
    if not all(index < len(senses) and senses[index].race for index in filled):
        return []
    return [RaceFact(index, sense.name, label, cells[index]) for index in filled]


def _in_headings(block: Block) -> Iterable[RaceFact]:
    """As in "Race 2 (3 May)". A race without a number is named after its day."""
    facts: dict[str, RaceFact] = {}
    for index, (parts, sense) in enumerate(zip(block.header.parts, block.header.senses, strict=True)):
        heading = " ".join(parts)
        if sense.race and RACE.search(heading) and (found := DATE.search(RACE.sub(";", heading, 1))):
            facts.setdefault(sense.race, RaceFact(index, "date", found["day"], found["day"]))
    return facts.values()
