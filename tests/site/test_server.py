"""What stands before Django: pages that visitors share, and requests that arrive in parts."""

import asyncio
import gzip
import socket
import threading

import pytest
import uvicorn
from django.db import connections
from django.http import HttpResponse

from handicap.club.models import Club
from handicap.club.tokens.operations import make_token
from handicap.site.server import shared_pages, staff_first, whole_requests
from handicap.site.server.accepting import TirelessServer
from handicap.site.server.application import make_application
from handicap.site.server.shared_pages import SharedPages
from handicap.site.server.staff_first import StaffFirst
from handicap.site.server.whole_requests import WholeRequests
from races.line.passes import make_pass
from races.models import Event
from races.results import reuse
from tests.builders import Regatta

CHUNKED = {"transfer_encoding": "chunked"}
EMPTY = {"type": "http.request"}


async def ask(application, path, method="GET", events=(EMPTY,), **headers):
    """The status, headers and body."""
    sent, arriving = [], list(events)

    async def receive():
        return arriving.pop(0) if arriving else await asyncio.Future()

    async def send(event):
        sent.append(event)

    path, _, query = path.partition("?")
    scope = {"type": "http", "http_version": "1.1", "scheme": "http", "method": method, "path": path}
    scope["query_string"] = query.encode()
    scope["headers"] = [(k.replace("_", "-").encode(), v.encode()) for k, v in headers.items()]
    await application(scope, receive, send)
    return sent[0]["status"], dict(sent[0]["headers"]), b"".join(event["body"] for event in sent[1:])


@pytest.fixture
def visit(transactional_db, monkeypatch):
    monkeypatch.setattr(shared_pages, "FRESH_S", 1000)
    monkeypatch.setitem(connections.settings["default"], "CONN_MAX_AGE", 0)  # its threads outlive the test
    application = make_application()
    return lambda path, **headers: asyncio.run(ask(application, path, **headers))


def test_a_shared_page_is_reused_by_language_and_never_mixed_with_a_login(visit, admin, staff, monkeypatch):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "1.004"})
    race = regatta.sail({"A": "15:00:00"})
    path, login = race.get_absolute_url(), f"sessionid={staff.session.session_key}"
    assert b"The administrator" in visit(path, cookie=login)[2]
    _, headers, first = visit(path)
    etag = headers[b"etag"].decode()
    assert b"The administrator" not in first and b"1:00:14" in first

    regatta.finish(race, {"B": "16:00:00"})
    assert gzip.decompress(visit(path, accept_encoding="gzip")[2]) == first
    assert visit(path, if_none_match=etag)[0] == 304
    assert b"2:00:29" in visit(path, cookie=login)[2]
    assert b"Klassement" in visit(path, accept_language="nl-NL")[2]

    monkeypatch.setattr(shared_pages, "FRESH_S", 0)
    assert b"2:00:29" in visit(path, if_none_match=etag)[2]
    Event.objects.update(is_public=False)
    assert visit(path)[0] == 404
    monkeypatch.setattr(shared_pages, "FRESH_S", 1000)
    assert visit(path)[0] == 404


def test_what_only_the_committee_may_see_is_not_left_behind_for_a_sailor(visit, admin, staff):
    race = Regatta.of(admin, {"A": "1.004"}).sail({"A": "15:00:00"})
    Event.objects.update(live_results=False)
    for path in (race.get_absolute_url(), race.event.get_absolute_url()):
        assert b"Only the committee" in visit(path, cookie=f"sessionid={staff.session.session_key}")[2]
        assert b"Provisional" not in visit(path)[2]


def test_a_page_whose_address_names_her_language_is_shared_once_her_cookie_is_set(visit, admin):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "1.004"})
    race = regatta.sail({"A": "15:00:00"})
    path = race.get_absolute_url() + "?lang=nl"
    assert b"set-cookie" in visit(path)[1]
    first = visit(path, cookie="django_language=nl")[2]
    regatta.finish(race, {"B": "16:00:00"})
    assert visit(path, cookie="django_language=nl")[2] == first
    assert b"set-cookie" in visit(path, cookie="django_language=en")[1]


