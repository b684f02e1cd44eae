import json
import os
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.builders import PASSWORD

PHONE, DESKTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 900}
TOO_NEW = json.loads(Path(__file__).with_name("too-new.json").read_text(encoding="utf-8"))
# A member of the language's own objects is listed without saying whether it is static.
TAKE_AWAY = """for (const name of %s) {
  const [owner, member, isStatic] = name.split(/[._]/);
  const found = owner === "Window" ? window : window[owner];
  if (!member) delete window[owner];
  else if (found && (isStatic || !(member in (found.prototype ?? {})))) delete found[member];
  else if (found) delete found.prototype[member];
}""" % json.dumps(TOO_NEW["scripts"])  # noqa: UP031
LOG_IN = """async (typed) => {
  const form = await (await fetch("/login/")).text();
  const [, csrfmiddlewaretoken] = form.match(/middlewaretoken" value="(\\w+)/);
  const body = new URLSearchParams({ ...typed, csrfmiddlewaretoken });
  return (await fetch("/login/", { method: "POST", body, redirect: "manual" })).type === "opaqueredirect";
}"""


@pytest.fixture(scope="package")
def chromium():
    # The headless shell does the same work in two thirds of the processor time.
    names = (
        os.environ.get("CHROMIUM", "chromium-headless-shell"),
        "chromium",
        "chromium-browser",
        "google-chrome",
    )
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("Chromium is not on the PATH; install it or set CHROMIUM")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright runs an event loop in this thread, which Django takes for asynchronous code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield (
            playwright.chromium,
            {"executable_path": path, "args": ["--disable-background-networking", "--disable-gpu"]},
        )


@pytest.fixture(scope="package")
def browser(chromium):
    launcher, options = chromium
    started = launcher.launch(**options)
    yield started
    started.close()


@pytest.fixture
def device(browser):
    """Opens a browser with its own cookies and storage. A script error fails the test.

    Unless it `is_new`, it lacks all that any of the oldest supported browsers lacks.
    """
    contexts, errors = [], []

    def open_device(url, viewport=PHONE, locale="en-GB", is_new=False):
        context = browser.new_context(base_url=url, viewport=viewport, locale=locale)
        if not is_new:
            context.add_init_script(TAKE_AWAY)
        context.set_default_timeout(15_000)
        context.on("weberror", lambda fault: errors.append(str(fault.error)))
        context.on(
            "console",
            lambda said: (
                re.search("Content Security Policy|TypeError|ReferenceError", said.text)
                and errors.append(said.text)
            ),
        )
        contexts.append(context)
        return context.new_page()

    yield open_device
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def site(browser, live_server, admin):
    """The address of a server on the test database, which the test itself can also read and write."""
    return live_server.url


def log_in(page, user):
    """Sends the login form without showing it."""
    page.goto("/healthz")
    assert page.evaluate(LOG_IN, {"username": user.username, "password": PASSWORD})
    return page
