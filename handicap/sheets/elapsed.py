"""Elapsed times that can be read in more than one way, such as 28:51. A file has one way for all of them."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache, reduce
from statistics import median_low

from handicap.exact import round_half_up
from handicap.messages import InputError, Message, say
from handicap.scoring.durations import written_duration
from handicap.scoring.plausibility import LONGEST_S, SHORTEST_S, SURELY_A_SLIP
from handicap.sheets.table import Row, Table
from handicap.sheets.times import checked_elapsed, parse_elapsed, without_fraction
from handicap.sheets.units import HOURS_MINUTES, IN_FULL, MINUTES_SECONDS, UNITS

QUESTION = "elapsed"
SECONDS_IN = {"h": 3600, "min": 60, "s": 1}
IN_SIXTIETHS = {"h": HOURS_MINUTES, "min": MINUTES_SECONDS}
IN_DOUBT = "?"

_WORDED_PART = r"(\d{1,6}(?:[.,]\d{1,3})?) ?([a-z]+|['′\"″])\.?[ :]*"
_TWO_PARTS = re.compile(r"(\d{1,3})([:.,; -])([0-5]\d)(?:[.,](\d{1,3}))?", re.ASCII)
_NUMBER = re.compile(r"\d{1,7}(?:[.,]\d{1,12})?", re.ASCII)
_MARKS = {"m": "min", "'": "min", "′": "min", '"': "s", "″": "s"}

Readings = dict[str, Decimal]  # seconds, by form


def form_name(form: str) -> Message:
    return {
        IN_FULL: say("hours, minutes and seconds"),
        MINUTES_SECONDS: say("minutes and seconds"),
        HOURS_MINUTES: say("hours and minutes"),
        "s": say("seconds"),
        "min": say("minutes"),
        "h": say("hours"),
    }[form]


@lru_cache(maxsize=4096)
def readings(text: str) -> Readings:
    if (worded := _worded(text.lower())) is not None:
        return {IN_FULL: worded}
    found: Readings = {}
    whole, fraction = without_fraction(text)
    parts = _TWO_PARTS.fullmatch(text)
    if parts and not (parts[4] and text[parts.end(3)] == parts[2]):
        short = int(parts[1]) * 60 + int(parts[3])
        found = {MINUTES_SECONDS: short + Decimal(f"0.{parts[4] or 0}")}
        found |= {} if parts[4] else {HOURS_MINUTES: Decimal(short * 60)}
        if parts[4] and len(parts[4]) != 2:  # a stopwatch's tenths
            return {IN_FULL: found[MINUTES_SECONDS]}
    with suppress(InputError):
        found[IN_FULL] = parse_elapsed(whole) + fraction
    if _NUMBER.fullmatch(text) and not (IN_FULL in found and not text.isdigit()):
        number = Decimal(text.replace(",", "."))
        found |= {unit: number * seconds for unit, seconds in SECONDS_IN.items()}
        if text.isdigit() and len(text) in (3, 4) and int(text[-2:]) < 60:
            found = readings(f"{text[:-2]}:{text[-2:]}") | found
    return found


def _worded(text: str) -> Decimal | None:
    """Of "1u05m30s", "28 min 51 sec", "3930 s" or 28'51". The last unit may be left out."""
    found = re.fullmatch(
        rf"(?:{_WORDED_PART}){{1,3}}(?P<last>[0-5]\d(?:[.,]\d{{1,3}})?)?", text[:40], re.ASCII
    )
    if not found:
        return None
    parts = [
        (number, _MARKS.get(unit) or UNITS.get(unit, "")) for number, unit in re.findall(_WORDED_PART, text)
    ]
    if found["last"]:
        parts.append((found["last"], {"h": "min", "min": "s"}.get(parts[-1][1], "")))
    units = [unit for _number, unit in parts]
    if units != [unit for unit in SECONDS_IN if unit in units]:
        return None
    return sum((Decimal(number.replace(",", ".")) * SECONDS_IN[unit] for number, unit in parts), Decimal(0))


def elapsed_in(text: str, form: str) -> Decimal:
    found = readings(text)
    in_full = found.get(IN_FULL)
    if form == MINUTES_SECONDS and form not in found and in_full and _may_be_minutes(in_full):
        return in_full / 60
    form = form if form in found else IN_SIXTIETHS.get(form, form)
    seconds = found.get(form, found.get(MINUTES_SECONDS) if form == IN_FULL and in_full is None else in_full)
    return Decimal(parse_elapsed(text)) if seconds is None else seconds


def _may_be_minutes(seconds: Decimal) -> bool:
    """A spreadsheet takes a typed 58:12 for 58 hours and 12 minutes."""
    return seconds % 60 == 0 and seconds >= SHORTEST_S * 60


