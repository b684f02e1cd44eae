"""What a heading means. Each of its words is understood, or is handed back as spare."""

import re
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache

from handicap.sheets.columns import LESSER_SYNONYMS, Columns
from handicap.sheets.layout.captions import DATE, RACE
from handicap.sheets.units import TIME_UNITS, UNITS
from handicap.text import folded, squeezed

# Not yet known to be finish times, elapsed times or places.
TIME, RESULT = "time", "result"
TIMES = ("start", "finish", "elapsed", "corrected", "time_adjustment_s", TIME, RESULT)
PER_RACE = (*TIMES, "place", "points", "status", "rating", "date", "stated_points", "laps", "distance_nm")
LONGEST_HEADING = 200

_FILLERS = frozenset({"in", "de", "het", "the"})
# In brackets, or over a group of columns, these change nothing.
_HARMLESS = frozenset(
    {
        *(
            "dd",
            "mm",
            "jj",
            "jjjj",
            "yy",
            "yyyy",
            "ja",
            "nee",
            "j",
            "n",
            "yes",
            "no",
            "y",
            "of",
            "or",
            "open",
        ),
        *("nm", "zm", "mijl", "zeemijl"),
        *("aantal", "bladen", "nr", "verplicht", "optioneel", "required", "optional", "gemeten"),
        *("afmetingen", "maten", "hoofdmaten", "dimensions", "sizes", "gegevens", "details", "deelnemer"),
        *("schip", "boot", "boat", "tijd", "tijden", "time", "times", "kloktijd"),
        *("uitslag", "result", "results", "wedstrijden", "races", *map(str, range(1950, 2100))),
    }
)
_CORRECTED = re.compile(r"\b(?:gecorr|corrected|corr\b|gecor\b|berekend|calculated|gewogen)")
# Beside a column's name, these make it another column, or one that is not known.
_OTHERWISE = {
    "length_m": {
        r"loa|oa|alles|overall|over all|totaal|total": "loa_m",
        r"dek|deck|lod|romp|hull|lh|boegspriet|bowsprit|mast|giek|zwaard": "",
    },
    "beam_m": {r"waterlijn|waterline|bwl|wl": "waterline_beam_m", r"zwaard|zwaarden|vlak": ""},
    "sail_area_m2": {r"grootzeil|main|fok|kluiver|jib|halfwinder|spinnaker": ""},
    "rating": {r"oud|oude|vorig|vorige|old|previous|nieuw|nieuwe|new|next|achieved|gezeild|bcr": ""},
    "start": {r"nummer|number|nr|no|groep|group": ""},
    "finish": {r"plaats|positie|volgorde|place|position|order": "place", r"limiet|limit": ""},
    "elapsed": {r"ronde|lap|achterstand|behind": ""},
}


class Fit(IntEnum):
    """Of two columns that mean the same, the one with the lower fit is read."""

    CHOSEN = 0
    EXACT = 1
    QUALIFIED = 2
    LESSER = 3


@dataclass(frozen=True)
class Sense:
    name: str = ""
    unit: str = ""
    race: str = ""  # in a table with columns per race
    fit: Fit = Fit.EXACT
    spare: str = ""


