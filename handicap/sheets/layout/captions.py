"""What a line above a table, or the name of a sheet, says: a race, a date, a class, a start."""

import re
from contextlib import suppress
from itertools import takewhile

from handicap.messages import InputError
from handicap.sheets.times import WEEKDAY, parse_date

LABEL = "label"  # the other words, which may name a class or a race
MOST_LABEL_WORDS = 4
LONGEST_CAPTION = 300

_MONTH = r"(?:jan|feb|ma[ar]|mrt|apr|mei|may|ju[nl]|aug|sep|o[ck]t|nov|dec)[a-z]{0,6}\.?"
RACE = re.compile(
    r"\b(?:(?:race|wedstrijd|wedstr|manche|heat|r|w)[ .:#-]*(?:(?:nr|no|nummer)[ .:]*)?"
    r"(?P<number>\d{1,3})(?![\d/]|[-.:]\d| (?:" + _MONTH + r")\b)"
    r"|(?P<ordinal>\d{1,3})(?:e|de|ste|st|nd|rd|th) (?:race|wedstrijd|manche))\b",
    re.IGNORECASE | re.ASCII,
)
DATE = re.compile(
    rf"\b(?:(?:datum|date):? )?(?P<day>(?:{WEEKDAY})?"
    r"(?:\d{4}-\d\d?-\d\d?(?: 00:00:00)?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?[-/]\d\d?(?:[-/]\d\d)?"
    rf"|\d\d?[ -]{_MONTH}(?:[ -]\d{{4}})?))(?![\w:])",
    re.IGNORECASE | re.ASCII,
)
_START = re.compile(
    r"\b(?:start(?:tijd|sein| time)?|gestart)[: ]*(?P<of>(?!om |at )[a-z][\w ]{0,30}?[: ]+)??(?:om |at )?"
    r"(?P<time>\d\d?[:.]\d\d(?:[:.]\d\d)?(?: ?[ap]m)?)(?: uur)?",
    re.IGNORECASE | re.ASCII,
)
_OTHER_TIME = re.compile(r"\b\d\d?[:.][0-5]\d\b")
_TIME_LIMIT = re.compile(
    r"(?:limiet|limit|palaver|briefing|hoogwater|\bhw\b|\blw\b)\D{0,8}[\d:.]+", re.IGNORECASE
)
_FLEET_WORD = r"(?:klasse|class|fleet|vloot|(?:start)?groep|group|division|divisie)"
_FLEET = re.compile(
    rf"\b{_FLEET_WORD}: ?(?P<name>\w[\w /+-]*)|\b{_FLEET_WORD} \w[\w /+-]*|\b\w[\w -]*{_FLEET_WORD}\b",
    re.IGNORECASE,
)
_NO_LABEL = re.compile(r"^[*#(¹²³†]|\b(?:pagina|page|blz|vervolg|continued|n\.?b|let op)\b", re.IGNORECASE)
_SAYS_NOTHING = re.compile(r"\b(?:uitslag(?:en)?|results?|finishlijst)\b", re.IGNORECASE)
TOTAL = re.compile(r"(?:sub|eind)?tota+l|aantal|gemiddeld|average|count\b|som\b|sum\b", re.IGNORECASE)


def facts_in(text: str) -> dict[str, str]:
    """By column name, in the order of a programme: the day, the race, the class, its start.

    The start is empty where another time may be it, as in "Start 14:00, postponed to 14:15".
    """
    facts: dict[str, str] = {}
    if len(text) > LONGEST_CAPTION or _NO_LABEL.search(text) or TOTAL.match(text):
        return facts
    if start := _START.search(text):
        text = text.replace(start[0], f";{start['of'] or ''};")
    if day := DATE.search(text):
        with suppress(InputError):
            facts["date"], text = str(parse_date(day["day"])), text.replace(day[0], ";")
    if race := RACE.search(text):
        facts["race"], text = str(int(race["number"] or race["ordinal"])), text.replace(race[0], ";")
    text = _SAYS_NOTHING.sub(";", text).replace(" - ", ";")
    if (fleet := _FLEET.search(text)) and is_label(fleet[0]):
        facts["fleet"], text = (fleet["name"] or fleet[0]).strip(" -"), text.replace(fleet[0], ";")
    if start:
        facts["start"] = "" if _OTHER_TIME.search(_TIME_LIMIT.sub("", text)) else start["time"]
    if rest := " ".join(text.replace(";", " ").split()).strip(" ,:-–()"):
        facts[LABEL] = rest
    return facts


def is_label(text: str) -> bool:
    return len(text.split()) <= MOST_LABEL_WORDS


def is_fleet_name(text: str) -> bool:
    """As "A", "2" and "Class 1" are, and "Laser" need not be."""
    return len(text) <= 2 or bool(re.search(_FLEET_WORD, text, re.IGNORECASE))


def carried_on(before: dict[str, str], stated: dict[str, str]) -> dict[str, str]:
    """A new class keeps the race that was named above the last one, but not the start named below it."""
    classes = [name for name in before if name in ("fleet", LABEL)]
    replaced = {*(stated.keys() - {LABEL}), *(classes[-1:] if stated.keys() & {"fleet", LABEL} else ())}
    return dict(takewhile(lambda fact: fact[0] not in replaced, before.items())) | stated


def is_plain_title(text: str) -> bool:
    """It gives no time, and says nothing of how the figures below it are to be read."""
    return not re.search(
        r"\d[:.]\d\d|corr|bereken|second|minut|\b(?:ft|feet|voet|cm|mm|loa)\b|[,;].*[,;]", text, re.I
    )
