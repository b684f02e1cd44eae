"""Backups and restores, with the commands that a host types."""

import json
import shutil
import zipfile

import pytest

from tests.club_on_disk import api, build_club, command, rows, sql
from tests.services import postgresql, wait_for
from tests.serving import serving

pytestmark = pytest.mark.kills


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """A club, and a backup of it that was made while its server ran."""
    folder = tmp_path_factory.mktemp("original")
    token = build_club(folder / "data", 3)
    with serving(folder) as server:
        assert api(server, token, "finishes/", {"race": 1, "entry": 1, "elapsed_s": 3600})[0] == 201
        assert command("backup", folder / "backup.zip", "--data-dir", folder / "data")[0] == 0
        wait_for(lambda: list(folder.glob("data/backups/*-daily.zip")))
    return folder / "data", folder / "backup.zip", token


def test_a_backup_restores_whole_and_never_overwrites_unasked(original, tmp_path):
    data, backup, _ = original
    assert backup.stat().st_mode & 0o077 == 0
    assert "exists already" in command("backup", backup, "--data-dir", data)[1]
    assert command("restore", backup, "--data-dir", tmp_path) == (0, "Skûtsje club is restored.\n")
    assert rows(tmp_path) == rows(data) and len(rows(data)["races_finish"]) == 1
    sql(tmp_path, "UPDATE club_club SET name = 'Changed since'")
    status, said = command("restore", backup, "--data-dir", tmp_path)
    assert (status, "--replace" in said, sql(tmp_path, "SELECT name FROM club_club")) == (
        2,
        True,
        [("Changed since",)],
    )
    kept = command("restore", backup, "--replace", "--data-dir", tmp_path)[1].split("kept in ")[1].strip()
    assert rows(tmp_path) == rows(data)
    assert "Changed since is restored" in command("restore", kept, "--data-dir", tmp_path / "again")[1]


def test_a_damaged_backup_is_refused(original, tmp_path):
    whole = original[1].read_bytes()
    with zipfile.ZipFile(original[1]) as source, zipfile.ZipFile(tmp_path / "edited.zip", "w") as edited:
        edited.writestr("manifest.json", source.read("manifest.json"))
        edited.writestr("voorgift.sqlite3", source.read("voorgift.sqlite3").replace(b"N 1", b"N 7"))
    for content in (
        whole[:-100],
        whole[:900] + b"\xff\x00" + whole[902:],
        (tmp_path / "edited.zip").read_bytes(),
    ):
        (tmp_path / "bad.zip").write_bytes(content)
        status, said = command("restore", tmp_path / "bad.zip", "--data-dir", tmp_path / "data")
        assert (status, "is damaged" in said) == (2, True)
    assert not (tmp_path / "data/voorgift.sqlite3").exists()


def test_a_damaged_database_is_set_aside_by_a_restore(original, tmp_path):
    (tmp_path / "voorgift.sqlite3").write_text("This is no database. " * 20)
    assert command("restore", original[1], "--data-dir", tmp_path)[0] == 2
    assert command("restore", original[1], "--replace", "--data-dir", tmp_path)[0] == 0
    assert rows(tmp_path) == rows(original[0])
    assert next(tmp_path.glob("backups/damaged-*/voorgift.sqlite3")).read_text().startswith("This is no")


def test_data_from_a_newer_release_is_refused(original, tmp_path):
    data = shutil.copytree(original[0], tmp_path / "data")
    sql(
        data,
        "INSERT INTO django_migrations (app, name, applied) VALUES ('races', '9999_later', '2099-01-01')",
    )
    assert "newer Voorgift" in command("serve", "--port", "0", "--data-dir", data)[1]
    assert command("backup", tmp_path / "newer.zip", "--data-dir", data)[0] == 0
    assert "newer Voorgift" in command("restore", tmp_path / "newer.zip", "--data-dir", tmp_path / "other")[1]


def test_an_upgrade_is_preceded_by_a_backup_that_a_later_release_restores(original, tmp_path):
    data = shutil.copytree(original[0], tmp_path / "data")
    assert command("migrate", "sessions", "zero", VOORGIFT_DATA_DIR=str(data))[0] == 0
    with serving(tmp_path):
        (before,) = data.glob("backups/*-before-upgrade.zip")
    assert command("restore", before, "--data-dir", tmp_path / "other")[0] == 0
    assert sql(tmp_path / "other", "SELECT count(*) FROM django_session") == [(0,)]


@pytest.mark.service
def test_a_club_moves_to_postgresql_and_back(original, tmp_path):
    data, backup, token = original
    with postgresql() as url:
        there = ("--data-dir", tmp_path / "data")
        assert command("restore", backup, *there, DATABASE_URL=url)[0] == 0
        assert command("restore", backup, *there, DATABASE_URL=url)[0] == 2
        assert command("restore", backup, "--replace", *there, DATABASE_URL=url)[0] == 0
        with serving(tmp_path, DATABASE_URL=url) as server:
            assert command("backup", tmp_path / "from-postgresql.zip", *there, DATABASE_URL=url)[0] == 0
            assert (
                api(server, token, "boats/", {"sail_number": "X 1", "name": "New", "type": "boeier"})[1]["id"]
                == 4
            )
    assert command("restore", tmp_path / "from-postgresql.zip", "--data-dir", tmp_path / "back")[0] == 0

    def comparable(folder):
        # PostgreSQL gives the keys of JSON back in its own order.
        def cell(value):
            return json.loads(value) if isinstance(value, str) and value.startswith(("{", "[")) else value

        return {table: [list(map(cell, row)) for row in found] for table, found in rows(folder).items()}

    assert comparable(tmp_path / "back") == comparable(data)
