"""A small club in a data folder, for tests that start the product's own processes on it."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

from tests import ROOT
from tests.serving import VOORGIFT, clean_environment

PASSING = ("django_", "auth_", "axes_", "sqlite_")
BUILD = """
import django, sys
django.setup()
from django.core.management import call_command
from handicap.club.models import Club, User
from handicap.club.setup.operations import set_up_club
from handicap.club.tokens.operations import make_token
from tests import ROOT
from tests.builders import PASSWORD, Regatta, today
call_command("migrate", verbosity=0)
admin = set_up_club(Club(name="Skûtsje club", language="en"), User(username="admin", name="A"), PASSWORD)
Regatta.of(admin, {f"N {n}": "1.004" for n in range(int(sys.argv[1]))}).race(day=today(), start="00:00")
print(make_token(admin, "test"))
"""


def build_club(data, boats, **variables):
    """One event with one race, started at midnight; entries are numbered from 1. Returns a token."""
    variables |= {"VOORGIFT_DATA_DIR": str(data), "DJANGO_SETTINGS_MODULE": "handicap.site.settings"}
    words, root = [sys.executable, "-c", BUILD, str(boats)], ROOT
    return subprocess.check_output(words, env=clean_environment() | variables, cwd=root, text=True).strip()


def command(*words, **variables):
    done = subprocess.run(
        [VOORGIFT, *words], capture_output=True, text=True, env=clean_environment() | variables
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done.returncode, done.stdout + done.stderr


def api(server, token, path, body=None, method=None):
    """The status and the answer."""
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    request = Request(
        f"{server.url}/api/v1/{path}", body and json.dumps(body).encode(), headers, method=method
    )
    try:
        with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
            return response.status, json.load(response)
    except HTTPError as error:
        return error.code, error.read().decode()


def sql(data, statement):
    with closing(sqlite3.connect(data / "voorgift.sqlite3")) as database, database:
        return database.execute(statement).fetchall()


def rows(data):
    tables = [name for (name,) in sql(data, "SELECT name FROM sqlite_master WHERE type = 'table'")]
    return {name: sql(data, f"SELECT * FROM {name}") for name in tables if not name.startswith(PASSING)}