def test_a_name_that_the_server_does_not_know_as_its_own_is_refused_with_that_cause(visit, admin):
    status, _, page = visit("/", host="unknown.example")
    assert status == 400 and b"does not know as its own" in page


class Counter:
    """Stands in for Django, and answers with the number of the request and its body."""

    def __init__(self, headers=()):
        self.asked, self.headers = 0, list(headers)

    async def __call__(self, scope, receive, send):
        self.asked += 1
        body = b"%d" % self.asked + (await receive()).get("body", b"")
        await asyncio.sleep(0.01)
        await send({"type": "http.response.start", "status": 200, "headers": self.headers})
        await send({"type": "http.response.body", "body": body})


@pytest.mark.parametrize(
    ("path", "headers", "made"),
    [("/races/1/", [], 1), ("/races/1/", [(b"set-cookie", b"a=b")], 50), ("/races/1/finishes/", [], 50)],
)
def test_a_crowd_waits_for_one_making_of_a_page_that_may_be_shared(path, headers, made):
    async def crowd(application):
        return await asyncio.gather(*(ask(application, path) for _ in range(50)))

    assert len({body for _, _, body in asyncio.run(crowd(SharedPages(Counter(headers))))}) == made


def part(body, more=True):
    return {"type": "http.request", "body": body, "more_body": more}


@pytest.mark.parametrize(
    ("events", "headers", "status"),
    [
        ([part(b"finish=15:2"), {"type": "http.disconnect"}], {}, 400),
        ([part(b"finish=15:2")], {}, 408),
        ([], {"content_length": "21"}, 413),
        ([part(b"0123456789")] * 3, {}, 413),
    ],
)
def test_a_request_that_is_cut_off_or_too_large_never_reaches_a_view(monkeypatch, events, headers, status):
    monkeypatch.setattr(whole_requests, "SILENCE_S", 0.05)
    monkeypatch.setattr(whole_requests, "LARGEST_BYTES", 20)
    view = Counter()
    assert asyncio.run(ask(WholeRequests(view), "/", "POST", events, **headers or CHUNKED))[0] == status
    assert view.asked == 0


def test_a_request_in_parts_is_passed_on_whole():
    events = [part(b"finish=15:2"), part(b"0:05", more=False)]
    assert (
        asyncio.run(ask(WholeRequests(Counter()), "/", "POST", events, **CHUNKED))[2] == b"1finish=15:20:05"
    )


async def _posts_are_staff(scope):
    return scope["method"] == "POST"


@pytest.mark.parametrize(("longest_turn_s", "order"), [(60, ["POST", "GET"]), (0, ["GET", "POST"])])
def test_a_visitor_waits_for_the_staff_but_not_for_long(monkeypatch, longest_turn_s, order):
    monkeypatch.setattr(staff_first, "LONGEST_TURN_S", longest_turn_s)
    answered = []

    async def view(scope, receive, send):
        for _step in range(100 if scope["method"] == "POST" else 0):
            await asyncio.sleep(0)
        answered.append(scope["method"])

    async def both(application):
        await asyncio.gather(*(application({"method": m, "path": "/"}, None, None) for m in ("POST", "GET")))

    asyncio.run(both(StaffFirst(_posts_are_staff, view, view)))
    assert answered == order


def test_a_turn_lasts_until_the_last_of_the_staff_is_served(monkeypatch):
    monkeypatch.setattr(staff_first, "LONGEST_TURN_S", 60)
    answered = []

    async def view(scope, receive, send):
        for _step in range(scope["steps"]):
            await asyncio.sleep(0)
        answered.append(scope["steps"])

    async def three(application):
        asked = ("POST", 10), ("POST", 100), ("GET", 0)
        await asyncio.gather(
            *(application({"method": m, "path": "/", "steps": n}, None, None) for m, n in asked)
        )

    asyncio.run(three(StaffFirst(_posts_are_staff, view, view)))
    assert answered == [10, 100, 0]


