"""Each sailor's own pages, beside the page that they all share."""

import asyncio
import threading

from handicap.site.server import application as server
from handicap.site.server import shared_pages
from tests.site.test_server import Counter, ask


def test_the_page_that_a_crowd_reads_is_not_pushed_out_by_many_others(monkeypatch):
    monkeypatch.setattr(shared_pages, "FRESH_S", 1000)

    async def live_pages(application):
        seen = set()
        for pk in range(shared_pages.MOST_PAGES + 2):
            seen.add((await ask(application, "/races/1/", cookie=f"my_boat={pk}"))[2])
            await ask(application, f"/events/{pk}/")
        return seen

    assert len(asyncio.run(live_pages(shared_pages.SharedPages(Counter())))) == 1


def test_the_live_page_does_not_queue_behind_their_cards(monkeypatch):
    is_served = threading.Event()

    def django(environ, start_response):
        """A card is not ready until the live page has been served."""
        is_in_time = environ["PATH_INFO"] != "/my-boat/" or is_served.wait(2)
        start_response("200 OK" if is_in_time else "504 Gateway Timeout", [])
        return [b"page"]

    async def race_day(application):
        cards = asyncio.gather(*(ask(application, "/my-boat/") for _ in range(5)))
        await asyncio.sleep(0.01)
        await ask(application, "/races/1/")
        is_served.set()
        return [status for status, _headers, _body in await cards]

    monkeypatch.setattr(server, "django", django)
    assert asyncio.run(race_day(server.make_application())) == [200] * 5
