"""Mail in tests: the fixtures `outbox` and `smtp`."""

import re
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

from handicap.club.mail import postman
from handicap.club.mail.delivery import send_due_mail
from handicap.club.mail.server import mail_server
from handicap.club.models import Mail
from tests.services import free_port

SITE = "http://club.example.org"
SENDER = "races@club.example.org"


class Outbox:
    """What was posted and is not sent yet: rows with `to`, `subject` and `body`."""

    def all(self):
        return list(Mail.waiting())

    def to(self, address):
        return list(Mail.waiting().filter(to=address))

    def clear(self):
        Mail.objects.all().delete()


class SmtpServer:
    """A real one, on this machine. `answers` holds what it says to an address instead of taking its mail."""

    def __init__(self):
        self.port, self.received, self.envelopes, self.answers = free_port(), [], [], {}
        self._controller = None

    def start(self, **options):
        self._controller = Controller(self, "127.0.0.1", self.port, server_hostname="localhost", **options)
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    def deliver(self):
        """Does the postman's round, and returns the messages that it brought."""
        before = len(self.received)
        send_due_mail()
        return self.received[before:]

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address not in self.answers:
            envelope.rcpt_tos.append(address)
        return self.answers.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.envelopes.append(envelope)
        self.received.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


def paths_in(text):
    """Of the links to this site."""
    return re.findall(rf"{re.escape(SITE)}(/\S*)", text)


@pytest.fixture
def outbox(db, settings, monkeypatch):
    """Turns mail on. Nothing is sent behind the test's back."""
    settings.PUBLIC_URL = SITE
    settings.MAIL_SERVER = mail_server(f"smtp://127.0.0.1:{free_port()}", SENDER, SITE)
    monkeypatch.setattr(postman, "wake", lambda: None)
    return Outbox()


@pytest.fixture
def smtp(outbox, settings):
    """Turns mail on, with a server that takes it at `smtp.deliver()`."""
    server = SmtpServer()
    settings.MAIL_SERVER = mail_server(f"smtp://127.0.0.1:{server.port}", SENDER, SITE)
    server.start()
    yield server
    server.stop()
