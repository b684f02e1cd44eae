"""The certificate's drawing and remarks."""

from decimal import Decimal

import pypdfium2
import pytest
from reportlab.lib.units import mm

from measurement.certificates.operations import issue_certificate
from tests.builders import FIRST_DAY, LAST_DAY, boat, measure
from tests.reading import page_text, pdf_text

MAIN = {"kind": "mainsail", "sides_m": ["7", "6", "9", "2", "8.5"]}
JIB = {"kind": "bowsprit_jib", "sides_m": ["9", "4", "8"]}
# On the paper, in mm from its lower left corner: the cabin's side, and the bowsprit's outer part.
CABIN, BOWSPRIT = (54, 164.2), (94, 169.9)


def issued(admin, boat_type="boeier", **sizes):
    return issue_certificate(
        admin, measure(admin, boat(admin, "A 1", type=boat_type), **sizes), FIRST_DAY, LAST_DAY
    )


@pytest.mark.parametrize(
    ("sizes", "drawn"),
    [
        ({}, [True, False]),
        ({"cabin": False}, [False, False]),
        (
            {"sail_area_m2": None, "sails": [MAIN, {"kind": "foretriangle", "sides_m": ["4", "9"]}, JIB]},
            [True, True],
        ),
    ],
)
def test_she_is_drawn_with_the_cabin_and_bowsprit_that_she_has(admin, client, sizes, drawn):
    content = client.get(f"/certificates/{issued(admin, **sizes).number}.pdf").content
    picture = pypdfium2.PdfDocument(content)[0].render(scale=4).to_pil()
    colours = [picture.getpixel((4 * x * mm, picture.height - 4 * y * mm))[:3] for x, y in (CABIN, BOWSPRIT)]
    assert [colour != (255, 255, 255) for colour in colours] == drawn


def test_a_skutsje_has_one_warning_on_her_page_and_in_her_pdf(admin, client):
    sizes = {"length_m": Decimal("19.5"), "beam_m": Decimal("3.69"), "sail_area_m2": Decimal(168)}
    path = f"/certificates/{issued(admin, 'skûtsje', **sizes).number}"
    for text in (page_text(client.get(f"{path}/")), pdf_text(client.get(f"{path}.pdf").content)):
        assert "longer than the 15.3 m for which the formula was fitted" in text and "far from" not in text
