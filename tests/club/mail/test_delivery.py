"""Against a real SMTP server on this machine, also while it is down."""

import socket
from datetime import timedelta

import pytest
from django.utils import timezone

from handicap.club.access.strangers import Sender, writing_for
from handicap.club.mail import smtp as line
from handicap.club.mail.outbox import post_mail, tend_outbox
from handicap.club.models import Club, Mail
from tests.mailing import SENDER

pytestmark = pytest.mark.usefixtures("admin")

ANNA, BART = "anna@example.org", "bart@example.org"


def post(*addresses):
    for address in addresses:
        post_mail(address, "A subject", "A text")


def recipients(messages):
    return [message["To"] for message in messages]


def let_the_pause_pass():
    Mail.objects.update(due_at=timezone.now())


def test_without_a_server_nothing_is_stored():
    assert (post_mail(ANNA, "A subject", "A text"), Mail.objects.count()) == (False, 0)


def test_nor_without_an_address(outbox):
    assert (post_mail("", "A subject", "A text"), Mail.objects.count()) == (False, 0)


def test_a_mail_arrives_once_in_the_clubs_name_and_leaves_no_address_behind(smtp):
    post_mail("anna@bücher.example", "Skûtsje “Zwaluw” " * 8, "Hé daar\n.\nTot ziens")
    [message] = smtp.deliver()
    assert (smtp.envelopes[0].mail_from, smtp.envelopes[0].rcpt_tos) == (
        SENDER,
        ["anna@xn--bcher-kva.example"],
    )
    assert message["From"] == f"Test club <{SENDER}>"
    assert message["Subject"] == ("Skûtsje “Zwaluw” " * 8).strip()
    assert message.get_content().splitlines() == ["Hé daar", ".", "Tot ziens", "", "Test club"]
    assert smtp.envelopes[0].content.isascii() and "List-Unsubscribe" not in message
    assert list(Mail.objects.values_list("state", "to", "subject", "body")) == [("sent", "", "", "")]
    let_the_pause_pass()
    assert smtp.deliver() == []


@pytest.mark.parametrize("gap", ["\r\n", "\n", "\u2028", "\x85", " =?utf-8?q?=0D=0A?="])
def test_a_line_break_in_a_name_adds_no_header(smtp, gap):
    Club.objects.update(name=f"Club{gap}Bcc: {BART}")
    post_mail(ANNA, f"Zwaluw{gap}Cc: {BART}", "A text")
    [message] = smtp.deliver()
    assert (message["Cc"], message["Bcc"], smtp.envelopes[0].rcpt_tos) == (None, None, [ANNA])
    assert message["Subject"].endswith(f"Cc: {BART}")
    assert [sender.addr_spec for sender in message["From"].addresses] == [SENDER]


@pytest.mark.parametrize("address", [f"{ANNA}\r\nBcc: {BART}", f"{ANNA}, {BART}", "änna@example.org"])
def test_what_is_not_one_address_fails_alone(smtp, address):
    post(address, BART)
    assert recipients(smtp.deliver()) == [BART]
    assert Mail.objects.get(state="failed").fault == "address"


def test_while_the_server_is_down_the_pauses_grow_and_then_all_goes_in_order(smtp):
    smtp.stop()
    post(ANNA)
    for pause_s in (15, 30, 60, 120, 240, 480, 960, 1920, 3600, 3600):
        let_the_pause_pass()
        before = timezone.now()
        smtp.deliver()
        mail = Mail.objects.get()
        assert before <= mail.due_at - timedelta(seconds=pause_s) <= timezone.now()
    assert (mail.state, mail.fault, mail.attempts) == ("waiting", "unreachable", 10)
    smtp.start()
    assert smtp.deliver() == []
    post(BART)
    assert recipients(smtp.deliver()) == [ANNA, BART]


def test_a_server_that_says_nothing_is_not_waited_for(smtp, monkeypatch):
    monkeypatch.setattr(line, "PATIENCE_S", 0.05)
    smtp.stop()
    post(ANNA)
    with socket.create_server(("127.0.0.1", smtp.port)):
        smtp.deliver()
    assert Mail.waiting().get().fault == "unreachable"


def test_a_refusal_ends_that_mail_and_a_deferral_delays_that_mail(smtp):
    smtp.answers = {"gone@example.org": "550 No such user", ANNA: "451 Try later"}
    post("gone@example.org", ANNA, BART)
    assert recipients(smtp.deliver()) == [BART]
    assert list(Mail.objects.exclude(state="sent").values_list("state", "reply")) == [
        ("failed", "550 No such user"),
        ("waiting", "451 Try later"),
    ]
    assert Mail.objects.get(state="failed").body == ""
    smtp.answers = {}
    post(BART)
    assert recipients(smtp.deliver()) == [BART]
    let_the_pause_pass()
    assert recipients(smtp.deliver()) == [ANNA]


def test_a_mail_at_which_the_server_hangs_up_does_not_block_the_rest(smtp):
    smtp.answers = {ANNA: "421 Closing"}
    post(ANNA, BART)
    assert smtp.deliver() == []
    let_the_pause_pass()
    assert recipients(smtp.deliver()) == [BART]


def test_a_refused_sender_is_the_hosts_to_mend_so_the_mail_is_kept(smtp):
    async def refuse(*_):
        return "553 Not your address"

    smtp.stop()
    smtp.handle_MAIL = refuse
    smtp.start()
    post(ANNA, BART)
    smtp.deliver()
    assert [(mail.fault, mail.attempts) for mail in Mail.waiting()] == [("sender", 1)] * 2


def test_a_mail_that_another_process_is_sending_is_left_alone_until_that_must_have_died(smtp):
    post(ANNA, BART)
    Mail.objects.filter(to=ANNA).update(claimed_until=timezone.now() + timedelta(minutes=1))
    assert recipients(smtp.deliver()) == [BART]
    Mail.objects.update(claimed_until=timezone.now())
    assert recipients(smtp.deliver()) == [ANNA]


def test_mail_is_given_up_after_four_days_and_forgotten_after_seven(smtp):
    for days in (3, 5, 8):
        post(f"{days}@example.org")
        Mail.objects.filter(to__startswith=days).update(posted_at=timezone.now() - timedelta(days=days))
    assert recipients(smtp.deliver()) == ["3@example.org"]
    tend_outbox()
    assert list(Mail.objects.values_list("state", "to", "body")) == [
        ("sent", "", ""),
        ("failed", "5@example.org", ""),
    ]


def test_strangers_can_have_a_mailbox_sent_ten_mails_a_day(smtp):
    def by_a_stranger():
        with writing_for(Sender("someone"), "test"):
            return post_mail(ANNA, "A subject", "A text")

    assert [by_a_stranger() for _ in range(11)] == [True] * 10 + [False]
    smtp.deliver()
    assert not by_a_stranger()
    assert post_mail(ANNA, "From the committee", "A text")
    Mail.objects.update(posted_at=timezone.now() - timedelta(hours=25))
    assert by_a_stranger()


def test_answers_to_a_flood_of_requests_do_not_flood_the_mailbox_that_they_name(outbox):
    post(*[ANNA] * 52)
    assert (len(outbox.all()), Mail.objects.filter(fault="too-many").count()) == (50, 2)
