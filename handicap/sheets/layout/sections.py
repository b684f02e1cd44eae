"""Several blocks and sheets as one table: which sheets belong, and which race or class a block is."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from handicap.messages import say
from handicap.scoring.sail_numbers import SailNumber
from handicap.sheets.grid import Line, Page
from handicap.sheets.layout.blocks import Block, blocks_of, text_of
from handicap.sheets.layout.captions import DATE, LABEL, carried_on, facts_in, is_label
from handicap.sheets.layout.days import days_with_a_year
from handicap.sheets.layout.meanings import TIMED, Meanings
from handicap.sheets.layout.race_facts import take_race_facts
from handicap.sheets.problems import Problem
from handicap.sheets.race_names import race_key
from handicap.sheets.table import Table

NO_RESULTS, STANDINGS, PLACES, TIMES = range(4)


@dataclass(eq=False)
class Section:
    """A block, with what its sheet's name and the lines above it say."""

    block: Block
    meanings: Meanings
    facts: dict[str, str]
    taken: dict[str, str] = field(default_factory=dict)  # what its rows get of that, by column name

    def values(self, *names: str) -> list[str]:
        found = [column for name in names for column in self.meanings.used(name) if not column.race]
        return found[0].values if found else []

    def says(self, *names: str) -> bool:
        has_races = "race" in names and any(column.race for column in self.meanings.used())
        has_cells = any(any(column.values) for column in self.meanings.used(*names))
        return has_races or has_cells or not self.taken.keys().isdisjoint(names)

    @cached_property
    def boats(self) -> list[str]:
        return [SailNumber.of(written).key for written in self.values("sail_number")]


@dataclass(eq=False)
class Sheet:
    page: Page
    sections: list[Section]
    loose_lines: list[Line]  # around headers that have no rows

    @cached_property
    def known(self) -> int:
        return max(section.block.header.known for section in self.sections)

    @cached_property
    def grade(self) -> int:
        results = [
            c for section in self.sections for c in section.meanings.used(*TIMED, "place") if any(c.values)
        ]
        grades = (TIMES if c.name in TIMED else STANDINGS if c.race else PLACES for c in results)
        return max(grades, default=NO_RESULTS)

    @cached_property
    def has_boats(self) -> bool:
        return any(any(section.values("sail_number")) for section in self.sections)

    def states(self, *names: str) -> bool:
        return any(name in section.facts for section in self.sections for name in names)

    @cached_property
    def starts(self) -> set[tuple[str, str]]:
        """Each race and boat. The race is empty where the sheet does not name it."""
        found = set()
        for section in self.sections:
            per_column = {race_key(column.race) for column in section.meanings.used() if column.race}
            stated = section.facts.get("race") or section.facts.get("date", "")
            races = section.values("race", "date") or [stated] * len(section.boats)
            for race, boat in zip(races, section.boats, strict=False):
                found |= {(key, boat) for key in per_column or [race_key(race)]}
        return found

    @cached_property
    def results(self) -> set[tuple[str, str]]:
        return {
            pair
            for section in self.sections
            for column in section.meanings.used(*(TIMED if self.grade == TIMES else ("place",)))
            for pair in zip(section.boats, column.values, strict=False)
            if pair[1]
        }

    @property
    def names_races(self) -> bool:
        return any(race for race, _boat in self.starts)


def sheet_of(table: Table, page: Page, lines: list[Line]) -> Sheet:
    of_sheet = {name: value for name, value in facts_in(page.name).items() if name != LABEL}
    blocks = blocks_of(page, lines, table.vocabulary)
    sections: list[Section] = []
    loose_lines: list[Line] = []
    facts: dict[str, str] = {}
    for block in blocks:
        race_facts = take_race_facts(block, table.vocabulary)
        facts = carried_on(facts, _stated_above(block))
        if block.lines or (block is blocks[-1] and not sections):
            meanings = Meanings(block, race_facts, table.vocabulary, table.choices, bool(facts.get("start")))
            sections.append(Section(block, meanings, facts | of_sheet))
        else:
            loose_lines += [*block.captions, *block.remarks]
    return Sheet(page, sections, loose_lines)


