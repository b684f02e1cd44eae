"""What a cell holds beside, or instead of, a plain value: a dash, a ditto, an error, a footnote, a code."""

import re
from decimal import Decimal
from functools import lru_cache

from handicap.scoring.codes import Code, find_code
from handicap.sheets.grid import DITTO
from handicap.text import squeezed

BLANKS = frozenset({"", "-", "--", "---", "–", "—", "n/a", "na", "n.v.t.", "nvt", "null", "nan"})
DITTO_MARKS = frozenset({DITTO, '"', '""', "''", "„", "”", "“", ",,", '-"-'})
DITTO_WORDS = frozenset({"idem", "id.", "ditto", "dito", "do."})
FINISHED = frozenset({"ok", "fin", "finished", "gefinisht"})
CODES_IN_WORDS = {
    **dict.fromkeys(("dq", "disq", "gediskwalificeerd", "disqualified"), Code.DSQ),
    **dict.fromkeys(("rtd", "retd", "retired", "opgegeven", "opgave"), Code.RET),
    **dict.fromkeys(("nietgestart", "didnotstart"), Code.DNS),
    **dict.fromkeys(("tevroeggestart", "valsestart"), Code.OCS),
    **dict.fromkeys(("nietgefinisht", "didnotfinish"), Code.DNF),
    **dict.fromkeys(("nietverschenen", "afwezig", "didnotcome", "didnotcompete"), Code.DNC),
    **dict.fromkeys(("duty", "dienst", "comitedienst"), Code.OOD),
}

# In Excel, in English and Dutch, and in LibreOffice. A row of hashes is a value that did not fit.
_ERROR = re.compile(r"#[A-Z/0_]+[!?]|#N/[AB]|#{3,}|(?:Err|Fout):\d{3}", re.IGNORECASE)
_FOOTNOTE = re.compile(r"\s*(?:\(?[*†‡]+\)?|(?<![mMt])[¹²³⁴⁵⁶⁷⁸⁹]\)?)$")
_BESIDE = re.compile(
    r"[(\[]?(?P<before>[^\W\d][^\d()\[\]]*?)?[ /:;,-]*[(\[]?(?P<value>\d[\d:.,]*)[)\]]?"
    r"[ /:;,-]*[(\[]?(?P<after>[^\W\d][^\d()\[\]]*)?[)\]]{0,2}"
)
_PLACE = re.compile(r"[=t]?(\d{1,6}(?:[.,]\d{1,3})?) ?(?:[.=t]|e|de|ste|st|nd|rd|th)?", re.IGNORECASE)


def is_error(text: str) -> bool:
    return bool(_ERROR.fullmatch(text))


def without_footnote(text: str) -> str:
    return (text[-1:] in "*†‡)¹²³⁴⁵⁶⁷⁸⁹" and len(text) < 200 and _FOOTNOTE.sub("", text)) or text


def code_in(text: str) -> Code | None:
    return find_code(text.strip("()[]")) or CODES_IN_WORDS.get(squeezed(text))


@lru_cache(maxsize=4096)
def split_code(text: str) -> tuple[str, Code | None]:
    """The rest of "2 (DSQ)", "DNF/12" or "15:20:05 RET", and the code."""
    if len(text) > 40 or not any(map(str.isalpha, text)):
        return text, None
    if code := code_in(text):
        return "", code
    found = _BESIDE.fullmatch(text)
    if found and not (found["before"] and found["after"]):
        code = code_in(found["before"] or found["after"] or "")
    return (found["value"], code) if found and code else (text, None)


def without_discard(text: str) -> str:
    """Standings mark a discarded score as (5), [5] or -5."""
    is_bracketed = text[:1] in ("(", "[") and text[-1] in ")]"
    return text[1:-1].strip() if is_bracketed else text.strip("-− ")


def place_in(text: str) -> Decimal | None:
    """Of "2", "2e", "2nd", "=2", or "2,5" for a tie."""
    found = _PLACE.fullmatch(text)
    return Decimal(found[1].replace(",", ".")) if found else None


def is_zero(text: str) -> bool:
    """What a formula, or another program, gives a boat without a time."""
    return not text.strip("0:., ")
