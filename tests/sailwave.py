"""A made-up Sailwave series: three boats on a time factor, two of them also scored on Portsmouth numbers."""

import csv
import io

CODES = {
    "DNC": "Boats in series +|1|Yes",
    "DNF": "Boats in race +|1|Yes",
    "RAF": "Score like|DNF|Yes",
    "DGM": "Score like|DNF|No",
    "RDG": "Set points by hand||Yes",
    "TALLY": "Fixed penalty|0.5|Yes",
}
SYSTEMS = {
    "1": {
        "name": "Appendix A",
        "parent": "0",
        "field": "Fleet",
        "ratingsystem": "TCF",
        "discardlist": "0,0,1",
        "rrs2025": "Yes",
    },
    "2": {
        "parent": "1",
        "field": "Fleet",
        "value": "Yardstick",
        "ratingsystem": "PY",
        "discardlist": "0",
        "followdiscards": "0",
        "followcodes": "1",
    },
}
COMPETITORS = {
    "10": {"sailno": "VB 1", "boat": "Één", "fleet": "Main", "rating": "1.000", "nett": "2.5", "rank": "1"},
    "11": {"sailno": "VB 2", "boat": "Twee", "fleet": "Main", "rating": "0.900", "nett": "3", "rank": "2"},
    "12": {"sailno": "VB 3", "boat": "Drie", "fleet": "Main", "rating": "0.800", "nett": "5", "rank": "3"},
    "13": {"sailno": "VB 1", "boat": "Één", "fleet": "Yardstick", "rating": "1000", "alias": "10"},
    "14": {"sailno": "VB 2", "boat": "Twee", "fleet": "Yardstick", "rating": "1200", "alias": "11"},
    "15": {"sailno": "VB 9", "boat": "Gone", "fleet": "Main", "exclude": "1"},
}
RACES = {"7": ("1", "May 6th"), "5": ("2", "13-05-25"), "6": ("3", "20 mei")}


def timed(finish, **more):
    return {"rrestyp": "4", "rft": finish, **more}


# Main: VB 1 has (2), 1.5, 1. VB 2 has 1, 2, (4). VB 3 has (3), 3, 2.
RESULTS = {
    ("10", "7"): timed("20.00.00", rst="190000", rcor="1.00.00"),
    ("11", "7"): timed(
        "20.05.00", rcod="DNC"
    ),  # 3900 × 0.9 = 3510, from the fleet's start; the code is stale
    ("12", "7"): timed(
        "20:15:00", rst="190500", rrat="0.950"
    ),  # her own start and rating: 4200 × 0.95 = 3990
    ("10", "5"): {"rrestyp": "3", "rcod": "TALLY", "rele": "50:00"},
    ("11", "5"): {"rrestyp": "2", "rele": "1:00:00"},
    ("12", "5"): {"rrestyp": "3", "rcod": "RDG", "rpts": "3"},
    ("10", "6"): {"rrestyp": "1", "rrecpos": "1"},
    ("11", "6"): {"rrestyp": "0"},
    ("12", "6"): {"rrestyp": "1", "rrecpos": "2"},
}


def blw(systems=None, competitors=None, results=None, codes=None, more=()):
    """The arguments replace single fields. `more` are rows of the file."""

    def merged(base, changes):
        return {key: fields | (changes or {}).get(key, {}) for key, fields in base.items()}.items()

    rows = [
        ("serversion", "2.38.02", "", ""),
        ("serevent", "Made-up series 2025", "", ""),
        ("serscoringhandle", "1", "", ""),
    ]
    rows += [
        (f"scr{key}", value, handle, "")
        for handle, fields in merged(SYSTEMS, systems)
        for key, value in fields.items()
    ]
    rows += [
        ("scrcode", f"{code}|{method}|Yes{'|' * 10}1||", "", "")
        for code, method in (CODES | (codes or {})).items()
    ]
    rows += [
        (f"comp{key}", value, handle, "")
        for handle, fields in merged(COMPETITORS, competitors)
        for key, value in fields.items()
    ]
    for handle, (rank, day) in RACES.items():
        rows += [
            ("racerank", rank, "", handle),
            ("racedate", day, "", handle),
            ("racesailed", "1", "", handle),
        ]
        rows += [("racestart", "|19.00.00|Finish time|Start 1", "", handle)]
    rows += [
        (key, value, *where) for where, fields in merged(RESULTS, results) for key, value in fields.items()
    ]
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([*rows, *more])
    return text.getvalue().encode("cp1252")
