"""`voorgift serve` as a volunteer starts it."""

import json
import re
import socket
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from tests import ROOT
from tests.club_on_disk import build_club
from tests.reading import pdf_text
from tests.services import postgresql
from tests.serving import VOORGIFT, clean_environment, serving

TEST_TOOLS = (
    "aiosmtpd",
    "pytest",
    "pytest-django",
    "pytest-xdist",
    "hypothesis",
    "openpyxl",
    "odfpy",
    "xlwt",
    "pypdfium2",
    "zxing-cpp",
)
# Each of these has failed on a version that was once allowed.
LEANING_ON_LIBRARIES = (
    "measurement/imports/test_type_names.py",
    "toolkit/test_long_downloads.py",
    "club/imports/test_taking_back.py",
    "races/notices/test_pdf_check.py",
)


def check_demo(server):
    assert len(set(re.findall(r"(?:administrator|measurer|committee) +(\S{14})", server.output))) == 3
    home = server.get("/?lang=nl").decode()
    assert all(
        text in home for text in ("Wedstrijden en uitslagen", "Definitief", "Finish bezig", "verzonnen")
    )
    assert b"--ink" in server.get(re.search(r'href="(/static/\S+\.css)"', home)[1])
    boats = {boat["sail_number"]: boat for boat in json.loads(server.get("/api/v1/boats/"))["results"]}
    assert [boats[f"S {n}"]["tcf"] for n in range(1, 7)] == [
        "0.784",
        "0.846",
        "0.921",
        "1.004",
        "1.079",
        "1.131",
    ]
    assert len(boats) == 37
    assert "Meetbrief" in pdf_text(server.get(boats["S 1"]["certificate_pdf"].removeprefix(server.url)))


def refusal(*arguments):
    done = subprocess.run(
        [VOORGIFT, "serve", *arguments], capture_output=True, text=True, env=clean_environment(), timeout=60
    )
    assert done.returncode == 2
    assert "Traceback" not in done.stderr
    return done.stderr


@pytest.mark.kills
def test_the_demo_is_served_and_never_passes_for_a_real_club(tmp_path):
    with serving(tmp_path, "--demo") as server:
        check_demo(server)
    assert (tmp_path / "data/secret-key").stat().st_mode & 0o077 == 0
    assert "holds the demo" in refusal("--port", "0", "--data-dir", tmp_path / "data")


def test_a_taken_port_or_a_damaged_database_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Try another --port" in refusal("--port", str(taken.getsockname()[1]), "--data-dir", tmp_path)
    (tmp_path / "voorgift.sqlite3").write_text("This is no database. " * 20)
    assert "not a database" in refusal("--port", "0", "--data-dir", tmp_path)


def lowest_versions():
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert [each for each in wanted if ">=" not in each] == []
    return [each.replace(">=", "==", 1) for each in wanted]


@pytest.mark.install
@pytest.mark.parametrize("source", ["wheel", "git, on the lowest versions"])
def test_an_installed_package_serves_the_demo(tmp_path, source):
    def run(*words, **variables):
        subprocess.run(words, check=True, cwd=tmp_path, env=clean_environment() | variables)

    packages = [f"git+{ROOT.as_uri()}", *lowest_versions()]
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)
        packages = list(tmp_path.glob("*.whl"))
    run(sys.executable, "-m", "venv", "venv")
    run(tmp_path / "venv/bin/pip", "install", "--quiet", "--no-compile", *packages)
    installed = tmp_path / "venv/bin/voorgift"
    with serving(tmp_path, "--demo", command=installed) as server:
        check_demo(server)
        assert b"openapi" in server.get("/api/v1/schema/") and b"VEVENT" in server.get("/calendar.ics")
        assert server.get("/events/1/standings.xlsx").startswith(b"PK")
    if source != "wheel":
        run(tmp_path / "venv/bin/pip", "install", "--quiet", "--no-compile", *TEST_TOOLS)
        tests = (ROOT / "tests" / name for name in LEANING_ON_LIBRARIES)
        run(tmp_path / "venv/bin/python", "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests)
        (tmp_path / "again").mkdir()
        with postgresql() as url:
            build_club(tmp_path / "club", 2)
            run(installed, "backup", "backup.zip", "--data-dir", "club")
            for variables in ({}, {"DATABASE_URL": url}):
                run(installed, "restore", "backup.zip", "--data-dir", "again/data", **variables)
                with serving(tmp_path / "again", command=installed, **variables) as server:
                    assert json.loads(server.get("/api/v1/boats/"))["count"] == 2


@pytest.mark.kills
def test_servers_that_start_together_on_an_empty_folder_share_one_club(tmp_path):
    folders = [tmp_path / name for name in ("one", "two")]
    (tmp_path / "data").mkdir()

    def setup_link(folder):
        folder.mkdir()
        (folder / "data").symlink_to(tmp_path / "data")
        with serving(folder) as server:
            return re.search(r"/setup/\S+", server.output)[0]

    with ThreadPoolExecutor() as pool:
        assert len(set(pool.map(setup_link, folders))) == 1


@pytest.mark.kills
def test_headers_without_an_end_are_cut_off(tmp_path):
    with serving(tmp_path) as server:
        address = urlsplit(server.url)
        with socket.create_connection((address.hostname, address.port), timeout=30) as connection:
            connection.sendall(b"GET / HTTP/1.1\r\nLong: ".ljust(128 * 1024 + 1, b"a"))
            assert connection.recv(100).startswith(b"HTTP/1.1 400")
