"""Several blocks and sheets as one table: what stands above each, and which sheets belong."""

from dataclasses import dataclass, field
from functools import cached_property

from handicap.messages import say
from handicap.scoring.sail_numbers import SailNumber
from handicap.sheets.grid import Line, Page
from handicap.sheets.layout.blocks import Block, blocks_of, text_of
from handicap.sheets.layout.captions import LABEL, carried_on, facts_in
from handicap.sheets.layout.contents import TIMED
from handicap.sheets.layout.meanings import Meanings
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
        elif is_alike and not (has_races and repeats(sheet.results, main.results)):
            both = f"{main.page.name}, {sheet.page.name}"
            message = say("Several sheets could be meant: %(sheets)s. Choose one.", sheets=both)
            table.refuse(Problem(message, option="--sheet"))
    return [sheet for sheet in shown if sheet in taken]


def repeats(own: set[tuple[str, str]] | set[str], *others: set[tuple[str, str]] | set[str]) -> bool:
    return any(2 * len(own & other) >= min(len(own), len(other)) > 0 for other in others)


def _adds_results(sheet: Sheet, taken: list[Sheet]) -> bool:
    """Another race or class does. Standings, an entry list, or the same race laid out for print do not."""
    best = max(other.grade for other in taken)
    if sheet.grade == NO_RESULTS:
        return False
    if sheet.names_races:
        is_new = not repeats(sheet.starts, *(other.starts for other in taken))
        return is_new and (sheet.grade == best or (sheet.grade == PLACES and sheet.states("race", "date")))
    is_comparable = sheet.grade == best and (best == TIMES or not any(other.names_races for other in taken))
    return is_comparable and not repeats(sheet.results, *(other.results for other in taken))


def _adds_boats(table: Table, sheet: Sheet, taken: list[Sheet]) -> bool:
    """A finish sheet also serves as an entry list, and then has a boat on the sheet of every race."""
    is_alike = sheet.known == taken[0].known
    if takes_fleets(table):
        return is_alike or sheet.states("race", "date", "fleet")
    boats = [{boat for _race, boat in each.starts} for each in (sheet, *taken)]
    return is_alike and not repeats(*boats)


def takes_fleets(table: Table) -> bool:
    return "helm" in table.vocabulary.columns  # finish sheets and entry lists
