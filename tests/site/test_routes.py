"""Every route, as every kind of visitor."""

import io
import re
import zipfile

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from handicap.club.models import Club
from handicap.club.setup.operations import change_club
from handicap.site.server.shared_pages import is_shared
from measurement.boats.operations import save_boat
from races.common.chosen_boat import COOKIE as MY_BOAT
from races.models import Event, Finish
from tests.builders import Regatta
from tests.built_once import built_once
from tests.paths import MARKUP, every_path, routes
from tests.reading import page_text, pdf_text

PRIVATE = {"owner_email": "secret@example.org", "owner_phone": "0600secret", "notes": "A secret note"}

# Written out, so that it can disagree with the views.
MEASURER_ONLY = (
    r"measurement-|certificate-(issue|preview|renew|withdraw)|renew-fleet"
    r"|register-|speed-|study|rule-(new|edit|remove|own|sizes|reissue)"
)
COMMITTEE_ONLY = (
    r"event-(?!pdf|version|screen|.*-table|web|competitors|calendar|prizes$|prizes-pdf"
    r"|join|notices$|poster|by-mail)|request-|case|notice-(edit|withdraw|remove)"
    r"|championship-(new|edit|remove|publish|prizes-(edit|new))|prize-|trophy-"
    r"|race-(?!pdf|version|table|ask|times-to-beat)|attempt-|fleet-|entry-|finish|line-(open|pass)|rescore"
)
ADMINISTRATOR_ONLY = r"club$|club-(backup|mail)|people|person-|audit|rule-adopt|boat-(merge|erase)"
ANY_ROLE = r"password|first-steps|job|import-|token|boat-(new|edit|remove)|declared-"
PRIVATE_LINKS = r"own-(entry|case)|by-mail-confirm|mail-stop"

pytestmark = pytest.mark.usefixtures("outbox")  # some pages are there only with mail


def allowed(name):
    for pattern, roles in (
        (MEASURER_ONLY, {"admin", "measurer"}),
        (COMMITTEE_ONLY, {"admin", "committee"}),
        (ADMINISTRATOR_ONLY, {"admin"}),
        (ANY_ROLE, {"admin", "measurer", "committee"}),
    ):
        if re.match(pattern, name):
            return roles
    return None


@built_once
def paths(admin):
    """On a club where every name holds markup."""
    club = Club.current()
    club.name = MARKUP
    change_club(admin, club)
    regatta = Regatta.of(admin, {"A 1": "1.004", "A 2": "0.784"}, fleet=MARKUP)
    Event.objects.update(name=MARKUP, venue=MARKUP, description=MARKUP)
    entry = regatta.entry("A 1")
    for name, value in (PRIVATE | {"name": MARKUP}).items():
        setattr(entry.boat, name, value)
    save_boat(admin, entry.boat)
    race = regatta.sail({"A 1": "15:30:00", "A 2": "15:10:00"}, name=MARKUP)
    regatta.publish(race)
    return every_path(admin, race)


def test_every_route_declares_who_may_use_it():
    def declares(view):
        return hasattr(view, "permission") or hasattr(getattr(view, "cls", None), "writes")

    assert [route.name for route in routes() if not declares(route.callback)] == []


@pytest.mark.parametrize("role", ["anonymous", "measurer", "committee", "admin"])
def test_each_role_reaches_its_own_pages_and_no_others(paths, client, request, role):
    if role != "anonymous":
        client.force_login(request.getfixturevalue(role))
    wrong = {}
    for name, path in paths.items():
        roles = allowed(name)
        if roles is None or role in roles:
            wanted = (
                (404,)
                if name in ("setup", "welcome", "logo", "race-pdf-starts", "event-sailwave-report")
                or (name == "job" and role != "admin")
                else (200, 405)
            )
            statuses = [client.get(path, follow=name in ("line-open", "api-root")).status_code]
        else:
            wanted = (302,) if role == "anonymous" else (403,)
            statuses = [client.get(path).status_code, client.post(path).status_code]
        if not set(statuses) <= set(wanted):
            wrong[name] = statuses
    assert wrong == {}


