"""Logins and headers."""

from datetime import timedelta

from axes.models import AccessAttempt
from django.utils import timezone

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
