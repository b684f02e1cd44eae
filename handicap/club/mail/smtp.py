"""Handing mail to the mail server, and telling whose fault it is if that fails."""

import smtplib
import ssl
from base64 import b64encode
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from email.message import EmailMessage
from urllib.parse import urlsplit

from django.conf import settings

from handicap.club.mail.server import MailServer, Scheme
from handicap.club.models import Mail

PATIENCE_S = 30  # for each answer
MOST_REPLY_LETTERS = 300
LOGIN_REQUIRED = 530  # RFC 4954

Fault = Mail.Fault


class NotSent(Exception):
    def __init__(self, fault: Fault, reply: str = "") -> None:
        self.fault, self.reply = fault, reply.replace("\0", "")[:MOST_REPLY_LETTERS]


@contextmanager
def connected(server: MailServer) -> Iterator[smtplib.SMTP]:
    with _failing_as(Fault.UNREACHABLE):
        line = _open(server)
    with closing(line):
        with _failing_as(Fault.UNREACHABLE):
            line.ehlo_or_helo_if_needed()
        if server.scheme is Scheme.STARTTLS:
            with _failing_as(Fault.INSECURE):
                line.starttls(context=ssl.create_default_context())
                line.ehlo()
        if server.user:
            with _failing_as(Fault.LOGIN):
                _log_in(line, server)
        yield line
        with suppress(OSError):
            line.quit()


def hand_over(line: smtplib.SMTP, sender: str, recipient: str, message: EmailMessage) -> None:
    try:
        line.sendmail(sender, [recipient], message.as_bytes())
    except OSError as error:
        code, reply = _answer_in(error)
        if code == LOGIN_REQUIRED:
            raise NotSent(Fault.LOGIN, reply) from error
        if code < 500:
            raise NotSent(Fault.DEFERRED, reply) from error
        is_of_the_sender = isinstance(error, smtplib.SMTPSenderRefused)
        raise NotSent(Fault.SENDER if is_of_the_sender else Fault.REFUSED, reply) from error


def _open(server: MailServer) -> smtplib.SMTP:
    if server.scheme is Scheme.TLS:
        checking = ssl.create_default_context()  # smtplib's own checks no certificate
        return smtplib.SMTP_SSL(server.host, server.port, _own_name(), timeout=PATIENCE_S, context=checking)
    return smtplib.SMTP(server.host, server.port, _own_name(), timeout=PATIENCE_S)


def _own_name() -> str:
    """For the greeting, which has a network address in brackets (RFC 5321, 4.1.3)."""
    host = str(urlsplit(settings.PUBLIC_URL).hostname).encode("idna").decode()
    if ":" in host:
        return f"[IPv6:{host}]"
    return f"[{host}]" if host.replace(".", "").isdigit() else host


def _log_in(line: smtplib.SMTP, server: MailServer) -> None:
    if (server.user + server.password).isascii():
        line.login(server.user, server.password)
        return
    # smtplib knows only ASCII, where RFC 4616 has UTF-8.
    secret = b64encode(f"\0{server.user}\0{server.password}".encode()).decode()
    code, reply = line.docmd("AUTH", f"PLAIN {secret}")
    if code != 235:
        raise smtplib.SMTPAuthenticationError(code, reply)


@contextmanager
def _failing_as(fault: Fault) -> Iterator[None]:
    try:
        yield
    except ssl.SSLError as error:
        raise NotSent(Fault.INSECURE, str(error)) from error
    except smtplib.SMTPServerDisconnected as error:
        raise NotSent(Fault.UNREACHABLE, str(error)) from error
    except OSError as error:  # which smtplib's errors are too
        raise NotSent(fault, _answer_in(error)[1]) from error


def _answer_in(error: OSError) -> tuple[int, str]:
    """The code is 0 if the mail server gave none."""
    words: bytes | str
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        [(code, words)] = error.recipients.values()
    elif isinstance(error, smtplib.SMTPResponseException):
        code, words = error.smtp_code, error.smtp_error
    else:
        return 0, str(error)
    return code, f"{code} {words.decode(errors='replace') if isinstance(words, bytes) else words}"