def settle_forms(table: Table, rows: Sequence[Row]) -> dict[Row, str]:
    """The form of each row's elapsed time. It is empty while that is an open question."""
    by_unit: dict[str, dict[Row, Readings]] = defaultdict(dict)
    for row in rows:
        by_unit[row.unit("elapsed")][row] = readings(row.text("elapsed"))
    forms: dict[Row, str] = {}
    for unit, known in by_unit.items():
        doubtful = {row: found for row, found in known.items() if found.keys() - {IN_FULL}}
        plain = {row: found[IN_FULL] for row, found in known.items() if found.keys() == {IN_FULL}}
        if unit:
            form = _as_headed(table, unit, doubtful)
        elif doubtful:
            form = _of_doubtful(table, doubtful, list(plain.values()))
        else:
            form = _of_plain(table, plain)
        forms |= {row: form or ("" if row in doubtful else IN_FULL) for row in known}
    return forms


def _as_headed(table: Table, unit: str, doubtful: Mapping[Row, Readings]) -> str:
    """Under "(uur)", 1.20 may be an hour and a fifth, or an hour and twenty minutes."""
    forms = [unit, IN_SIXTIETHS.get(unit, "")]
    broken = [row for row, found in doubtful.items() if not row.text("elapsed").isdigit() and unit in found]
    is_either = broken and all(form in doubtful[row] for row in broken for form in forms)
    return _ask(table, broken[0], forms, unit) if is_either else unit


def _of_plain(table: Table, plain: Mapping[Row, Decimal]) -> str:
    long = [row for row, seconds in plain.items() if seconds >= LONGEST_S]
    if long and all(_may_be_minutes(plain[row]) and "d" not in row.text("elapsed") for row in long):
        return _ask(table, long[0], [IN_FULL, MINUTES_SECONDS], IN_FULL)
    return IN_FULL


def _of_doubtful(table: Table, doubtful: Mapping[Row, Readings], plain: list[Decimal]) -> str:
    """Times in full in the same file can settle it: 58:12 beside 1:02:10."""
    first = next(iter(doubtful))
    forms = [form for form in _forms_of(doubtful) if _is_possible(form, doubtful)]
    fitting = [
        form for form in forms if plain and _agree([found[form] for found in doubtful.values()], plain)
    ]
    if IN_FULL in forms and _is_stopwatch(doubtful):
        return _ask(table, first, forms, MINUTES_SECONDS)
    if IN_FULL in forms:
        is_short = MINUTES_SECONDS in forms and doubtful[first][MINUTES_SECONDS] < SHORTEST_S
        is_settled = (
            len(forms) == 1 or is_short or IN_FULL in fitting or first.text("elapsed").startswith("0")
        )
        return IN_FULL if is_settled else _ask(table, first, forms, IN_FULL)
    if fitting == [MINUTES_SECONDS]:
        return MINUTES_SECONDS
    if not forms:  # they do not agree, so each is refused with its row
        return IN_DOUBT
    return _ask(table, first, forms, next((each[0] for each in (fitting, forms) if len(each) == 1), ""))


def _forms_of(doubtful: Mapping[Row, Readings]) -> list[str]:
    every = (IN_FULL, MINUTES_SECONDS, HOURS_MINUTES, *reversed(SECONDS_IN))
    return [form for form in every if all(form in found for found in doubtful.values())]


def _is_possible(form: str, doubtful: Mapping[Row, Readings]) -> bool:
    """Decimal hours and minutes are offered only where they give a race of some length."""
    usual_s = median_low(found[form] for found in doubtful.values())
    return form not in SECONDS_IN or SHORTEST_S <= usual_s <= LONGEST_S * (10 if form == "s" else 1)


def _is_stopwatch(doubtful: Mapping[Row, Readings]) -> bool:
    """58:12.00, where 1:05.30 is an hour, five minutes and thirty seconds."""
    return all(MINUTES_SECONDS in found and found[IN_FULL] >= LONGEST_S for found in doubtful.values())


def _agree(times: Sequence[Decimal], others: Sequence[Decimal]) -> bool:
    return max(median_low(times), median_low(others)) < SURELY_A_SLIP * min(
        median_low(times), median_low(others)
    )


def _ask(table: Table, row: Row, forms: list[str], usual: str) -> str:
    text, label = row.text("elapsed"), row.origin.columns["elapsed"].label
    options = [
        (
            form,
            say(
                "%(form)s (%(time)s)",
                form=form_name(form),
                time=written_duration(int(elapsed_in(text, form))),
            ),
        )
        for form in forms
    ]
    form = table.ask(QUESTION, say('What is "%(text)s"?', text=text), options, usual)
    option = " or ".join(f'--column "{label}=elapsed ({other})"' for other in forms if other != form)
    if not form:
        message = say(
            '"%(text)s" could be %(forms)s. Say which, once for the whole column.',
            text=text,
            forms=reduce(_either, map(form_name, forms)),
        )
        table.refuse(row.problem(message, "elapsed", option))
    elif QUESTION not in table.choices.answers:
        message = say(
            '"%(text)s" is read as %(form)s, and so is the rest of this column.',
            text=text,
            form=dict(options)[form],
        )
        table.warn(message, row, "elapsed", option and f"{option} if that is wrong")
    return form


def _either(one: Message, other: Message) -> Message:
    return say("%(one)s, or %(other)s", one=one, other=other)


def whole_seconds(seconds: Decimal) -> int:
    return checked_elapsed(int(round_half_up(seconds)))