def _stated_above(block: Block) -> dict[str, str]:
    stated: dict[str, str] = {}
    for _number, cells in block.captions:
        facts = facts_in(text_of(cells))
        is_second_start = "start" in stated and facts.get("start") not in (None, stated["start"])
        if is_second_start and ("fleet" in stated or facts.keys().isdisjoint(("race", "fleet"))):
            facts["start"] = ""
        stated = {name: value for name, value in stated.items() if name not in facts} | facts
    return stated


def chosen_sheets(table: Table, sheets: list[Sheet]) -> list[Sheet]:
    """Those that the user names. Else the likeliest, and the others that add to it."""
    names = ", ".join(sheet.page.name for sheet in sheets)
    if table.choices.sheets and sheets[0].page.name:
        chosen = [sheet for sheet in sheets if sheet.page.name in table.choices.sheets]
        if len(chosen) == len(set(table.choices.sheets)):
            return chosen
        table.refuse(Problem(say("Choose one of these sheets: %(sheets)s.", sheets=names)))
    shown = [sheet for sheet in sheets if not sheet.page.is_hidden] or sheets
    if len(shown) == 1:
        return shown
    has_races = table.vocabulary.has_races
    main = max(
        shown, key=lambda sheet: (sheet.has_boats, sheet.grade, has_races and sheet.names_races, sheet.known)
    )
    taken = [main]
    for sheet in (sheet for sheet in shown if sheet is not main and sheet.has_boats):
        is_alike = (sheet.grade, sheet.known) == (main.grade, main.known)
        if _adds_results(sheet, taken) if has_races else _adds_boats(table, sheet, taken):
            taken.append(sheet)
        elif is_alike and not (has_races and _repeats(sheet.results, main.results)):
            both = f"{main.page.name}, {sheet.page.name}"
            message = say("Several sheets could be meant: %(sheets)s. Choose one.", sheets=both)
            table.refuse(Problem(message, option="--sheet"))
    return [sheet for sheet in shown if sheet in taken]


def _repeats(own: set[tuple[str, str]] | set[str], *others: set[tuple[str, str]] | set[str]) -> bool:
    return any(2 * len(own & other) >= min(len(own), len(other)) > 0 for other in others)


def _adds_results(sheet: Sheet, taken: list[Sheet]) -> bool:
    """Another race or class does. Standings, an entry list, or the same race laid out for print do not."""
    best = max(other.grade for other in taken)
    if sheet.grade == NO_RESULTS:
        return False
    if sheet.names_races:
        is_new = not _repeats(sheet.starts, *(other.starts for other in taken))
        return is_new and (sheet.grade == best or (sheet.grade == PLACES and sheet.states("race", "date")))
    is_comparable = sheet.grade == best and (best == TIMES or not any(other.names_races for other in taken))
    return is_comparable and not _repeats(sheet.results, *(other.results for other in taken))


def _adds_boats(table: Table, sheet: Sheet, taken: list[Sheet]) -> bool:
    """A finish sheet also serves as an entry list, and then has a boat on the sheet of every race."""
    is_alike = sheet.known == taken[0].known
    if _takes_fleets(table):
        return is_alike or sheet.states("race", "date", "fleet")
    boats = [{boat for _race, boat in each.starts} for each in (sheet, *taken)]
    return is_alike and not _repeats(*boats)


def _takes_fleets(table: Table) -> bool:
    return "helm" in table.vocabulary.columns  # finish sheets and entry lists


