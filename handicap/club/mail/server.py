"""The mail server that the host has named. The settings import this, so it knows no model."""

from dataclasses import dataclass, field
from email.utils import parseaddr
from enum import StrEnum
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured, ValidationError
from django.core.validators import validate_email
from django.utils.encoding import punycode

LOOPBACK = ("localhost", "127.0.0.1", "::1")
HOW_IT_LOOKS = (
    "SMTP_URL must look like smtp+starttls://user:password@host:587, smtps://user:password@host:465 or "
    "smtp://host:25. In a user name or password, write / ? # % [ ] as %2F %3F %23 %25 %5B %5D."
)


class Scheme(StrEnum):
    PLAIN = "smtp"
    STARTTLS = "smtp+starttls"
    TLS = "smtps"


USUAL_PORTS = {Scheme.PLAIN: 25, Scheme.STARTTLS: 587, Scheme.TLS: 465}


@dataclass(frozen=True)
class MailServer:
    scheme: Scheme
    host: str
    port: int
    user: str
    password: str = field(repr=False)
    sender: str
    sender_name: str  # empty for the club's

    def __str__(self) -> str:
        return f"{self.scheme}://{self.host}:{self.port}"


def mail_server(url: str, sender: str, public_url: str) -> MailServer | None:
    """No refusal repeats the URL, which holds a password."""
    if not url:
        return None
    try:
        parts = urlsplit(url)
        scheme, host, port = Scheme(parts.scheme), punycode(parts.hostname or ""), parts.port
        user, password = (unquote(part or "", errors="strict") for part in (parts.username, parts.password))
    except ValueError:
        raise ImproperlyConfigured(HOW_IT_LOOKS) from None
    if not host or parts.path.strip("/") or parts.query or parts.fragment or bool(user) != bool(password):
        raise ImproperlyConfigured(HOW_IT_LOOKS)
    if password and scheme is Scheme.PLAIN and host not in LOOPBACK:
        raise ImproperlyConfigured(
            "SMTP_URL would send its password unencrypted. Begin it with smtp+starttls:// or smtps://."
        )
    name, address = parseaddr(sender)
    if not (address := in_ascii(address)):
        raise ImproperlyConfigured(
            "With SMTP_URL, set VOORGIFT_MAIL_FROM to the sender's address, such as races@example.org."
        )
    if not public_url:
        raise ImproperlyConfigured("With SMTP_URL, set VOORGIFT_URL: the links in a mail lead there.")
    return MailServer(scheme, host, port or USUAL_PORTS[scheme], user, password, address, name)


def in_ascii(address: str) -> str:
    """As SMTP takes it. Empty unless it is one plain address."""
    mailbox, _at, domain = address.rpartition("@")
    try:
        validate_email(written := f"{mailbox}@{punycode(domain)}")
    except (ValidationError, UnicodeError):
        return ""
    # A quoted name can hold a sentence, an encoded word is decoded again, and [1.2.3.4] names any machine.
    is_plain = written.isascii() and not any(mark in written for mark in ('"', "[", "=?"))
    return written if is_plain else ""
