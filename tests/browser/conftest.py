import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.builders import PASSWORD

PHONE, DESKTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 900}


@pytest.fixture(scope="package")
def chromium():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("Chromium is not on the PATH; install it or set CHROMIUM")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright runs an event loop in this thread, which Django takes for asynchronous code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium, {"executable_path": path, "args": ["--disable-background-networking"]}


@pytest.fixture(scope="package")
def browser(chromium):
    launcher, options = chromium
    started = launcher.launch(**options)
    yield started
    started.close()


@pytest.fixture
def device(browser):
    """Opens a browser with its own cookies and storage. A script error fails the test."""
    contexts, errors = [], []

    def open_device(url, viewport=PHONE, locale="en-GB"):
        context = browser.new_context(base_url=url, viewport=viewport, locale=locale)
        context.set_default_timeout(15_000)
        context.on("weberror", lambda fault: errors.append(str(fault.error)))
        context.on(
            "console", lambda said: "Content Security Policy" in said.text and errors.append(said.text)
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
    page.goto("/login/")
    page.get_by_label("User name").fill(user.username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()
    page.get_by_role("button", name="Log out").wait_for()
    return page
