"""The oldest browsers, and iPhones. Every other browser test also runs without what those lack."""

import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from tests import ROOT
from tests.browser.at_the_line import nothing_delivered, open_line, race_under_way, tap
from tests.browser.conftest import TOO_NEW
from tools.too_new import OLDEST

pytestmark = pytest.mark.browser

SOURCES = [path for app in ("handicap", "measurement", "races") for path in (ROOT / app).rglob("*")]
SCRIPTS, STYLES = ([path for path in SOURCES if path.suffix == suffix] for suffix in (".js", ".css"))
# A page without these is plainer, or shows fields that it could have folded away.
HARMLESS_STYLES = {
    *("accent-color", "overscroll-behavior-y", "user-select"),
    *("has", "focus-visible"),
}
# As WebKit does it: only during a tap.
WAKE_LOCK = """window.locks = []; let isTap = false;
addEventListener("click", () => { isTap = true; setTimeout(() => (isTap = false)); }, true);
navigator.wakeLock = { request: async () => {
  if (!isTap) throw new DOMException("", "NotAllowedError");
  return locks[locks.push({ released: false }) - 1];
} };"""


@pytest.fixture
def race(site, admin):
    return race_under_way(admin, {"A 1": "1.004", "A 2": "1.004", "A 3": "1.004"})[1]


def test_no_script_has_syntax_that_they_cannot_read():
    if not shutil.which("esbuild"):
        pytest.skip("esbuild is not on the PATH")
    oldest = ",".join(f"{name.removeprefix('safari_')}{version}" for name, version in OLDEST.items())

    def rewritten(source, target):
        return subprocess.run(["esbuild", f"--target={target}"], input=source, capture_output=True).stdout

    def needs_rewriting(source):
        return rewritten(source, oldest) != rewritten(source, "esnext")

    assert {"pages.js", "main.js", "worker.js"} <= {path.name for path in SCRIPTS}
    assert needs_rewriting(b"class A { static { a() } }")
    assert [path.name for path in SCRIPTS if needs_rewriting(path.read_bytes())] == []


def test_no_style_needs_a_newer_browser():
    styles = "".join(path.read_text(encoding="utf-8") for path in STYLES)
    kinds = {
        "properties": r"([a-z-]+): ",
        "selectors": r":([a-z-]+)",
        "at-rules": r"@([a-z-]+)",
        "types": r"([a-z-]+)\(",
    }
    used = {
        name
        for kind, pattern in kinds.items()
        for name in re.findall(pattern, styles)
        if name in TOO_NEW[kind]
    }
    assert used == HARMLESS_STYLES


def test_the_tests_browser_is_such_an_old_one_and_an_older_one_is_told(site, device, race, committee):
    page = open_line(device(site), committee, race)
    assert (
        page.evaluate("[AbortSignal.timeout, [].at, Object.hasOwn, HTMLFormElement.prototype.requestSubmit]")
        == [None] * 4
    )
    expect(page.get_by_text("This browser is too old")).to_be_hidden()
    page.add_init_script("{ const Usual = Error; window.Error = function (text) { return new Usual(text) } }")
    for path in (page.url, "/"):
        page.goto("about:blank")
        page.goto(path)
        expect(page.get_by_text("This browser is too old")).to_be_visible()


def test_a_fault_in_the_script_is_not_passed_off_as_no_signal(site, device, race, committee):
    page = open_line(device(site), committee, race)
    page.evaluate("() => { window.AbortController = class { constructor() { throw new Error('a fault') } } }")
    expect(page.get_by_text("through a fault in Voorgift")).to_be_visible()


def test_the_screen_is_kept_on_from_the_first_tap_or_she_is_told(site, device, race, committee):
    page = open_line(device(site), committee, race)
    expect(page.get_by_text("cannot keep the screen on")).to_be_visible()
    page.add_init_script(WAKE_LOCK)
    page.reload()
    tap(page, "A 1")
    tap(page, "A 2")
    assert page.evaluate("locks.length") == 1
    page.evaluate("locks[0].released = true")  # she looked at another app
    tap(page, "A 3")
    assert page.evaluate("locks.length") == 2
    expect(page.get_by_text("cannot keep the screen on")).to_be_hidden()


def test_the_way_out_asks_first_while_taps_would_be_lost(site, device, race, committee):
    page, asked = device(site), []
    page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full'); }")
    open_line(page, committee, race).on(
        "dialog", lambda dialog: asked.append(dialog.type) or dialog.dismiss()
    )
    with nothing_delivered():
        tap(page, "A 1")
        page.get_by_role("link", name="Finishes").click()
    assert asked == ["confirm"] and "/line/" in page.url
