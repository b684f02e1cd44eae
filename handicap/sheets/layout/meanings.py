"""Which column of a block is read as what: by the user's word, else by its heading and what stands in it."""

import re
from collections import Counter, defaultdict
from string import ascii_uppercase

from handicap.messages import Message, say
from handicap.sheets.cells import BLANKS, split_code
from handicap.sheets.columns import WRITTEN_ONLY
from handicap.sheets.layout.blocks import Block
from handicap.sheets.layout.captions import is_fleet_name
from handicap.sheets.layout.contents import SAMPLE, TIMED, check_contents
from handicap.sheets.layout.headings import RESULT, TIME, Fit, Sense, Vocabulary
from handicap.sheets.layout.parts import join_parts
from handicap.sheets.layout.race_facts import RaceFact
from handicap.sheets.limits import check_tables
from handicap.sheets.numbers import shortened
from handicap.sheets.problems import Problem
from handicap.sheets.table import IGNORE, Choices, Column
from handicap.text import squeezed

ONLY_SHOWN = ("helm", "club", "corrected", "rank", "total", "net")  # no result rests on them
# Where several headings fit, the first of these is the one.
PREFERRED = {
    "fleet": ("fleet",),
    "name": ("scheepsnaam", "bootnaam", "boatname", "name", "schip", "boat", "boot"),
}
_OUR_OWN = Vocabulary(WRITTEN_ONLY)


