"""Comparing names as people type them."""

import re
import unicodedata
from functools import lru_cache

_WORD = re.compile(r"[^\W_]+")


def folded(text: str) -> str:
    """Lower case, without accents, with one space between words: "Skûtsje!" gives "skutsje"."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(_WORD.findall(text.casefold()))


@lru_cache(maxsize=1024)  # a file repeats the same few types and answers
def squeezed(text: str) -> str:
    return folded(text).replace(" ", "")


def natural_key(text: str) -> str:
    """Sorts "VB 9" before "VB 10"."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(8), squeezed(text))