def test_an_empty_form_never_crashes(paths, staff):
    harmless = {name: path for name, path in paths.items() if not re.search("remove|logout|backup", name)}
    assert all(staff.post(path).status_code < 500 for path in harmless.values())


@pytest.mark.parametrize("language", ["nl", "en"])
def test_names_stay_text_on_every_page(paths, staff, language):
    pages = {name: staff.get(path, {"lang": language}) for name, path in paths.items()}
    pages = {name: page for name, page in pages.items() if "html" in page["Content-Type"] and page.content}
    assert [name for name, page in pages.items() if MARKUP in page.content.decode()] == []
    assert MARKUP in page_text(pages["race"])


def test_nothing_private_reaches_a_sailor(paths, client):
    workbooks = {
        f"{name} xlsx": path.replace(".csv", ".xlsx") for name, path in paths.items() if ".csv" in path
    }
    links = [path for name, path in paths.items() if re.match(PRIVATE_LINKS, name)]
    tokens = re.findall(r"[0-9a-f]{32}", " ".join(links))
    assert len(tokens) == len(links)
    client.cookies[MY_BOAT] = paths["boat"].split("/")[2]
    for name, path in (paths | workbooks).items():
        if path in links:
            continue
        content = client.get(path).content
        if content.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(content))
            content = b"".join(map(archive.read, archive.namelist()))
        text = pdf_text(content) if content.startswith(b"%PDF") else content.decode(errors="replace")
        assert not any(private in text for private in ("secret", *tokens)), name


def test_a_private_link_opens_only_with_its_token_and_is_kept_nowhere(paths, client):
    links = {name: path for name, path in paths.items() if re.match(PRIVATE_LINKS, name)}
    assert len(links) == 6
    for name, path in links.items():
        page, guessed = client.get(path), re.sub(r"[0-9a-f]{32}", "0" * 32, path)
        assert page.status_code == 200 and not is_shared(path), name
        assert "no-store" in page["Cache-Control"], name
        assert (page["X-Robots-Tag"], page["Referrer-Policy"]) == ("noindex", "same-origin"), name
        assert {client.get(guessed).status_code, client.post(guessed).status_code} == {404}, name


def test_an_event_that_is_not_public_does_not_exist_for_a_sailor(paths, client):
    Event.objects.update(is_public=False, name="A secret event")
    for name, path in paths.items():
        response = client.get(path)
        if re.match("event|race|championship|trophy|notice|case|request", name):
            assert response.status_code in (302, 404), name
        # Whoever lodged a protest can still read its decision.
        assert name == "own-case" or b"secret event" not in response.content, name
        assert re.match(PRIVATE_LINKS, name) or b"secret" not in response.content, name
    assert "no published results" in page_text(client.get(paths["boat"]))


def test_a_number_that_no_database_can_hold_is_not_found(paths, staff):
    numbered = {re.sub(r"(?<=/)\d+(?=/)", "9" * 30, path) for name, path in paths.items() if name != "line"}
    assert {staff.get(path).status_code for path in numbered if "9" * 30 in path} == {404, 405}


def test_no_page_asks_the_database_more_often_for_more_boats(admin, staff):
    def queries(boats):
        regatta = Regatta.of(admin, {f"N{boats} {number}": "1.004" for number in range(boats)})
        race = regatta.sail({f"N{boats} {number}": f"15:{number:02}:00" for number in range(boats)})
        regatta.publish(race)
        regatta.sail({f"N{boats} {number}": f"15:{number:02}:00" for number in range(boats - 1)})
        counts = {}
        for name, path in every_path(admin, race).items():
            with CaptureQueriesContext(connection) as asked:
                staff.get(path)
            counts[name] = len(asked)
        return counts

    queries(2)  # an empty list skips its prefetches
    few, many = queries(3), queries(12)
    assert {name: (few[name], many[name]) for name in few if many[name] > few[name]} == {}


def test_an_events_finishes_are_not_found_by_reading_those_of_every_event(db):
    assert "void_in_id=" not in Finish.objects.filter(race__event=1).order_by("entry_id").explain()