class Meanings:
    """The columns of one block. What there is to say of them waits until the block is known to be read."""

    def __init__(
        self,
        block: Block,
        race_facts: list[RaceFact],
        vocabulary: Vocabulary,
        choices: Choices,
        has_start: bool,
    ) -> None:
        self.block, self.columns = block, _columns(block, race_facts)
        self.warnings: list[Problem] = []
        self.errors: list[Problem] = []
        for column in self.columns:
            column.name = column.name if column.written or vocabulary.has_races else ""
        self._choose(vocabulary, choices)
        self.warnings += (_at(column, message) for column, message in join_parts(self.columns))
        undecided = self.used(TIME, RESULT)
        for column in self.used():
            check_contents(column)
        if vocabulary.has_races:
            self._choose_between_long_and_wide()
            self._choose_between_times_and_places(
                has_start or bool(choices.start) or choices.has_starts, choices.has_ratings
            )
        self._settle_rivals()
        self._check_fleet()
        self._check_heats()
        for column in undecided:
            self._say_how_read(column)

    def used(self, *names: str) -> list[Column]:
        return [c for c in self.columns if c.name and (c.name in names or not names)]

    def doubts(self) -> list[Problem]:
        hidden = say("This column is hidden, and is read all the same.")
        return [
            *self.warnings,
            *(
                _at(
                    c,
                    say('"%(words)s" in this heading is not understood, and is passed over.', words=c.spare),
                )
                for c in self.used()
                if c.spare
            ),
            *(_at(c, hidden) for c in self.used() if c.index in self.block.page.hidden_columns),
        ]

    def unused(self) -> list[Problem]:
        return [
            _at(column, column.why_unused or _why_unknown(column))
            for column in self.columns
            if not (column.name or column.part_of or column.fit is Fit.CHOSEN)
        ]

    def _warn(self, column: Column, message: Message, option: str = "") -> None:
        self.warnings.append(_at(column, message, option))

    def _choose(self, vocabulary: Vocabulary, choices: Choices) -> None:
        for label, name in choices.columns.items():
            sense = Sense() if name == IGNORE else vocabulary.sense(name)
            for column in self.columns if sense.name or name == IGNORE else ():
                if is_called(column, label):
                    column.name, column.fit, column.spare = sense.name, Fit.CHOSEN, ""
                    column.unit, column.race = sense.unit or column.unit, sense.race or column.race

    def _say_how_read(self, column: Column) -> None:
        if column.name == "finish":
            self._warn(column, say("These are read as finish times."))
        elif column.name == "elapsed":
            self._warn(
                column, say("These are read as elapsed times, to which the rating is still to be applied.")
            )
        elif column.name == "place" and any(other.race == column.race for other in self.used(*TIMED)):
            self._warn(column, say("These are read as places. The times beside them are scored."))

    def _choose_between_long_and_wide(self) -> None:
        """A row per race, or columns per race. Beside those, "Plaats" and "Punten" are of the series."""
        per_race = [column for column in self.used() if column.race]
        shared = [column for column in self.used() if not column.race]
        is_long = any(c.name in ("race", "date", *TIMED) and c.fit < Fit.LESSER for c in shared)
        if is_long or not any(column.name in (*TIMED, "place", "points") for column in per_race):
            for column in per_race:
                column.set_aside()
            for column in () if self.used("place") else self.used("rank"):
                column.name = "place"
            return
        for column in shared:
            if column.name in ("place", "points"):
                column.name, column.fit = "rank" if column.name == "place" else "net", Fit.LESSER
            elif column.name in (
                *TIMED,
                "race",
                "corrected",
                "status",
                "stated_points",
                "time_adjustment_s",
                "laps",
            ):
                column.set_aside(
                    say("It is not clear to which race this column belongs, so it was not used.")
                )
        placed = {column.race for column in per_race if column.name in (*TIMED, "place")}
        for column in per_race:
            column.name = "place" if column.name == "points" and column.race not in placed else column.name

    def _choose_between_times_and_places(self, has_start: bool, has_ratings: bool) -> None:
        for race in {column.race for column in self.used()}:
            own = [column for column in self.used() if column.race in ("", race)]
            names = {column.name for column in own}
            is_plain = any(column.name in TIMED and column.fit < Fit.LESSER for column in own)
            for column in (c for c in own if c.race == race and c.name in TIMED and c.fit is Fit.LESSER):
                can_score = (has_ratings or "rating" in names) and (
                    column.name == "elapsed" or has_start or "start" in names
                )
                if is_plain:
                    column.set_aside()
                elif "place" in names and not can_score:
                    column.set_aside(say("The places are scored. These times lack a start or a rating."))

    def _settle_rivals(self) -> None:
        rivals: dict[tuple[str, str], list[Column]] = defaultdict(list)
        for column in self.used():
            rivals[column.name, column.race].append(column)
        for columns in rivals.values():
            best, *others = sorted(columns, key=_preference)
            for other in others:
                is_open = _preference(other) == _preference(best) and other.values != best.values
                is_decisive = other.fit < Fit.LESSER and other.name not in ONLY_SHOWN
                if is_open and (is_decisive or other.name in (*TIMED, "rating", "sail_number")):
                    self.errors.append(_at(other, _why_twice(best), f'--column "{other.label}={IGNORE}"'))
                else:
                    other.set_aside(say('"%(other)s" is read instead of this column.', other=best.label))

    def _check_fleet(self) -> None:
        """In a handicap race of dinghies, "Class" is the design: it has one rating, and all race together."""
        fleets, ratings = self.used("fleet"), self.used("rating")
        if fleets and fleets[0].fit is Fit.LESSER and len(set(fleets[0].values)) > 1:
            self._warn_of_fleets(fleets[0])
        if (
            not fleets
            or fleets[0].fit is Fit.CHOSEN
            or squeezed(fleets[0].written) not in ("class", "klasse")
        ):
            return
        column, boats = fleets[0], self.used("sail_number")
        members = Counter(
            name for name, _boat in {*zip(column.values, (boats or fleets)[0].values, strict=True)}
        )
        if len(members) < 2 or all(map(is_fleet_name, members)):
            return
        rated = {
            pair
            for rating in ratings[:1]
            for pair in zip(column.values, rating.values, strict=True)
            if pair[1]
        }
        has_one_each = (
            len({name for name, _ in rated}) == len(rated) and len({value for _, value in rated}) > 1
        )
        is_mostly_alone = 2 * sum(count == 1 for count in members.values()) >= len(members)
        starts = {value for start in self.used("start") for value in start.values if value}
        if has_one_each and is_mostly_alone and len(starts) < 2 and squeezed(column.written) == "class":
            column.set_aside(say("This seems to name each boat's design, so all are scored as one fleet."))
        elif has_one_each or is_mostly_alone:
            self._warn_of_fleets(column)

    def _warn_of_fleets(self, column: Column) -> None:
        message = say(
            "Each of these is a fleet with its own winner. Set the column aside if all race together."
        )
        self._warn(column, message, f'--column "{column.label}={IGNORE}"')

    def _check_heats(self) -> None:
        """Where each boat sails once a day, a heat that returns on other days is a group and not a race."""
        found = [self.used(name) for name in ("race", "date", "sail_number")]
        if all(found) and found[0][0].fit is Fit.LESSER:
            heats, days, boats = (columns[0].values for columns in found)
            returns = len({*zip(heats, days, strict=True)}) > len(set(heats))
            if returns and all(days) and len({*zip(days, boats, strict=True)}) == len(boats):
                found[0][0].set_aside(
                    say('"%(other)s" is read instead of this column.', other=found[1][0].label)
                )


