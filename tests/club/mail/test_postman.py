"""With real commits, threads and processes."""

import asyncio
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest
from django.db import connection

from handicap.club.backup.databases import snapshot
from handicap.club.mail import delivery, postman
from handicap.club.mail.outbox import post_mail
from handicap.club.mail.postman import wake
from handicap.club.models import Mail
from handicap.toolkit.writing import rehearsal, writing
from tests.club_on_disk import api, build_club, sql
from tests.mailing import SENDER, SITE, SmtpServer
from tests.services import wait_for
from tests.serving import serving

ANNA = "anna@example.org"


def has_gone_home():
    return all(thread.name != "postman" for thread in threading.enumerate())


def in_a_thread(work):
    try:
        return work()
    finally:
        connection.close()


@pytest.fixture
def real_postman(transactional_db, smtp, monkeypatch):
    monkeypatch.setattr(postman, "wake", wake)
    monkeypatch.setattr(delivery, "FIRST_PAUSE", timedelta(milliseconds=20))
    yield
    wait_for(has_gone_home)


def test_only_what_is_committed_is_sent_and_it_is_retried_unasked(real_postman, smtp):
    smtp.stop()
    with rehearsal():
        post_mail(ANNA, "Undone", "A text")
    with writing():
        post_mail(ANNA, "Committed", "A text")
        assert has_gone_home()
    wait_for(Mail.objects.filter(attempts__gte=2).exists)
    smtp.start()
    wait_for(has_gone_home)
    assert [message["Subject"] for message in smtp.received] == ["Committed"]


def test_others_can_write_while_the_mail_server_is_slow(real_postman, smtp):
    is_reached, may_answer, take = threading.Event(), threading.Event(), smtp.handle_DATA

    async def slowly(*arguments):
        is_reached.set()
        await asyncio.to_thread(may_answer.wait)
        return await take(*arguments)

    smtp.stop()
    smtp.handle_DATA = slowly
    smtp.start()
    post_mail(ANNA, "First", "A text")
    try:
        wait_for(is_reached.is_set)
        with writing():
            post_mail(ANNA, "Second", "A text")
    finally:
        may_answer.set()
    wait_for(has_gone_home)
    assert [message["Subject"] for message in smtp.received] == ["First", "Second"]


def test_senders_with_their_own_connections_send_each_mail_once(transactional_db, smtp):
    addresses = [f"{number:02}@example.org" for number in range(20)]
    for address in addresses:
        post_mail(address, "A subject", "A text")
    with ThreadPoolExecutor() as pool:
        list(pool.map(in_a_thread, [delivery.send_due_mail] * 3))
    assert sorted(message["To"] for message in smtp.received) == addresses


def test_a_backup_holds_no_mail(transactional_db, outbox, tmp_path):
    post_mail(ANNA, "A subject", "A text")
    snapshot(connection, tmp_path / "copy")
    with closing(sqlite3.connect(tmp_path / "copy")) as copy:
        assert copy.execute("SELECT * FROM club_mail").fetchall() == []
    assert ANNA.encode() not in (tmp_path / "copy").read_bytes()


@pytest.mark.kills
def test_what_a_killed_server_left_is_sent_by_the_next(tmp_path):
    data, smtp = tmp_path / "data", SmtpServer()
    token = build_club(data, 1)
    variables = {
        "SMTP_URL": f"smtp://127.0.0.1:{smtp.port}",
        "VOORGIFT_MAIL_FROM": SENDER,
        "VOORGIFT_URL": SITE,
    }
    sql(data, f"UPDATE measurement_boat SET owner_email = '{ANNA}'")
    sql(data, "UPDATE measurement_certificate SET valid_until = date('now', '+9 days')")
    with serving(tmp_path, **variables) as server:
        wait_for(lambda: sql(data, "SELECT fault FROM club_mail") == [("unreachable",)])
        assert api(server, token, "finishes/", {"race": 1, "entry": 1, "elapsed_s": 3600})[0] == 201
    sql(data, "UPDATE club_mail SET due_at = posted_at")  # the pause has passed
    smtp.start()
    try:
        with serving(tmp_path, **variables):
            wait_for(lambda: sql(data, "SELECT state FROM club_mail") == [("sent",)])
    finally:
        smtp.stop()
    assert [message["To"] for message in smtp.received] == [ANNA]
