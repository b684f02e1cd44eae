"""Every page, at 360 px: axe finds no serious fault, nothing is too wide, and buttons are large."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe

from handicap.club.models import User
from handicap.site.demo import build_demo, demo_logins
from races.models import Race
from tests.paths import every_path

pytestmark = pytest.mark.browser

SMALL_TARGETS = """[...document.querySelectorAll("button, .button, select, summary, nav a, input[type=text]")]
    .filter((target) => target.offsetParent && target.getBoundingClientRect().height < 47.5)
    .map((target) => target.outerHTML.slice(0, 80))"""


AXE = Axe().axe_script
# Only this comes back from the page: axe's whole report takes long to hand over.
SERIOUS = """axe.run({ resultTypes: ["violations"] }).then(({ violations }) => violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => [id, nodes[0].html.slice(0, 120)]))"""


def faults(page):
    page.evaluate(AXE)
    serious = page.evaluate(SERIOUS)
    too_wide = ["too wide"] if page.evaluate("document.documentElement.scrollWidth") > 360 else []
    return serious + too_wide + page.evaluate(SMALL_TARGETS)


def test_no_page_of_the_demo_has_a_serious_fault(browser, live_server, device, outbox):
    build_demo()
    page = device(live_server.url, locale="nl-NL")
    page.goto("/login/")
    found = {"login": faults(page)}
    page.locator("[name=username]").fill("administrator")
    page.locator("[name=password]").fill(demo_logins()["administrator"])
    page.keyboard.press("Enter")
    page.wait_for_url("/")
    finished, under_way = (
        Race.objects.get(number=2, event__name="Clubcompetitie"),
        Race.objects.get(number=1, event__name="Open Kampioenschap"),
    )
    paths = every_path(User.objects.get(username="administrator"), finished)
    for name, path in paths.items():
        if re.search("-remove|web-page|api-|calculator-answer", name) or "." in path:
            continue
        reply = page.request.get(path, max_redirects=0)
        if reply.ok and "html" in reply.headers["content-type"]:
            page.goto(path)
            page.evaluate("document.querySelector('main details')?.setAttribute('open', '')")
            found[name] = faults(page)
    page.goto(f"/races/{under_way.pk}/line/")
    page.get_by_role("button", name="Tijd nu").click()
    page.locator(".tiles button").first.click()
    for tab in page.locator("nav button").all():
        tab.click()
        found[f"line: {tab.inner_text()}"] = faults(page)
    assert len(found) > 40
    assert {name: listed for name, listed in found.items() if listed} == {}
