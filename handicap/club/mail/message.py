"""A stored mail as it goes over the line."""

from email import policy
from email.headerregistry import Address
from email.message import EmailMessage

from django.conf import settings

from handicap.club.mail.server import MailServer, in_ascii
from handicap.club.models import Club, Mail

# Folding would turn a long link into encoded words, which no mail program follows.
POLICY = policy.SMTP.clone(cte_type="7bit", refold_source="none")


def message_of(mail: Mail, server: MailServer, club: Club) -> EmailMessage:
    message = EmailMessage(POLICY)
    mailbox, _at, domain = server.sender.rpartition("@")
    message["From"] = Address(_for_a_header(server.sender_name or club.name), mailbox, domain)
    message["To"] = in_ascii(mail.to)
    message["Subject"] = _for_a_header(mail.subject)
    message["Date"] = mail.posted_at.astimezone(club.zone)
    # The same at each attempt, so that a mailbox shows it once if an acknowledgement was lost.
    message.set_raw("Message-ID", f"<{mail.message_id.hex}@{domain}>")
    message["Auto-Submitted"] = "auto-generated"  # RFC 3834: no out-of-office replies
    if mail.reader:  # RFC 8058
        message.set_raw("List-Unsubscribe", f"<{settings.PUBLIC_URL}{mail.reader.get_absolute_url()}>")
        message["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
    message.set_content(mail.body, cte="quoted-printable")
    return message


def _for_a_header(text: str) -> str:
    """One line. Python would decode what looks like an encoded word, and that can hold a line break."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(printable.split()).replace("=?", "= ?")
