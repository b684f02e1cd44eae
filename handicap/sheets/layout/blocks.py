"""The tables on a page: each with the lines above it, its header of one or more rows, and its rows."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from handicap.sheets.cells import code_in, is_error, is_zero
from handicap.sheets.grid import Line, Page
from handicap.sheets.layout.captions import LABEL, TOTAL, facts_in, is_label
from handicap.sheets.layout.headings import RESULT, Sense, Vocabulary
from handicap.sheets.limits import check_tables
from handicap.sheets.units import UNITS
from handicap.text import squeezed

HEADER_WITHIN_ROWS = 30
MOST_HEADER_ROWS = 3

_SAIL_NUMBER = re.compile(r"(?!(?i:race|heat|r\d|w\d))(?:[A-Za-z]{1,4}[ -]?)?\d{1,7}")
_FIGURE = re.compile(r"[-+(]?\d[\d:.,]*\)?")
_CAPTION_WORD = re.compile(
    r"(?i)[*#](?! ?\d+$)|[^:]*[a-z]:"
    r"|(?:race|heat|wedstrijd|manche|klasse|class|fleet|vloot|groep|datum|date|start\w*)\b"
    r"|\d+[-/ ]\w+[-/ ]\d{4}"
)
# A prepared sheet has these filled in further down than there are boats.
_PREPARED = ("", "race", "date", "start", "fleet", "place", "rank", "points", "total", "net")
_MEASURE = re.compile(r"\d+(?:[:.,]\d+)+")
_TIME = re.compile(r"\d\d?[:.]\d\d[:.]\d\d.*")


@dataclass(frozen=True)
class Header:
    row: int
    parts: list[list[str]]  # for each column, what stands over it
    senses: list[Sense]
    width: int  # in cells, also the empty ones that were saved

    @property
    def known(self) -> int:
        return len({(sense.name, sense.race, sense.unit) for sense in self.senses if sense.name})

    @cached_property
    def sail_column(self) -> int | None:
        found = [(sense.fit, i) for i, sense in enumerate(self.senses) if sense.name == "sail_number"]
        return min(found)[1] if found else None


@dataclass
class Block:
    page: Page
    header: Header
    captions: list[Line]  # lines that are no boat: before its first row
    lines: list[Line] = field(default_factory=list)
    remarks: list[Line] = field(default_factory=list)  # between and after its rows

    def heading_text(self) -> str:
        """The sheet's name and the captions, in which a year may stand."""
        return " ".join([self.page.name, *(text_of(cells) for _number, cells in self.captions)])


def text_of(cells: list[str]) -> str:
    """A merged cell is in there once."""
    return " ".join(dict.fromkeys(filter(None, cells)))


def likeliest_header(lines: list[Line], vocabulary: Vocabulary) -> tuple[Header, int, int]:
    """With the indexes of its first line and of the line after it."""
    headers = []
    for index in range(min(len(lines), HEADER_WITHIN_ROWS)):
        headers.append(found := _header_at(lines, index, vocabulary, 0))
        if found[0].sail_column is not None and found[0].known > 1:
            return found
    return max(headers, key=lambda found: likelihood(found[0]))


def likelihood(header: Header) -> tuple[bool, int, int]:
    named = len({sense.name for sense in header.senses} - {"", RESULT})
    return header.sail_column is not None, named, 0 if named else sum(map(bool, header.parts))


def _header_at(lines: list[Line], index: int, vocabulary: Vocabulary, floor: int) -> tuple[Header, int, int]:
    """The row at `index`, with the rows above and below that add to its meaning."""
    first, end = index, index + 1
    header = _header(lines[first:end], vocabulary)
    while end - first < MOST_HEADER_ROWS and end < len(lines):
        taller = _header(lines[first : end + 1], vocabulary)
        if not _continues(header, taller, lines[end][1]):
            break
        header, end = taller, end + 1
    if first > floor and lines[first - 1][0] == lines[first][0] - 1:
        taller = _header(lines[first - 1 : end], vocabulary)
        if _groups(header, taller, lines[first - 1][1]):
            header, first = taller, first - 1
    return header, first, end


def _header(lines: list[Line], vocabulary: Vocabulary) -> Header:
    stacks = list(zip_longest(*(cells for _number, cells in lines), fillvalue=""))
    parts = [list(dict.fromkeys(filter(None, stack))) for stack in stacks]
    senses = list(map(vocabulary.stacked, parts))
    for index, stack in enumerate(stacks):
        # Saved as text, a heading over several columns stands only over the first.
        if index and parts[index] and not stack[0] and len(parts[index - 1]) > 1:
            spread = [parts[index - 1][0], *parts[index]]
            if (sense := vocabulary.stacked(spread)).name and not sense.spare:
                parts[index], senses[index] = spread, sense
    return Header(lines[0][0], parts, senses, len(stacks))


def _continues(header: Header, taller: Header, cells: list[str]) -> bool:
    """Whether the row below has units, more headings, or the numbers of the races."""
    at = header.sail_column
    new = {i: cell for i, cell in enumerate(cells) if cell and cell not in (header.parts[i:] or [[]])[0]}
    if at is None or at != taller.sail_column or not new or any(map(code_in, new.values())):
        return False
    if at in new and taller.senses[at] != Sense("sail_number"):  # as in "Zeil" over "nummer"
        return False
    if numbers := [cell for cell in new.values() if _FIGURE.fullmatch(cell)]:
        counts_up = len(numbers) > 1 and numbers == [str(n + 1) for n in range(len(numbers))]
        return counts_up and all(taller.senses[i].name for i in new)
    if len(set(new.values())) == 1 and facts_in(text_of(cells)).keys() - {LABEL}:
        return False
    senses = taller.senses
    understood = sum(
        bool(senses[i].name and not senses[i].spare) or squeezed(c) in UNITS for i, c in new.items()
    )
    return 2 * understood > len(new)


