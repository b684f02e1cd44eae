"""Logins, headers and backups."""

import io
import zipfile
from datetime import timedelta

from axes.models import AccessAttempt
from django.utils import timezone

from handicap.club.backup import automatic
from tests.builders import PASSWORD
from tests.club_on_disk import command


def test_guessing_a_password_is_stopped_for_a_while_and_only_for_the_guesser(admin, client):
    def log_in(name, password, address="192.0.2.1"):
        return client.post(
            "/login/", {"username": name, "password": password}, REMOTE_ADDR=address
        ).status_code

    assert [log_in(name, "a guess") for name in ("admin", "Admin", " ADMIN ", "ａdmin") * 2] == [200] * 7 + [
        429
    ]
    assert log_in("admin", PASSWORD) == 429
    assert log_in("admin", PASSWORD, "192.0.2.2") == 302
    assert "a guess" not in str(list(AccessAttempt.objects.values()))
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert log_in("admin", PASSWORD) == 302


def test_pages_allow_nothing_inline_and_nothing_from_elsewhere(admin, client):
    policy = set(client.get("/")["Content-Security-Policy"].split("; "))
    assert policy == {"default-src 'self'", "base-uri 'none'", "form-action 'self'", "frame-ancestors 'none'"}


def test_the_deployment_check_is_clean_behind_tls(tmp_path):
    variables = {"VOORGIFT_URL": "https://results.example.org", "VOORGIFT_DATA_DIR": str(tmp_path)}
    status, said = command("check", "--deploy", "--fail-level", "WARNING", **variables)
    assert status == 0, said


def test_an_administrator_downloads_a_backup_without_anyones_login(transactional_db, staff):
    archive = zipfile.ZipFile(io.BytesIO(b"".join(staff.post("/club/backup/").streaming_content)))
    database = archive.read("voorgift.sqlite3")
    assert b"Test club" in database and staff.session.session_key.encode() not in database


def test_thirty_daily_backups_are_kept(transactional_db, admin, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    for name in (
        *(f"2020-01-{day:02}-daily.zip" for day in range(1, 32)),
        "2019-01-01-000000-before-upgrade.zip",
    ):
        (automatic.backup_folder() / name).touch()
    automatic.back_up_today()
    assert automatic.automatic_backups()[-2:] == [
        "2020-01-03-daily.zip",
        "2019-01-01-000000-before-upgrade.zip",
    ]
