"""Which race, day, class and start the rows of a block get from its captions, and what is left unused."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise

from handicap.messages import say
from handicap.sheets.layout.blocks import text_of
from handicap.sheets.layout.captions import DATE, LABEL, facts_in, is_label
from handicap.sheets.layout.days import days_with_a_year
from handicap.sheets.layout.sections import Section, Sheet, repeats, takes_fleets
from handicap.sheets.problems import Problem
from handicap.sheets.table import Table


def take_facts(table: Table, sections: list[Section]) -> None:
    """A race or class is taken only where it tells blocks apart: above a single table it is a title."""
    if not takes_fleets(table):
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
    are_races = any(repeats(*boats) for boats in several)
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
