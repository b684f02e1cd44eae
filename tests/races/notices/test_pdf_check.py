"""Which uploads pass."""

import io
import subprocess
import sys
import zlib

import pytest
from django.db import connection
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from pypdf.generic import NameObject, StreamObject, read_object

from handicap.messages import InputError
from races.notices import uploads
from races.notices.pdf_reading import Fault, read_pdf
from tests.forms import submit
from tests.races.notices.pdfs import pdf, rewritten, upload, with_entries, with_link

SCRIPT = "/S /JavaScript /JS (app.alert(1))"


def scan():
    content = io.BytesIO()
    Image.new("L", (200, 280), "white").save(content, "PDF")
    return content.getvalue()


def locked(user, algorithm, owner="owner"):
    return rewritten(lambda writer: writer.encrypt(user, owner, algorithm=algorithm))


def drawing(packed):
    stream = StreamObject()
    stream.set_data(packed)
    stream[NameObject("/Filter")] = NameObject("/FlateDecode")
    return rewritten(lambda writer: writer.pages[0].replace_contents(stream))


def script_under_an_owners_password(writer):
    writer.root_object[NameObject("/OpenAction")] = read_object(
        io.BytesIO(f"<< {SCRIPT} >>".encode()), writer
    )
    writer.encrypt("", "owner", algorithm="AES-128")


PASSING = {
    "plain": pdf,
    "a scan": scan,
    "a scan that is filled up with zeros": lambda: scan() + bytes(4096),
    "a blank line in front": lambda: b"\r\n" + pdf(),
    "a web link": lambda: with_link("/S /URI /URI (https://example.org/rules.pdf)"),
    "a mail link": lambda: with_link("/S /URI /URI (mailto:club@example.org)"),
    "an opening view": lambda: with_entries("/OpenAction [0 /XYZ null null 0]"),
    "an opening view as an action": lambda: with_entries("/OpenAction << /S /GoTo /D [0 /Fit] >>"),
    "bookmarks with unlucky names": lambda: with_entries("/Dests << /JS [0 /Fit] /EF [0 /Fit] >>"),
    "an empty list of attachments": lambda: with_entries("/Names << /EmbeddedFiles << /Names [] >> >>"),
    "a text about scripts": lambda: pdf("/JavaScript /JS /Launch /EmbeddedFile"),
    "a wrong checksum": lambda: drawing(zlib.compress(b"0 0 m 9 9 l S")[:-4] + bytes(4)),
    "an owner's password, RC4": lambda: locked("", "RC4-128"),
    "an owner's password, AES": lambda: locked("", "AES-256"),
}
REFUSED = {
    "empty": (lambda: b"", "no_pdf"),
    "a Word file": (lambda: b"PK\3\4[Content_Types].xml", "no_pdf"),
    "a web page in disguise": (lambda: b"%PDF-1.4\n<script>alert(1)</script>\n%%EOF", "damaged"),
    "half a file": (lambda: pdf()[:900], "damaged"),
    "a broken page": (lambda: drawing(b"x\x9c\xff\xff\xff\xff"), "damaged"),
    "no page": (lambda: rewritten(lambda writer: writer.remove_page(0)), "no_page"),
    "a password, RC4": (lambda: locked("secret", "RC4-128"), "locked"),
    "a password, AES": (lambda: locked("secret", "AES-128"), "locked"),
    "a password, but none for the owner": (lambda: locked("secret", "AES-256-R5", owner=""), "locked"),
    "a script on opening": (lambda: with_entries(f"/OpenAction << {SCRIPT} >>"), "script"),
    "a named script": (
        lambda: with_entries(f"/Names << /JavaScript << /Names [(a) << {SCRIPT} >>] >> >>"),
        "script",
    ),
    "a script on a page": (lambda: with_entries(page=f"/AA << /O << {SCRIPT} >> >>"), "script"),
    "a script after a link": (lambda: with_link(f"/S /GoTo /D [0 /Fit] /Next [<< {SCRIPT} >>]"), "script"),
    "a script as an address": (lambda: with_link("/S /URI /URI ( JavaScript:alert(1))"), "script"),
    "a script under an owner's password": (lambda: rewritten(script_under_an_owners_password), "script"),
    "an XFA form": (lambda: with_entries("/AcroForm << /XFA [(template) (x)] >>"), "script"),
    "a program": (lambda: with_link("/S /Launch /F (notepad.exe)"), "launch"),
    "a name in escapes": (lambda: with_link("/S /Launch").replace(b"/S /Launch\n", b"/S/L#61unch"), "launch"),
    "another file": (lambda: with_link("/S /GoToR /F (other.pdf) /D [0 /Fit]"), "launch"),
    "an attachment": (lambda: rewritten(lambda writer: writer.add_attachment("a.txt", b"a")), "embedded"),
    "an attachment on a page": (
        lambda: with_entries(page="/Annots [<< /Subtype /FileAttachment >>]"),
        "embedded",
    ),
}


@pytest.mark.parametrize("name", PASSING)
def test_a_pdf_as_people_save_it_passes(name):
    assert read_pdf(PASSING[name]()) == (1, "")


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_its_cause(name):
    make, fault = REFUSED[name]
    assert read_pdf(make()) == (0, fault)


def test_every_fault_has_its_words():
    assert set(uploads.REFUSALS) == set(Fault)


@settings(max_examples=40)
@given(st.integers(0, 1300), st.integers(0, 30), st.binary(max_size=30))
def test_a_damaged_file_gets_a_verdict_and_never_an_error(at, cut, put):
    whole = pdf()
    pages, fault = read_pdf(whole[:at] + put + whole[at + cut :])
    assert (pages, fault) == (1, "") or (pages == 0 and fault in uploads.REFUSALS)


def test_a_file_that_takes_too_long_is_given_up_and_the_next_is_read(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(uploads, "MOST_SECONDS", 0)
        for _ in range(3):
            with pytest.raises(InputError, match="too complex"):
                uploads.checked_pdf(upload(pdf()))
    assert uploads.checked_pdf(upload(pdf("One", "Two"))).pages == 2


def test_a_reader_that_fails_lets_nothing_through(monkeypatch, tmp_path):
    monkeypatch.setattr(uploads, "READER", tmp_path / "missing.py")
    with pytest.raises(InputError, match="could not check"):
        uploads.checked_pdf(upload(pdf()))


def test_only_two_files_are_checked_at_once():
    with uploads._readers, uploads._readers, pytest.raises(InputError, match="Other PDFs"):
        uploads.checked_pdf(upload(pdf()))


def test_a_large_file_is_refused_unread(monkeypatch):
    monkeypatch.setattr(sys, "executable", "nothing may be started")
    with pytest.raises(InputError, match="larger than 10 MB"):
        uploads.checked_pdf(upload(pdf().ljust(10 * 1024 * 1024 + 1, b"\0")))


def test_the_check_is_over_before_the_write_begins(regatta, staff, monkeypatch):
    outside, depths, run = len(connection.atomic_blocks), [], subprocess.run

    def watched(*words, **options):
        depths.append(len(connection.atomic_blocks))
        return run(*words, **options)

    monkeypatch.setattr(subprocess, "run", watched)
    submit(staff, f"/events/{regatta.event.pk}/notices/new/", title="Course", pdf=upload(pdf()))
    assert (depths, regatta.event.notices.count()) == ([outside], 1)