def take_facts(table: Table, sections: list[Section]) -> None:
    """A race or class is taken only where it tells blocks apart: above a single table it is a title."""
    if not _takes_fleets(table):
        return
    for section in sections:
        if table.vocabulary.has_races and "start" in section.facts and not section.says("start"):
            _take_start(table, section)
    for name in ("race", "fleet", "date"):
        is_stated = [name in section.facts for section in sections]
        values = [
            s.facts.get(name) or ("" if name == "date" else _label(s) or _sheet_label(s)) for s in sections
        ]
        is_telling = len(set(values)) > 1 or any(section.says(name) for section in sections)
        is_telling |= name == "date" and table.choices.race_from_title and "race" in sections[0].taken
        if any(is_stated) and is_telling and (name != "date" or all(is_stated) or sections[0].says("race")):
            for section, value in zip(sections, values, strict=True):
                section.taken |= {} if section.says(name) or not value else {name: value}
    for label_of in (_sheet_label, _label):
        _take_labels(table, sections, label_of)
    if not any(section.says("race", "date") for section in sections):
        first, *others = map(_race_and_day, sections)
        table.race_and_day = first if all(other == first for other in others) else {}
    for section in sections if table.choices.race_from_title else ():
        section.taken |= table.race_and_day
    _note_nameless(table, sections)


def _take_start(table: Table, section: Section) -> None:
    if start := section.facts["start"]:
        section.taken["start"] = start
    elif not table.choices.start:
        message = say("Above this table stands more than one time, so none is taken for its start.")
        table.warnings.append(Problem(message, section.block.header.row, sheet=section.block.page.name))


def _race_and_day(section: Section) -> dict[str, str]:
    label = section.facts.get(LABEL, "")
    days = days_with_a_year({found["day"] for found in DATE.finditer(label)}, label)
    stated = {name: value for name, value in section.facts.items() if name in ("race", "date")}
    return ({"date": str(*days.values())} if len(days) == 1 else {}) | stated


def _note_nameless(table: Table, sections: list[Section]) -> None:
    for before, section in pairwise(sections):
        block, fleet = section.block, section.facts.get("fleet") or section.taken.get("fleet")
        if fleet and not (block.captions or any(section.values("fleet"))) and block.page is before.block.page:
            message = say('This table names no class, and is read as more of "%(fleet)s".', fleet=fleet)
            table.warnings.append(Problem(message, block.header.row, sheet=block.page.name))


def _label(section: Section) -> str:
    label = section.facts.get(LABEL, "")
    return label if is_label(label) else ""


def _sheet_label(section: Section) -> str:
    name = section.block.page.name
    return "" if facts_in(name).keys() - {LABEL} else name


def _take_labels(table: Table, sections: list[Section], label_of: Callable[[Section], str]) -> None:
    """Blocks with the same boats are races, and blocks with other boats are classes."""
    groups: dict[object, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for section in sections:
        groups[tuple(map(section.taken.get, ("race", "date", "fleet")))][label_of(section)].update(
            section.boats
        )
    several = [list(group.values()) for group in groups.values() if len(group) > 1]
    if not several or not all(map(label_of, sections)):
        return
    are_races = any(_repeats(*boats) for boats in several)
    if any(section.says(*(("race", "date") if are_races else ("fleet",))) for section in sections):
        return
    for section in sections:
        section.taken["race" if are_races else "fleet"] = label_of(section)
    labels = ", ".join(dict.fromkeys(map(label_of, sections)))
    if not are_races:
        table.warnings.append(Problem(say("These are read as fleets: %(names)s.", names=labels)))
    elif table.vocabulary.has_races:
        table.warnings.append(Problem(say("These are read as races: %(names)s.", names=labels)))


def unused_lines(sheet: Sheet) -> Iterator[tuple[int, list[str], str]]:
    """Captions of which anything was not taken, totals and footnotes, each with what is left of it."""
    taken = {value for section in sheet.sections for value in section.taken.values()}
    captions = [line for section in sheet.sections for line in section.block.captions]
    for number, cells in (*captions, *sheet.loose_lines):
        facts = facts_in(text_of(cells))
        left = {name: value for name, value in facts.items() if value not in taken}
        if left or not facts:
            yield number, cells, left[LABEL] if left.keys() == {LABEL} < facts.keys() else text_of(cells)
    for section in sheet.sections:
        yield from ((number, cells, text_of(cells)) for number, cells in section.block.remarks)
