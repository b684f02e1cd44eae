"""The upload pages."""

import pytest

from handicap.club.models import AuditEntry
from measurement.models import Boat, Measurement
from tests.builders import Regatta, boat
from tests.files import FLEET, as_text, as_xlsx
from tests.forms import confirm, import_file, preview, submit
from tests.importing import BOATS, CLEAN, DECLARED, entries_of, finishes_of
from tests.reading import page_text


def test_cells_can_be_pasted_and_the_import_is_in_the_audit_trail(staff):
    confirm(staff, submit(staff, BOATS, pasted=as_text(FLEET, "\t").decode()))
    assert Measurement.objects.count() == 2
    assert AuditEntry.objects.filter(model="measurement.boat", after__name="Skûtsje").count() == 1


def test_one_refused_row_stops_the_whole_import(staff):
    shown = preview(staff, BOATS, CLEAN.replace(b"11.4", b"1140") + b"X 3," + b"n" * 81 + b",schouw")
    text = page_text(shown)
    assert "Refused: 2 New: 1" in text
    assert "3 length_m 1140.00 m is impossible" in text
    assert "4 name Ensure this value has at most 80 characters" in text
    assert "nothing was imported" in page_text(confirm(staff, shown))
    assert not Boat.objects.exists()


def test_the_columns_and_the_sheet_can_be_chosen(staff):
    workbook = as_xlsx([["Nr", "Wat", "Soort"], ["A 1", "Ons schip", "tjotter"]], FLEET)
    assert "Skûtsje" in page_text(preview(staff, BOATS, workbook))
    assert 'The column "sail_number" is missing' in page_text(preview(staff, BOATS, workbook, sheet="Blad1"))
    import_file(staff, BOATS, workbook, sheet="Blad1", **{"column:Nr": "sail_number", "column:Wat": "name"})
    assert str(Boat.objects.get()) == "A 1 Ons schip"


def test_a_preview_that_is_out_of_date_imports_nothing(admin, staff):
    shown = preview(staff, BOATS, CLEAN)
    boat(admin, "SE 1", name="Eb, Vloed")
    assert "Something changed since this preview" in page_text(confirm(staff, shown))
    assert Boat.objects.count() == 1


def test_an_upload_is_its_owners_alone(staff, client, measurer):
    shown = preview(staff, BOATS, CLEAN)
    client.force_login(measurer)
    assert "Skûtsje" not in page_text(client.get(shown.wsgi_request.get_full_path()))


@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_every_heading_of_a_blank_template_is_recognised(admin, staff, language, extension):
    regatta = Regatta.of(admin, {})
    for page in (BOATS, DECLARED, entries_of(regatta), finishes_of(regatta)):
        template = staff.get(page, {"template": extension, "lang": language}).content
        shown = preview(staff, page, template)
        assert "There are no rows below the header" in page_text(shown)
        assert shown.content.count(b" selected>") >= 6
        assert "unknown" not in page_text(shown)
