"""The small cases that the command line is checked on, through the upload pages."""

import re
import tomllib

import pytest

from measurement.models import Certificate
from races.models import Event, Fleet
from tests import OUTSIDE
from tests.builders import Regatta
from tests.forms import confirm, import_file, preview, submit
from tests.importing import BOATS, SAILWAVE, entries_of, finishes_of
from tests.reading import page_text

FOLDER = OUTSIDE / "data/cases"
CASES = tomllib.loads((FOLDER / "files.toml").read_text())["case"] if FOLDER.exists() else []

pytestmark = [
    pytest.mark.shared,
    pytest.mark.skipif(not CASES, reason="the outside data in ../shared is absent"),
]


def remarks(shown):
    """Only the page's notices, since its lists of choices name every column."""
    return " ".join(re.findall(r'(?s)<div class="notice.*?</div>', shown.content.decode())).replace(
        "&quot;", '"'
    )


def rated(staff, content):
    shown = preview(staff, BOATS, content)
    confirm(staff, shown)
    if "Refused" not in page_text(shown):
        submit(staff, "/certificates/issue/")
    return remarks(shown), {c.sail_number: {"tcf": float(c.tcf)} for c in Certificate.objects.all()}


def scored(admin, staff, content, options):
    regatta = Regatta.of(admin, {})
    if options.get("--system") == "py":
        Fleet.objects.update(system=Fleet.System.PORTSMOUTH)
    heading, _sign, name = options.get("--column", "").partition("=")
    chosen = {f"column:{heading}": name} if heading else {}
    import_file(staff, entries_of(regatta), content, **chosen)
    shown = preview(staff, finishes_of(regatta), content, start=options.get("--start", ""), **chosen)
    confirm(staff, shown)
    return remarks(shown), figures(regatta)


def figures(regatta):
    found = {}
    for index in range(regatta.event.fleets.count()):
        fleet = regatta.scored(index)
        for standing in fleet.score.standings:
            results = [score.results[standing.entry] for _sheet, score in fleet.races().values()]
            found[fleet.fleet.boats[standing.entry].sail_number] = {
                "rank": standing.rank,
                "net": standing.net,
                "points": [result.points for result in results],
                "corrected_s": [result.corrected_s for result in results],
            }
    return found


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_case_gives_the_same_answer_through_the_pages(admin, staff, case):
    content = (FOLDER / case["file"]).read_bytes() if "file" in case else case["text"].encode()
    options = case.get("options", [])
    if case.get("run") == "rate":
        said, boats = rated(staff, content)
    elif case.get("file", "").endswith(".blw"):
        said = page_text(import_file(staff, SAILWAVE, content))
        boats = figures(Regatta(admin, Event.objects.get()))
    else:
        said, boats = scored(admin, staff, content, dict(zip(options[::2], options[1::2], strict=True)))
    assert re.search(case.get("says", ""), said, re.IGNORECASE), said
    right = case.get("right", {})
    assert {sail: {name: boats[sail][name] for name in right[sail]} for sail in right} == right, said
