from decimal import Decimal

import pytest

from handicap.club.models import Upload
from measurement.models import Boat, Certificate, DeclaredRating
from tests.builders import boat, certify
from tests.files import FLEET_FORMS
from tests.forms import confirm, import_file, preview, submit
from tests.importing import BOATS, CLEAN, DECLARED, assert_nothing_new
from tests.reading import page_text


@pytest.mark.parametrize("form", FLEET_FORMS)
def test_a_fleet_imports_the_same_however_it_was_saved(staff, form):
    shown = preview(staff, BOATS, FLEET_FORMS[form])
    assert "SE 1 Eb, Vloed Measurement: L 4.70, B 2.30, Z 21.00, TCF 0.891. New" in page_text(shown)
    assert not Boat.objects.exists()
    assert "Imported. New: 2. Changed: 0." in page_text(confirm(staff, shown))
    assert not Upload.objects.exists()
    submit(staff, "/certificates/issue/")
    assert {(c.sail_number, c.boat_name, str(c.tcf)) for c in Certificate.objects.all()} == {
        ("SE 1", "Eb, Vloed", "0.891"),
        ("207", "Skûtsje", "1.039"),
    }
    assert_nothing_new(staff, BOATS, CLEAN)


def test_a_known_boat_is_updated_and_a_namesake_is_added(admin, staff):
    known = certify(admin, boat(admin, "VB 1", name="Old", register_number="77", owner="Kept")).boat
    sheet = b"sail,name,stamboeknummer,type,L,B,Z,owner\nvb1,Renamed,77,,8.5,3.5,60,\nVB 1,Other,,tjalk,,,,\n"
    shown = preview(staff, BOATS, sheet)
    assert "Name: Old → Renamed Measurement: L 8.50, B 3.50, Z 60.00, TCF 1.025. Changed" in page_text(shown)
    assert "Shares her sail number with VB 1 Renamed" in page_text(shown)
    confirm(staff, shown)
    known.refresh_from_db()
    assert (known.name, known.owner, known.measurements.count(), Boat.objects.count()) == (
        "Renamed",
        "Kept",
        2,
        2,
    )
    assert_nothing_new(staff, BOATS, sheet)


def test_declared_ratings_take_what_the_file_lacks_from_the_page(admin, staff):
    boat(admin, "VB 1")
    boat(admin, "L 2")
    sheet = b"Zeilnummer;TVF;TVF licht;Geldig t/m\n1;0,9512;0,9;31-12-2030\nL 2;1100;;\n"
    assert "Name the issuer" in page_text(preview(staff, DECLARED, sheet))
    import_file(staff, DECLARED, sheet, issuer="Bond")
    ratings = {r.kind: (r.value, r.light, r.valid_until.year == 2030) for r in DeclaredRating.objects.all()}
    assert ratings == {"declared": (Decimal("0.9512"), Decimal("0.9"), True), "py": (1100, None, False)}
    assert_nothing_new(staff, DECLARED, sheet, issuer="Bond")
    assert "Rating: 1100 → 1090" in page_text(
        preview(staff, DECLARED, sheet.replace(b"1100", b"1090"), issuer="Bond")
    )
