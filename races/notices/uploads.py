"""An uploaded PDF is read by a process of its own, which cannot hold up the server and can be stopped."""

import json
import subprocess
import sys
from hashlib import sha256
from pathlib import Path
from threading import BoundedSemaphore
from typing import Any

from django.core.files import File

from handicap.messages import InputError, Message, say
from handicap.sheets.limits import MEGABYTE
from races.models.notices import NoticeFile

MOST_MEGABYTES = 10
MOST_SECONDS = 20
TOO_LARGE = say("The file is larger than %(most)s MB.", most=MOST_MEGABYTES)

READER = Path(__file__).with_name("pdf_reading.py")
# By the reader's `Fault`. It is not imported, so that the server need not load pypdf.
REFUSALS = {
    "no_pdf": say("This is not a PDF. Save or print the document as a PDF first."),
    "damaged": say("This PDF is damaged or incomplete. Save it again."),
    "no_page": say("This PDF has no pages."),
    "locked": say("This PDF is locked with a password. Save it without one."),
    "script": say("This PDF holds a script or a form that sends data. Print it to a new PDF, and post that."),
    "launch": say(
        "This PDF has a link that opens another file or a program. Print it to a new PDF, and post that."
    ),
    "embedded": say("This PDF has another file inside it. Print it to a new PDF, and post that."),
    "too_involved": say("This PDF is too complex to check. Print it to a new PDF, and post that."),
}

# Half of the server's threads for the staff's posts, so that a finish always finds one.
_readers = BoundedSemaphore(2)


def checked_pdf(upload: "File[Any]") -> NoticeFile:
    """Unsaved. It takes a moment, so call it before writing."""
    if (upload.size or 0) > MOST_MEGABYTES * MEGABYTE:
        raise _refusal(TOO_LARGE)
    content = b"".join(upload.chunks())
    upload.seek(0)
    pages, fault = _read_apart(content)
    if fault:
        raise _refusal(REFUSALS[fault])
    return NoticeFile(content=content, size=len(content), pages=pages, digest=sha256(content).hexdigest())


def _read_apart(content: bytes) -> tuple[int, str]:
    if not _readers.acquire(blocking=False):
        raise InputError("Other PDFs are being checked. Try again in a moment.", field="pdf")
    try:
        done = subprocess.run(
            [sys.executable, "-P", READER],
            input=content,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # a damaged file can draw a warning for each of its bytes
            timeout=MOST_SECONDS,
            check=True,
        )
    except subprocess.TimeoutExpired:
        return 0, "too_involved"
    except (subprocess.CalledProcessError, OSError):
        raise InputError(
            "The server could not check this PDF. If that happens with another one too, tell the host.",
            field="pdf",
        ) from None
    finally:
        _readers.release()
    pages, fault = json.loads(done.stdout)
    return pages, fault


def _refusal(message: Message) -> InputError:
    return InputError(message.template, field="pdf", **message.values)
