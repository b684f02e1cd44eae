"""Finds what is wrong with a PDF. As a program, it reads one from standard input and prints its finding.

It imports nothing of the product, so that it starts quickly.
"""

import io
import json
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import suppress
from enum import StrEnum
from typing import Any, NamedTuple

from pypdf import PasswordType, PdfReader
from pypdf.errors import DependencyError
from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject, PdfObject, StreamObject

MOST_MEMORY_BYTES = 768 * 1024**2
LEEWAY_BYTES = 1024  # within which readers look for the header and for the end
TRIED_BYTES = 1024**2  # of what a page draws


class Fault(StrEnum):
    NO_PDF = "no_pdf"
    DAMAGED = "damaged"
    NO_PAGE = "no_page"
    LOCKED = "locked"
    SCRIPT = "script"
    LAUNCH = "launch"
    EMBEDDED = "embedded"
    TOO_INVOLVED = "too_involved"


class Finding(NamedTuple):
    pages: int = 0
    fault: str = ""


# ISO 32000-1, 12.6.4 and 12.5.6. Links to a page or a web address, and an opening view, are harmless.
ACTIONS = {
    **dict.fromkeys(("/JavaScript", "/Rendition", "/SubmitForm"), Fault.SCRIPT),
    **dict.fromkeys(("/Launch", "/GoToR", "/GoToE", "/ImportData"), Fault.LAUNCH),
}
ANNOTATIONS = ("/FileAttachment", "/RichMedia", "/Movie", "/Sound", "/3D")
ADDRESSES = {"javascript": Fault.SCRIPT, "data": Fault.SCRIPT, "file": Fault.LAUNCH}


def read_pdf(content: bytes) -> Finding:
    if b"%PDF-" not in content[:LEEWAY_BYTES]:
        return Finding(fault=Fault.NO_PDF)
    # Scanners fill up their last block with zeros.
    if b"%%EOF" not in content.rstrip(b"\0 \r\n")[-LEEWAY_BYTES:]:
        return Finding(fault=Fault.DAMAGED)
    try:
        return _finding(PdfReader(io.BytesIO(content)))
    except DependencyError:
        return Finding(fault=Fault.LOCKED)
    except (MemoryError, RecursionError):
        return Finding(fault=Fault.TOO_INVOLVED)
    except Exception:  # pypdf meets a damaged file with errors of any kind
        return Finding(fault=Fault.DAMAGED)


def _finding(reader: PdfReader) -> Finding:
    if reader.is_encrypted and _asks_for_a_password(reader):
        return Finding(fault=Fault.LOCKED)
    if fault := next(filter(None, map(_fault_of, _dictionaries(reader.trailer))), None):
        return Finding(fault=fault)
    pages = list(reader.pages)
    if not all(map(_is_drawn, pages)):
        return Finding(fault=Fault.DAMAGED)
    return Finding(len(pages)) if pages else Finding(fault=Fault.NO_PAGE)


def _asks_for_a_password(reader: PdfReader) -> bool:
    """With only an owner's password, against editing or printing, a file opens on the empty one."""
    opened = reader.decrypt("")
    # From revision 5, the owner's may be empty while the user's is not. Browsers then ask for that.
    is_revised = _at(_at(reader.trailer, "/Encrypt"), "/R") >= 5
    return opened == PasswordType.NOT_DECRYPTED or (opened == PasswordType.OWNER_PASSWORD and is_revised)


def _dictionaries(trailer: DictionaryObject) -> Iterator[DictionaryObject]:
    """All that a reader can reach. An action may hang on a page, a link, a field, a bookmark or an action."""
    waiting: list[PdfObject | None] = [trailer]
    seen = set()
    while waiting:
        each = waiting.pop()
        if isinstance(each, IndirectObject):
            if (key := (each.idnum, each.generation)) not in seen:
                seen.add(key)
                waiting.append(each.get_object())
        elif isinstance(each, DictionaryObject):
            yield each
            waiting += each.values()
        elif isinstance(each, ArrayObject):
            waiting += each


def _at(entries: DictionaryObject, key: str) -> Any:
    return entries.raw_get(key).get_object() if key in entries else None


def _fault_of(entries: DictionaryObject) -> Fault | None:
    action, address = _at(entries, "/S"), _at(entries, "/URI")
    if isinstance(action, str) and action in ACTIONS:
        return ACTIONS[action]
    if isinstance(_at(entries, "/JS"), str | bytes) or _at(entries, "/XFA"):
        return Fault.SCRIPT
    if (
        isinstance(_at(entries, "/EF"), DictionaryObject)
        or _at(entries, "/Subtype") in ANNOTATIONS
        or "/AdditionalStreams" in entries  # LibreOffice's hybrid PDF
    ):
        return Fault.EMBEDDED
    if isinstance(address, str | bytes):
        text = address.decode("latin-1") if isinstance(address, bytes) else address
        return ADDRESSES.get(re.sub(r"[\0- ]", "", text).partition(":")[0].lower())
    return None


def _is_drawn(page: DictionaryObject) -> bool:
    """pypdf mends a file's index and passes over broken streams, which leaves a reader with blank pages."""
    if "/Contents" not in page:
        return True
    contents = _at(page, "/Contents")
    parts = [part.get_object() for part in contents] if isinstance(contents, ArrayObject) else [contents]
    return all(isinstance(part, StreamObject) and _unpacks(part) for part in parts)


def _unpacks(stream: StreamObject) -> bool:
    if _at(stream, "/Filter") in ("/FlateDecode", ["/FlateDecode"]):
        try:
            # Without zlib's header and checksum, of which readers take no notice.
            zlib.decompressobj(-zlib.MAX_WBITS).decompress(StreamObject.get_data(stream)[2:], TRIED_BYTES)
        except zlib.error:
            return False
    return True


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS refuses
            resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY_BYTES, MOST_MEMORY_BYTES))
    print(json.dumps(read_pdf(sys.stdin.buffer.read())))
