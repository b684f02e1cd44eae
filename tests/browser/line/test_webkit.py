"""The line's main job in real WebKit, the engine of every browser on an iPhone."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.webkitgtk.service import Service

from tests.builders import PASSWORD
from tests.club_on_disk import api, build_club
from tests.services import wait_for
from tests.serving import serving

pytestmark = pytest.mark.browser

BOATS = 20


@pytest.fixture
def webkit(tmp_path):
    driver, program = (
        shutil.which("WebKitWebDriver"),
        next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"), None),
    )
    if not (driver and program and shutil.which("Xvfb")):
        pytest.skip("needs Debian's webkit2gtk-driver and xvfb")
    with subprocess.Popen(
        ["Xvfb", "-displayfd", "1"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as screen:
        try:
            options = webdriver.WebKitGTKOptions()
            options.binary_location = str(program)
            options.add_argument("--automation")
            variables = {
                "DISPLAY": f":{screen.stdout.readline().strip()}",
                "HOME": str(tmp_path),
                "LANGUAGE": "en",
            }
            with webdriver.WebKitGTK(options, Service(driver, env=os.environ | variables)) as browser:
                browser.implicitly_wait(15)
                browser.set_window_size(500, 1000)
                yield browser
        finally:
            screen.terminate()


@pytest.mark.kills
def test_twenty_finishes_tapped_without_a_server_each_arrive_once_with_their_time(webkit, tmp_path):
    def text_of(selector):
        return webkit.execute_script("return document.querySelector(arguments[0])?.innerText", selector)

    token = build_club(tmp_path / "data", BOATS)
    with serving(tmp_path) as server:
        webkit.get(f"{server.url}/login/?next=/races/1/line/")
        webkit.find_element(By.NAME, "username").send_keys("admin")
        webkit.find_element(By.NAME, "password").send_keys(PASSWORD)
        webkit.find_element(By.CSS_SELECTOR, "main button").click()
        wait_for(lambda: text_of("[data-ready-offline] #signal") == "All sent")
        assert not webkit.find_element(By.ID, "old-browser").is_displayed()

    tapped = {}
    for entry in range(1, BOATS + 1):
        if entry == 8:
            webkit.refresh()
            wait_for(lambda: text_of("#signal") == "No signal · 7 unsent")
        tile = webkit.find_element(By.CSS_SELECTOR, f".tiles [data-entry='{entry}']")
        webkit.execute_script("arguments[0].scrollIntoView({ block: 'center' })", tile)
        tile.click()
        tapped[entry] = re.search(r"\d\d:\d\d:\d\d", text_of("#dock"))[0]
    wait_for(lambda: text_of("#signal") == "No signal · 20 unsent")
    assert len(webkit.find_elements(By.CSS_SELECTOR, ".rescue ul li")) == BOATS

    with serving(tmp_path, port=server.url.rpartition(":")[2]) as server:
        wait_for(lambda: text_of("#signal") == "All sent")
        finishes = api(server, token, "finishes/")[1]["results"]
    assert [(finish["entry"], finish["finished_at"][11:19]) for finish in finishes] == list(tapped.items())
