"""The language of a rule's steps. Expected values are by hand."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from handicap.exact import round_half_up
from handicap.messages import InputError
from handicap.rule.formulas.arithmetic import settled
from handicap.rule.formulas.parsing import parse

VALUES = {"L": Decimal(9), "none": Decimal(0), "lengte_één": Decimal(1)}


def value(formula):
    return settled(parse(formula).value(VALUES))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("2 + 3 * 4", "14"),
        ("10 - 4 - 3", "3"),
        ("24 / 4 / 2", "3"),
        ("-2 ** 2", "-4"),
        ("2 ** -1", "0.5"),
        ("2 ** 3 ** 2", "512"),
        ("(-2) ** 3", "-8"),
        ("0.1 + 0.2 == 0.3", "1"),
        ("1 / 3 * 3 == 1", "1"),
        ("27 ** (1 / 3)", "3"),
        ("round(1 / 3 * 3 * 0.8725, 3)", "0.873"),
        ("round(sqrt(2) ** 2 / 8, 1)", "0.3"),
        ("round(2.5, 0) + round(-2.5, 0) * 10", "-27"),
        ("round(1250, -2)", "1300"),
        ("sqrt(1 / 3 * 3 - 1)", "0"),
        ("log10(1000) + ln(1) + abs(-2)", "5"),
        ("min(L, 4, 7) + max(L, 4)", "13"),
        ("6 < L <= 9", "1"),
        ("6 < L < 8", "0"),
        ("1 or 0 and 0", "1"),
        ("0.01 * (L > 5 and L != 10)", "0.01"),
        ("1 if L < 5 else 2 if L < 10 else 3", "2"),
        ("L / none if none else 7", "7"),
        ("none > 0 and L / none > 1", "0"),
        ("1.5e-3 + .5 + 1.\n + lengte_één", "2.5015"),
        ("+".join(["1"] * 500), "500"),
    ],
    ids=lambda text: text[:30],
)
def test_a_formula_gives_what_it_does_on_paper(formula, expected):
    assert value(formula) == Decimal(expected)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("", "is empty"),
        ("0,5 * L", 'Write "0,5" with a point'),
        ("sqrt(0,5)", 'Write "0,5" with a point'),
        ("L ^ 2", r'Write "\*\*" for "\^"'),
        ("2 L", '"L" cannot follow "2"'),
        ("(L + 1", r'"\)" is missing'),
        ("1 if L", '"else" is missing'),
        ("L +", "ends too soon"),
        ("exp(1)", '"exp" is not a function'),
        ("round(L)", "arguments of round is 2"),
        ("max(L)", "two or more"),
        ("__import__('os')", "is not a function"),
        ("L.real", "cannot follow"),
        ("[L][0]", "cannot begin"),
        ("L // 2", "cannot follow"),
        ("L % 2", "Write"),
        ("1 als L > 2 anders 0", 'Write "if" for "als"'),
        ("wortel(L)", 'Write "sqrt" for "wortel"'),
        ("not L", "cannot follow"),
        ("0x10", "cannot follow"),
        ("L # remark", "cannot follow"),
        ("L / none", "divides by zero"),
        ("1 / (1 / 3 * 3 - 1)", "divides by zero"),
        ("sqrt(-L)", "negative number"),
        ("(-L) ** 0.5", "negative number"),
        ("0 ** 0", "Zero has no power"),
        ("ln(none)", "above zero"),
        ("round(L, 0.5)", "whole number of decimals"),
        ("round(L, 10 ** 14)", "whole number of decimals"),
        ("9 ** 9 ** 9", "fifteen digits"),
        ("0.1 ** -999999999", "fifteen digits"),
        ("1e99", "fifteen digits"),
        ("0." + "1" * 40, "at most 30 digits"),
        ("(" * 41 + "1" + ")" * 41, "nested more than 40"),
        ("-" * 999 + "1", "nested more than 40"),
        ("1" + "**1" * 300, "nested more than 40"),
        ("1+" * 500 + "1", "at most 1000 characters"),
    ],
    ids=lambda text: text[:30],
)
def test_anything_else_is_refused_with_its_cause(formula, cause):
    with pytest.raises(InputError, match=cause):
        value(formula)


def test_a_decimal_comma_that_makes_a_further_argument_is_queried():
    assert [str(doubt)[:28] for doubt in parse("max(0,5 * L, 2)").doubts] == ['"0,5" is read as two numbers']
    assert parse("max(0,5) + min(0, 5, L) + round(L*2,3)").doubts == ()


@pytest.mark.parametrize(
    ("slip", "meant", "doubt"),
    [
        ("L**1/3", "L ** (1 / 3)", "takes no root"),
        ("1 + 0.01 if L > 10 else 0", "1 + (0.01 if L > 10 else 0)", "whole step is 0"),
    ],
)
def test_forgotten_brackets_are_queried(slip, meant, doubt):
    assert doubt in str(parse(slip).doubts[0]) and parse(meant).doubts == ()


def test_random_text_gives_a_number_or_a_refusal():
    words = "L none 0 1 2 0.5 1e-28 1e14 + - * / ** ( ) ( ) , < == "
    words += "if else and or sqrt( min( ln( round( ² ' . \0 ٣"
    chance, outcomes = random.Random(1963), []
    for _ in range(30_000):
        text = chance.choice(["", " "]).join(chance.choices(words.split(), k=chance.randint(1, 7)))
        try:
            names = dict.fromkeys(parse(text).names, Decimal(2))
            outcomes.append(abs(parse(text).value(names | VALUES)) < 10**15)
        except InputError as error:
            assert str(error)
    assert len(outcomes) > 1000 and all(outcomes)


def _joined(parts):
    (left, a), sign, (right, b) = parts
    if sign == "/" and not b:
        return left, a
    return f"({left} {sign} {right})", {"+": a + b, "-": a - b, "*": a * b, "/": a / (b or 1)}[sign]


NUMBERS = st.integers(0, 999).map(lambda n: (str(Decimal(n) / 100), Fraction(n, 100)))
SUMS = st.recursive(NUMBERS, lambda s: st.tuples(s, st.sampled_from("+-*/"), s).map(_joined), max_leaves=6)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(SUMS)
def test_random_sums_round_as_exact_fractions_do(pair):
    formula, exact = pair
    assert value(f"round({formula}, 3)") == round_half_up(exact, 3)
