"""From the text of a formula to a function of its names. No text is ever run as code.

From loose to tight: `A if TEST else B`, `or`, `and`, comparisons, `+ -`, `* /`, a sign, `**`.
A test that holds is 1, and one that does not is 0.
"""

import re
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from handicap.messages import InputError, Message, say
from handicap.rule.formulas.arithmetic import COMPARISONS, FUNCTIONS, OPERATORS, bounded, settled

Values = Mapping[str, Decimal]
Term = Callable[[Values], Decimal]

LONGEST_FORMULA, LONGEST_NUMBER, DEEPEST = 1000, 30, 40
KEYWORDS = ("if", "else", "and", "or")
NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|\*\*|[<>=!]=|\S")
_WRITTEN_OTHERWISE = {
    **{"^": "**", "×": "*", "·": "*", "x": "*", ":": "/", "÷": "/", "−": "-", "–": "-", "=": "=="},
    **{"√": "sqrt(…)", "≤": "<=", "≥": ">=", "²": "** 2", "³": "** 3", ";": ",", "%": "* 0.01"},
    **{"als": "if", "anders": "else", "en": "and", "of": "or", "wortel": "sqrt"},
}
_END = ""


@dataclass(frozen=True)
class Formula:
    value: Term
    names: tuple[str, ...]
    doubts: tuple[Message, ...]