@pytest.mark.parametrize(
    "sent", [{}, {"cookie": "sessionid=made-up"}, {"line_pass": "x", "authorization": "Bearer x"}]
)
@pytest.mark.parametrize(
    ("path", "maker", "turned_away"), [("standings.xlsx", "table_download", 9), ("", "render", 0)]
)
def test_visitors_that_fill_their_threads_hold_up_no_one_of_the_staff(
    visit, admin, staff, monkeypatch, sent, path, maker, turned_away
):
    regatta = Regatta.of(admin, {"A": "1.004"})
    race, application, freed = regatta.sail({"A": "15:00:00"}), make_application(), threading.Event()
    stuck = f"races.results.{'downloads' if path else 'views'}.{maker}"
    monkeypatch.setattr(stuck, lambda *arguments: freed.wait(60) and HttpResponse())
    login, token = f"sessionid={staff.session.session_key}", f"Bearer {make_token(admin, 'test')}"
    tap = [part(b'{"device": "A", "actions": []}', more=False)]
    line = {"line_pass": make_pass(admin, race.pk), **CHUNKED}

    async def race_day():
        paths = (f"/events/{race.event_id}/{path}?{number}" for number in range(60))
        crowd = [asyncio.create_task(ask(application, each, **sent)) for each in paths]
        await asyncio.sleep(0.3)
        try:
            async with asyncio.timeout(30):
                own = [
                    await ask(application, f"/races/{race.pk}/finishes/", cookie=login),
                    await ask(application, f"/races/{race.pk}/entries.pdf", cookie=login),
                    await ask(application, f"/races/{race.pk}/line/sync/", "POST", tap, **line),
                    await ask(application, "/api/v1/finishes/", authorization=token),
                    await ask(application, "/healthz"),
                ]
        finally:
            freed.set()
        return [status for status, *_ in own], [status for status, *_ in await asyncio.gather(*crowd)]

    own, visitors = asyncio.run(race_day())
    assert own == [200] * 5
    # One download is being made and fifty may wait.
    assert (visitors.count(503), visitors.count(200)) == (turned_away, 60 - turned_away)


def test_the_server_goes_on_listening_after_an_accept_that_fails():
    async def visit_after_a_failure(listener):
        loop, failures = asyncio.get_running_loop(), [ConnectionResetError()] * 2
        accept = loop.sock_accept

        async def fails_at_first(sock):
            if failures:
                raise failures.pop()
            return await accept(sock)

        loop.sock_accept = fails_at_first
        server = TirelessServer(
            uvicorn.Config(Counter(), interface="asgi3", lifespan="off", log_config=None), listener
        )
        serving = asyncio.create_task(server.serve())
        reader, writer = await asyncio.open_connection(*listener.getsockname())
        writer.write(b"GET / HTTP/1.0\r\n\r\n")
        answer = await asyncio.wait_for(reader.read(), 30)
        server.should_exit = True
        await serving
        return answer[:12], failures

    with socket.create_server(("127.0.0.1", 0)) as listener:
        assert asyncio.run(visit_after_a_failure(listener)) == (b"HTTP/1.1 200", [])


DOWNLOADS = "standings.xlsx", "standings.csv", "results.xlsx", "results.html", "standings.pdf"


def test_a_download_is_made_once_until_anything_in_it_changes(admin, client, monkeypatch):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784"})
    race = regatta.sail({"A": "15:00:00", "B": "15:10:00"})
    regatta.publish(race)
    made, keep = [], reuse._made.set
    monkeypatch.setattr(reuse._made, "set", lambda *kept: made.append(1) or keep(*kept))

    def newly_made(**query):
        made.clear()
        for name in DOWNLOADS:
            assert client.get(f"/events/{race.event_id}/{name}", query).status_code == 200
        return len(made)

    assert [newly_made(), newly_made(), newly_made(x=1), newly_made(lang="nl")] == [5, 0, 0, 5]
    regatta.finish(race, {"A": "15:05:00"})  # not yet published
    assert newly_made(lang="nl") == 0
    regatta.publish(reason="A slip")
    assert newly_made(lang="nl") == 5
    second = regatta.sail({"A": "15:00:00", "B": "DNF"})
    assert [newly_made(lang="nl"), newly_made(lang="nl")] == [5, 0]
    regatta.finish(second, {"B": "15:00:00"})
    assert newly_made(lang="nl") == 5
    Club.objects.update(name="Renamed")
    assert b"Renamed" in client.get(f"/events/{race.event_id}/results.html", {"lang": "nl"}).content
