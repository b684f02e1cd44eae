"""The fonts of the PDFs: shared between threads, and short of some letters."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from handicap.club.models import Club
from handicap.toolkit.pdf.report import Report
from tests.builders import Regatta, boat, measure
from tests.forms import import_file, submit
from tests.reading import page_text, pdf_text

WARNING = "A PDF cannot show"


def test_pdfs_that_are_made_at_once_are_all_whole():
    titles = [f"Skûtsje {number} {'Łódź Ærø'[: number % 9]}".strip() for number in range(24)]
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)  # so that the threads meet in the font file
    try:
        with ThreadPoolExecutor(8) as pool:
            made = list(pool.map(lambda title: Report(Club(name="A club"), title).render(), titles))
    finally:
        sys.setswitchinterval(usual)
    assert all(title in pdf_text(pdf) for title, pdf in zip(titles, made, strict=True))


@pytest.mark.parametrize(
    ("typed", "warned"),
    [
        ({"name": "海 ⛵ Wind"}, '海 ⛵ in "海 ⛵ Wind"'),
        ({"owner": "שלום"}, 'ש ל ו ם in "שלום"'),
        ({"name": "Skûtsje Łódź Ĳ e\N{COMBINING ACUTE ACCENT}"}, ""),
        ({"notes": "海 is never printed"}, ""),
    ],
)
def test_a_letter_that_the_fonts_lack_is_saved_with_a_warning(admin, staff, typed, warned):
    said = page_text(
        submit(staff, "/boats/new/", **{"sail_number": "A 1", "name": "A", "type": "boeier"} | typed)
    )
    assert "is saved" in said and (WARNING in said, warned in said) == (bool(warned), True)


def test_so_is_one_in_a_race_or_an_import(admin, staff):
    event = Regatta.of(admin, {}).event
    assert WARNING in page_text(submit(staff, f"/events/{event.pk}/races/new/", name="🏆"))
    assert WARNING in page_text(
        import_file(staff, "/boats/import/", "sail_number;name;type\nA;海;boeier".encode())
    )


def test_a_certificate_warns_before_it_is_issued(admin, staff):
    measurement = measure(admin, boat(admin, "A 1"))
    assert WARNING in page_text(
        staff.post(f"/measurements/{measurement.pk}/issue/preview/", {"dispensations": "⚓"})
    )
