"""Which of the rule's types a file means."""

from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache

from handicap.messages import Message, say
from handicap.rule.types import is_a_judgement
from handicap.rule.version import KEEL_YACHT, OTHER_TYPE, UNRATED_TYPES, Rule
from handicap.sheets.numbers import shortened
from handicap.sheets.table import Row, Table
from handicap.text import squeezed

UNRATED_SPELLINGS = {
    **dict.fromkeys(("keelyacht", "kieljacht", "scherpjacht", "keelboat", "kielboot"), KEEL_YACHT),
    **dict.fromkeys(("other", "othertype", "ander", "anders", "andertype", "overig"), OTHER_TYPE),
}


def question_about(written: str) -> str:
    return f"type:{squeezed(written)}"


def type_in(rule: Rule, written: str) -> str:
    return UNRATED_SPELLINGS.get(squeezed(written)) or rule.find_type(written)


class TypeNames:
    """A name that the rule does not place is a question, which is asked once."""

    def __init__(self, table: Table, rule: Rule, remembered: Mapping[str, str] | None = None) -> None:
        self._table, self._rule, self._remembered = table, rule, remembered or {}
        self.known = cache(lambda written: type_in(rule, written))
        self.meant_by = cache(self._meant_by)
        self._answers: dict[str, str] = {}
        self._refused: set[str] = set()

    def needs_sizes(self, row: Row) -> bool:
        written = row.text("type")
        return (
            self.known(written) or self._table.choices.answers.get(question_about(written))
        ) not in UNRATED_TYPES

    def of(self, row: Row) -> str:
        """Empty while it is an open question."""
        written = row.required("type", str)
        return self.known(written) or self._answer(written)

    def _answer(self, written: str) -> str:
        key = question_about(written)
        if key not in self._answers:
            options = [(name, self._label(name)) for name in self._rule.type_names]
            options += [(KEEL_YACHT, say("keel yacht (no TCF)")), (OTHER_TYPE, say("other type (no TCF)"))]
            usual = self._remembered.get(squeezed(written), "")
            text = say('As which type is a "%(type)s" rated?', type=shortened(written))
            self._answers[key] = self._table.ask(key, text, options, usual if usual in dict(options) else "")
        return self._answers[key]

    def _label(self, name: str) -> Message:
        return say("%(type)s (type correction %(t)s)", type=name, t=self._rule.group_of(name).correction)

    def _meant_by(self, written: str) -> str:
        """The type of which this name may be a misspelling."""
        names = {squeezed(name): name for name in self._rule.type_names}
        close = get_close_matches(squeezed(written[:100]), names, 1, cutoff=0.85)
        return names[close[0]] if close and not self.known(written) and not is_a_judgement(written) else ""

    def left_open(self, row: Row) -> Message:
        """For the command line, where the other boats are rated. A name that may be a slip is refused."""
        written = row.text("type")
        if not is_a_judgement(written):
            self.refuse_once(row)
        return say(
            'In which group a "%(type)s" belongs is for the club to decide, so she has no TCF yet. '
            'Say it with --type "%(type)s=TYPE".',
            type=shortened(written),
        )

    def refuse_once(self, row: Row, message: Message | None = None) -> None:
        written = row.text("type")
        if squeezed(written) not in self._refused:
            self._refused.add(squeezed(written))
            message = message or self._rule.unknown_type(shortened(written)).message
            if meant := self.meant_by(written):
                message = say('%(text)s Is "%(type)s" meant?', text=message, type=meant)
            self._table.refuse(row.problem(message, "type", f'--type "{shortened(written)}=TYPE"'))