class Vocabulary:
    def __init__(self, columns: Columns) -> None:
        self.columns, self.has_races = columns, "finish" in columns
        lesser = {
            name: words
            for name, words in LESSER_SYNONYMS.items()
            if name in columns or (name == TIME and self.has_races)
        }
        self._senses = {
            squeezed(word): Sense(name, fit=fit)
            for fit, known in ((Fit.LESSER, lesser), (Fit.EXACT, columns))
            for name, others in known.items()
            for word in (name, *others)
        }
        self.sense = lru_cache(maxsize=4096)(self._sense)

    def spellings(self, name: str) -> list[str]:
        return [spelling for spelling, sense in self._senses.items() if sense.name == name]

    def stacked(self, parts: list[str]) -> Sense:
        """Of a heading over several rows, from the top: "Gezeilde / tijd", or "Afmetingen / Lengte / m"."""
        if len(parts) < 2:
            return self.sense("".join(parts))
        orders = [[part, *parts[:i], *parts[i + 1 :]] for i, part in reversed(list(enumerate(parts)))]
        texts = [" ".join(parts), *(f"{first} ({') ('.join(rest)})" for first, *rest in orders)]
        senses = [sense for text in texts if (sense := self.sense(text)).name]
        return min(senses, key=lambda sense: (bool(sense.spare), sense.name == TIME), default=Sense())

    def _sense(self, written: str) -> Sense:
        text, race = written[:LONGEST_HEADING], ""
        if self.has_races and squeezed(text) not in self._senses:
            text, race = _without_race(text)
        if race and not squeezed(text):
            return Sense(RESULT, race=race)
        sense = self._of_words(text)
        if sense.unit in ("m", "mm") and sense.name in TIMES:
            sense = replace(sense, unit="min")
        if race:
            return replace(sense, race=race) if sense.name in PER_RACE else Sense()
        return sense

    def _of_words(self, text: str) -> Sense:
        phrases = [_without_unit(folded(part).split()) for part in re.split(r"[()\[\]]", text)]
        unit = next((unit for _words, unit in reversed(phrases) if unit), "")
        if exact := self._senses.get(squeezed(text)):
            return replace(exact, unit=unit if phrases[0][0] else "")
        first, *others = [" ".join(words) for words, _unit in phrases]
        others, whole = list(filter(None, others)), " ".join([first, *others])
        if self.has_races and _CORRECTED.search(whole):
            is_other = any(
                self._senses.get(word, Sense()).name in ("rating", "place") for word in whole.split()
            )
            return Sense() if is_other else Sense("corrected", unit, fit=Fit.LESSER)
        if self.has_races and not whole and unit in (*TIME_UNITS, "m", "mm"):
            return Sense(TIME, unit, fit=Fit.LESSER)
        if sense := self._senses.get(squeezed(whole)):
            return replace(sense, unit=unit, fit=max(sense.fit, Fit.QUALIFIED))
        return self._qualified(first, others, unit)

    def _qualified(self, first: str, others: list[str], unit: str) -> Sense:
        """A known name, with more words in brackets or a year after it."""
        sense = self._senses.get(squeezed(first))
        if sense is None and (bare := self._senses.get(squeezed(re.sub(r" (?:19|20)\d\d$", "", first)))):
            sense = replace(bare, fit=Fit.LESSER)
        if sense is None and "/" not in first and len(words := first.split()) == 2:
            return self._pair(words, others, unit)
        if sense is None:
            return Sense()
        spare = []
        for phrase in others:
            if (name := self._made_other(sense.name, phrase)) is not None:
                return Sense(name, unit, fit=Fit.LESSER) if name in self.columns else Sense()
            named = self._senses.get(squeezed(phrase), Sense()).name
            if sense.name == TIME and named in TIMES:
                sense = replace(sense, name=named)
            elif named != sense.name and not _HARMLESS.issuperset(phrase.split()):
                spare.append(phrase)
        return Sense(sense.name, unit, fit=max(sense.fit, Fit.QUALIFIED), spare=", ".join(spare))

    def _pair(self, words: list[str], others: list[str], unit: str) -> Sense:
        """Two words for one thing, as in "Lengte LWL", or a name and what changes it, as in "Lengte LOA"."""
        if squeezed(words[0]) not in self._senses:
            return Sense()
        sense = self._qualified(words[0], [words[1], *others], unit)
        return Sense() if sense.spare or not sense.name else replace(sense, fit=Fit.LESSER)

    def _made_other(self, name: str, phrase: str) -> str | None:
        changes = _OTHERWISE.get(name, {}).items()
        return next((other for words, other in changes if re.search(rf"\b(?:{words})\b", phrase)), None)


def _without_unit(words: list[str]) -> tuple[list[str], str]:
    for count in range(min(3, len(words)), 0, -1):
        # The "m m" of "length_m" over a row of units is no millimetre.
        if len(set(words[-count:])) == count and (unit := UNITS.get("".join(words[-count:]))):
            return [word for word in words[:-count] if word not in _FILLERS], unit
    return [word for word in words if word not in _FILLERS], ""


def _without_race(text: str) -> tuple[str, str]:
    """The race in "R1", "Finish race 2", "Tijd 3", "4" or "2 mei"."""
    if found := RACE.search(text):
        rest, race = RACE.sub("", text, 1), str(int(found["number"] or found["ordinal"]))
        return DATE.sub("", rest), race
    if found := DATE.search(text):
        return DATE.sub("", text, 1), found[0].strip()
    if found := re.fullmatch(r"(\D*?)(?: *([1-9]\d{0,2})| *\(([1-9]\d{0,2})\))", text):
        return found[1], found[2] or found[3]
    return text, ""
