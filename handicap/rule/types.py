"""The names that owners give to the types of the rule."""

import re
from functools import lru_cache

from handicap.text import squeezed

# Other spellings and kinds of a type, by the name that the rule of 1963 has for it.
KINDS = {
    "rond jacht": "rondjachten rondejachten rondbodem",
    "boeier": "boeijer boeyer boeierke",
    "Fries jacht": "frieschjacht friesejacht friesejachten",
    "tjotter": "tsjotter",
    "schouw": "skou skouw gwsschouw",
    "grundel": "grundeltje",
    "vissersschip": "visserschip vissersschepen visserman vissermanschip",
    "botter": "kwak",
    "lemsteraak": "lemmeraak lemsteraken lemmeraken lemsteraek lemsterjacht lemmerjacht lemmsteraak",
    "hoogaars": "hoogaarts hoogaarzen hoogaers",
    "schokker": "",
    "bol": "bolle bolletje bollen",
    "tjalk": "paviljoentjalk hektjalk boltjalk zeetjalk koftjalk dektjalk roeftjalk beurttjalk tjalkje",
    "skûtsje": "skutje skuutsje skoetsje",
    "Staverse jol": "staverschejol stavorsejol stavorensejol stavorenjol staversejollen staverjol",
}
# Where she was built, of what, or how she is fitted out. None of these puts her in another group.
_QUALIFIER = (
    "(?:fries|groninger|gronings|zeeuws|holland|vollenhove?n?s?|vollenhover|enkhuizer|wieringer|workumer|marker"
    "|volendammer|spakenburger|huizer|urker|kamper|elburger|harderwijker|bunschoter|zuidwal|oostwal|zuiderzee"
    "|noordzee|aalsmeerder|arnemuider|arnemuid|tholen|kinderdijk|vreedenburgh|ijssel|overijssel|stalen|ijzeren"
    "|houten|staal|ijzer|hout|eiken|polyester|lemster|open|kajuit|jacht|visserman|vissers|wedstrijd|klein|grote)(?:sche|che|se|e)?"
)
_NAMES = {squeezed(word): name for name, words in KINDS.items() for word in (name, *words.split())}
_KIND = re.compile(rf"(?:{_QUALIFIER}){{0,3}}?({'|'.join(_NAMES)})(?:jacht|s|en)?(?:{_QUALIFIER}|metkajuit)?")
# The paper does not place these, and they lie between its groups. A club decides, also for any other
# name that ends in a type, such as "zeegrundel".
_JUDGEMENT = re.compile(
    "schouw|punter|klipper|aak|hengst|blazer|pluut|bons|praam|westlander|jol|platbodem|steilsteven|zomp"
    f"|(?:{'|'.join(_NAMES)})$"
)


@lru_cache(maxsize=1024)
def kind_of(written: str) -> str:
    """Of "Vollenhovense bol" it is "bol". Empty if the name is not known."""
    found = _KIND.fullmatch(squeezed(written[:100]))
    return _NAMES[found[1]] if found else ""


def is_a_judgement(written: str) -> bool:
    return bool(_JUDGEMENT.search(squeezed(written)))