def _groups(header: Header, taller: Header, cells: list[str]) -> bool:
    """Whether the row above is part of the header rather than a title."""
    if taller.sail_column is None or any(_TIME.fullmatch(cell) for cell in cells):
        return False
    pairs = list(zip(header.senses, taller.senses, strict=False))
    # Columns per race repeat their headings. Else the race or day above them is that of the whole table.
    below = {(new.race, old.name, old.fit) for old, new in pairs if new.race and not old.race}
    if below and len(below) == len({(name, fit) for _race, name, fit in below}):
        return False
    lost = any(old.name and not new.name for old, new in pairs)
    is_muddled = any(new.spare and not old.spare for old, new in pairs)
    is_title = len(set(cells) - {""}) == 1
    return taller.known > header.known and not (is_title and lost) and not is_muddled


def blocks_of(page: Page, lines: list[Line], vocabulary: Vocabulary) -> list[Block]:
    header, first, index = likeliest_header(lines, vocabulary)
    blocks = [Block(page, header, lines[:first])]
    waiting: list[Line] = []  # since the last boat
    floor = index
    while index < len(lines):
        block, line = blocks[-1], lines[index]
        is_plain = _is_plainly_a_boat(line[1], block.header)
        if not is_plain and (found := _next_header(lines, index, vocabulary, floor, block.header)):
            header, first, end = found
            _take_back(block, waiting, lines[first:index], lines[first - 2 : first])
            blocks.append(Block(page, header, waiting))
            waiting, index, floor = [], end, end
        elif is_plain or _is_a_boat(line[1], block.header):
            if waiting:
                _place(waiting, blocks)
            blocks[-1].lines.append(line)
            waiting, index = [], index + 1
        else:
            waiting.append(line)
            index += 1
        check_tables(len(blocks), 0)
    blocks[-1].remarks += waiting
    return blocks


def _next_header(
    lines: list[Line], index: int, vocabulary: Vocabulary, floor: int, last: Header
) -> tuple[Header, int, int] | None:
    cells = lines[index][1]
    is_named = any(vocabulary.sense(cell).name == "sail_number" for cell in cells if len(cell) > 3)
    if is_named and not any(_MEASURE.fullmatch(cell) or code_in(cell) for cell in cells):
        found = _header_at(lines, index, vocabulary, floor)
        if found[0].known > 1 or found[0].parts == last.parts:
            return found
    return None


def _place(waiting: list[Line], blocks: list[Block]) -> None:
    """Lines between boats begin a new block if they name one. A bare word does if all blocks have one."""
    block, stated = blocks[-1], [facts_in(text_of(cells)) for _number, cells in waiting]
    short = {name for facts in stated if is_label(facts.get(LABEL, "")) for name in facts}
    if not block.lines:
        block.captions += waiting
    elif short - {LABEL} or (short and any(number > block.header.row for number, _cells in block.captions)):
        blocks.append(Block(block.page, block.header, waiting))
    else:
        block.remarks += waiting


def _take_back(block: Block, waiting: list[Line], in_header: list[Line], before: list[Line]) -> None:
    """Lines that looked like something else until the next header came: its top row, and a caption "R2"."""
    for lines in (waiting, block.lines):
        if lines and lines[-1] in in_header:
            lines.pop()
    follows_a_gap = len(before) == 2 and before[1][0] > before[0][0] + 1
    if follows_a_gap and block.lines[-1:] == before[1:] and len(set(before[1][1]) - {""}) == 1:
        waiting.append(block.lines.pop())


def _is_plainly_a_boat(cells: list[str], header: Header) -> bool:
    """A quick test for nearly every row."""
    at = header.sail_column
    return at is None or (at < len(cells) and bool(_SAIL_NUMBER.fullmatch(cells[at])))


def _is_a_boat(cells: list[str], header: Header) -> bool:
    """In doubt it is one, so that a row with a time is refused rather than set aside."""
    at = header.sail_column or 0
    sail_number, filled = "".join(cells[at : at + 1]), list(dict.fromkeys(filter(None, cells)))
    if TOTAL.match(filled[0]) and (sail_number in ("", filled[0]) or cells[0] == filled[0]):
        return False
    stated = facts_in(text_of(cells)).keys() - {LABEL}
    own = [
        cell
        for cell, sense in zip(cells, header.senses, strict=False)
        if sense.name not in _PREPARED and cell != sail_number and not (is_zero(cell) or is_error(cell))
    ]
    has_figures = any(_FIGURE.fullmatch(cell) or code_in(cell) for cell in own)
    if not sail_number:
        return (has_figures or len(set(own)) > 1) and not (
            "start" in stated or ("fleet" in stated and not has_figures)
        )
    if _CAPTION_WORD.match(sail_number) and (stated or not has_figures):
        return False
    is_like_a_sail_number = sum(map(str.isalpha, sail_number)) <= 4 or len(header.parts) == 1
    return is_like_a_sail_number or has_figures or (len(filled) > 1 and len(sail_number.split()) < 3)