@lru_cache(maxsize=1024)
def parse(text: str) -> Formula:
    if len(text) > LONGEST_FORMULA:
        raise InputError(
            "A formula has at most %(most)s characters. Split it into steps.", most=LONGEST_FORMULA
        )
    if not text.strip():
        raise InputError("The formula is empty.")
    return _Parser(text).formula()


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = list(_TOKEN.finditer(text))
        self._at = self._depth = 0
        self._names: dict[str, None] = {}
        self._doubts: list[Message] = []

    def formula(self) -> Formula:
        term = self._choice()
        self._expect(_END)
        words = [token[0] for token in self._tokens]
        if "** 1 /" in " ".join(words):
            self._doubts.append(say("This divides, and takes no root. A cube root is ** (1 / 3)."))
        if words[-2:] == ["else", "0"] and not {"+", "-"}.isdisjoint(words[: words.index("if")]):
            self._doubts.append(
                say('If the test fails, this whole step is 0. Put brackets round a part with "if".')
            )
        return Formula(term, tuple(self._names), tuple(self._doubts))

    @property
    def _next(self) -> str:
        return self._tokens[self._at][0] if self._at < len(self._tokens) else _END

    def _take(self, *wanted: str) -> bool:
        is_there = self._next in wanted
        self._at += is_there
        return is_there

    def _expect(self, wanted: str) -> None:
        if self._take(wanted):
            return
        if self._next == _END:
            raise InputError('"%(wanted)s" is missing at the end.', wanted=wanted)
        raise self._misplaced()

    def _misplaced(self) -> InputError:
        token = self._next
        if token == _END:
            return InputError("The formula ends too soon.")
        if number := self._with_decimal_comma():
            return InputError('Write "%(number)s" with a point.', number=number)
        if token in _WRITTEN_OTHERWISE:
            return _written_otherwise(token)
        before = self._text[
            self._tokens[max(self._at - 3, 0)].start() : self._tokens[self._at].start()
        ].strip()
        if not before:
            return InputError('A formula cannot begin with "%(text)s".', text=token[:40])
        return InputError('"%(text)s" cannot follow "%(before)s".', text=token[:40], before=before)

    def _with_decimal_comma(self) -> str:
        """The "0,5" of which the next token is the comma, if it is."""
        around = self._tokens[max(self._at - 1, 0) : self._at + 2]
        written = self._text[around[0].start() : around[-1].end()]
        return written if re.fullmatch("[0-9]+,[0-9]+", written) else ""

    def _nested(self, part: Callable[[], Term]) -> Term:
        self._depth += 1
        if self._depth > DEEPEST:
            raise InputError("This is nested more than %(most)s deep. Split it into steps.", most=DEEPEST)
        term = part()
        self._depth -= 1
        return term

    def _chain(self, signs: Container[str], part: Callable[[], Term]) -> tuple[Term, list[tuple[str, Term]]]:
        first, rest = part(), []
        while (sign := self._next) in signs:
            self._at += 1
            rest.append((sign, part()))
        return first, rest

    def _choice(self) -> Term:
        chosen = self._either()
        if not self._take("if"):
            return chosen
        test = self._either()
        self._expect("else")
        other = self._nested(self._choice)
        return lambda values: chosen(values) if settled(test(values)) else other(values)

    def _either(self) -> Term:
        return _joined(any, *self._chain(("or",), self._both))

    def _both(self) -> Term:
        return _joined(all, *self._chain(("and",), self._comparison))

    def _comparison(self) -> Term:
        return _compared(*self._chain(COMPARISONS, self._sum))

    def _sum(self) -> Term:
        return _worked(*self._chain(("+", "-"), self._product))

    def _product(self) -> Term:
        return _worked(*self._chain(("*", "/"), self._signed))

    def _signed(self) -> Term:
        if self._take("+"):
            return self._nested(self._signed)
        if self._take("-"):
            term = self._nested(self._signed)
            return lambda values: term(values).copy_negate()
        base = self._atom()
        return _worked(base, [("**", self._nested(self._signed))] if self._take("**") else [])

    def _atom(self) -> Term:
        token = self._next
        if self._take("("):
            term = self._nested(self._choice)
            self._expect(")")
            return term
        if _NUMBER.fullmatch(token):
            if len(token) > LONGEST_NUMBER:
                raise InputError("A number has at most %(most)s digits.", most=LONGEST_NUMBER)
            self._at += 1
            number = bounded(lambda: Decimal(token))
            return lambda _values: number
        if not NAME.fullmatch(token) or token in KEYWORDS:
            raise self._misplaced()
        self._at += 1
        if self._take("("):
            return self._call(token)
        self._names[token] = None
        return lambda values: values[token]

    def _call(self, name: str) -> Term:
        if name in _WRITTEN_OTHERWISE:
            raise _written_otherwise(name)
        if name not in FUNCTIONS:
            raise InputError(
                '"%(name)s" is not a function. There are: %(known)s.',
                name=name[:40],
                known=", ".join(FUNCTIONS),
            )
        function, count = FUNCTIONS[name]
        arguments, split = [self._nested(self._choice)], list[str]()
        while self._next == ",":
            split += filter(None, [self._with_decimal_comma()])
            self._at += 1
            arguments.append(self._nested(self._choice))
        self._expect(")")
        if split and count and len(arguments) > count:
            raise InputError('Write "%(number)s" with a point.', number=split[0])
        if count is None and len(arguments) < 2:
            raise InputError("%(name)s takes two or more numbers, with commas between them.", name=name)
        if count not in (None, len(arguments)):
            raise InputError("The number of arguments of %(name)s is %(count)s.", name=name, count=count)
        if split and len(arguments) > 2:
            self._doubts.append(
                say('"%(number)s" is read as two numbers. A decimal takes a point.', number=split[0])
            )
        return lambda values: bounded(function, *(argument(values) for argument in arguments))


def _written_otherwise(token: str) -> InputError:
    return InputError('Write "%(right)s" for "%(text)s".', right=_WRITTEN_OTHERWISE[token], text=token)


def _joined(holds: Callable[..., bool], first: Term, rest: list[tuple[str, Term]]) -> Term:
    if not rest:
        return first
    terms = [first, *(term for _word, term in rest)]
    return lambda values: Decimal(holds(settled(term(values)) for term in terms))


def _compared(first: Term, rest: list[tuple[str, Term]]) -> Term:
    """6 < L < 10 holds if both halves do."""

    def value(values: Values) -> Decimal:
        left = first(values)
        for sign, term in rest:
            right = term(values)
            if not COMPARISONS[sign](left, right):
                return Decimal(0)
            left = right
        return Decimal(1)

    return value if rest else first


def _worked(first: Term, rest: list[tuple[str, Term]]) -> Term:
    def value(values: Values) -> Decimal:
        total = first(values)
        for sign, term in rest:
            total = bounded(OPERATORS[sign], total, term(values))
        return total

    return value if rest else first