def is_called(column: Column, label: str) -> bool:
    spelled = (column.label, column.written)
    return any((squeezed(name) or name) == (squeezed(label) or label) for name in spelled if name)


def _at(column: Column, message: Message, option: str = "") -> Problem:
    return Problem(message, None, column.label, option=option)


def _columns(block: Block, race_facts: list[RaceFact]) -> list[Column]:
    header = block.header
    headed = {index for index, parts in enumerate(header.parts) if parts}
    filled = {index for _number, cells in block.lines for index, cell in enumerate(cells) if cell}
    check_tables(1, (len(headed | filled) + len(race_facts)) * len(block.lines))
    written = {index: " ".join(header.parts[index]) for index in headed}
    uses, columns = Counter(map(squeezed, written.values())), []
    for index in sorted(headed | filled):
        text, letter = written.get(index, ""), _letter(index)
        label = (
            shortened(text) if uses[squeezed(text)] == 1 and text else f"{shortened(text)} ({letter})".strip()
        )
        values = [cells[index] if index < len(cells) else "" for _number, cells in block.lines]
        if blanks := {value for value in set(values) if value and value.lower() in BLANKS}:
            values = ["" if value in blanks else value for value in values]
        sense = header.senses[index] if index in headed else Sense("status", fit=Fit.LESSER)
        columns.append(Column(index, label, text, values, **vars(sense)))
    return [*columns, *(_as_column(block, fact) for fact in race_facts)]


def _as_column(block: Block, fact: RaceFact) -> Column:
    label, race = f"{shortened(fact.label)} ({_letter(fact.index)})", block.header.senses[fact.index].race
    column = Column(fact.index, label, label, [fact.text] * len(block.lines), fact.name, race=race)
    column.why_unused = None if fact.name else say("The year of this date is not clear, so it was not used.")
    return column


def _letter(index: int) -> str:
    before, last = divmod(index, len(ascii_uppercase))
    return (_letter(before - 1) if before else "") + ascii_uppercase[last]


def _preference(column: Column) -> tuple[bool, bool, bool, int, int]:
    preferred, spelling = PREFERRED.get(column.name, ()), squeezed(column.written)
    order = preferred.index(spelling) if spelling in preferred else len(preferred)
    # Points are for the odd boat with redress, so an empty column of them is the usual thing.
    is_wanting = not any(column.values) and column.name != "points"
    names_designs = spelling == "class" and not all(map(is_fleet_name, column.values))
    return column.fit is not Fit.CHOSEN, is_wanting, names_designs, order, column.fit


def _why_twice(first: Column) -> Message:
    if first.name == "sail_number":
        return say(
            'This column means the same as "%(other)s". Put tables that stand side by side below each other.',
            other=first.label,
        )
    if first.name in ("start", *TIMED, "place"):
        return say(
            'This column means the same as "%(other)s". For two races, add R1 and R2 to the headings.',
            other=first.label,
        )
    return say('This column means the same as "%(other)s".', other=first.label)


def _why_unknown(column: Column) -> Message:
    if _OUR_OWN.sense(column.written).name:
        return say("This is worked out afresh, so the column was not used.")
    words = (word for value in set(column.values[:SAMPLE]) for word in re.findall(r"\b[A-Z]{3}\b", value))
    if codes := sorted({word for word in words if split_code(word)[1]}):
        return say("This column was not used, although it mentions %(codes)s.", codes=", ".join(codes))
    if not column.written:
        first = shortened(next(filter(None, column.values), "-"))
        return say('This column has no heading and was ignored. It begins with "%(text)s".', text=first)
    return say("This column is unknown and was ignored.")
