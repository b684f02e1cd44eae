"""Comparing names as people type them."""

import re
import unicodedata
from functools import lru_cache

_WORD = re.compile(r"[^\W_]+")
_SIGNS = str.maketrans({"<": "under", "≤": "under", ">": "over", "≥": "over", "+": "plus"})
ANSWERS = {
    **dict.fromkeys(("yes", "y", "ja", "j", "true", "waar", "1", "x"), True),
    **dict.fromkeys(("no", "n", "nee", "false", "onwaar", "0"), False),
}


class InLanguages:
    """A value in a message that has its own words in each language."""

    def in_language(self, language: str) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return self.in_language("en")


def folded(text: str) -> str:
    """Lower case, without accents, with one space between words: "Skûtsje!" gives "skutsje"."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(_WORD.findall(text.casefold()))


@lru_cache(maxsize=1024)  # a file repeats the same few types and answers
def squeezed(text: str) -> str:
    return folded(text).replace(" ", "")


def fleet_key(name: str) -> str:
    """Only a sign may tell two fleets apart, as in "< 9 m" and "> 9 m"."""
    return squeezed(name.translate(_SIGNS))


def natural_key(text: str) -> str:
    """Sorts "VB 9" before "VB 10"."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(8), squeezed(text))
