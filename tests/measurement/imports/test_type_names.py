"""Type names that the rule does not place."""

from measurement.models import Boat, Certificate
from tests.forms import confirm, import_file, preview, submit
from tests.importing import BOATS, assert_nothing_new
from tests.reading import page_text, pdf_text

# Without t these sizes rate 1.002. A schouw has 0.04 more, and a tjalk 0.03 less.
HEADER, SIZES = "zeilnummer;type;L;B;Z;kajuit;schroef\n", ";8,5;3,2;50;ja;geen\n"
AS_SCHOUW = {"answer:type:zeeschouw": "schouw"}


def fleet(**types):
    return (HEADER + "".join(f"{number};{name}{SIZES}" for number, name in types.items())).encode()


def test_a_name_is_asked_once_and_remembered_and_stays_on_the_certificate(staff):
    sheet = fleet(A1="Zeeschouw", A2="zee-schouw", A3="Vollenhovense bol")
    shown = preview(staff, BOATS, sheet)
    assert page_text(shown).count("As which type is a") == 1
    assert "Refused: 1 New: 1" in page_text(shown)
    import_file(staff, BOATS, sheet, **AS_SCHOUW)
    assert_nothing_new(staff, BOATS, sheet)
    import_file(staff, BOATS, fleet(A4="ZEESCHOUW"))
    submit(staff, "/certificates/issue/")
    issued = {certificate.sail_number: certificate for certificate in Certificate.objects.all()}
    assert {n: str(c.tcf) for n, c in issued.items()} == {
        "A1": "1.042",
        "A2": "1.042",
        "A3": "1.002",
        "A4": "1.042",
    }
    pdf = staff.get(f"{issued['A1'].get_absolute_url().rstrip('/')}.pdf?lang=nl")
    assert "Type Zeeschouw" in pdf_text(pdf.content)
    assert "Zeeschouw (gemeten als schouw)" in page_text(
        staff.get(issued["A1"].get_absolute_url(), {"lang": "nl"})
    )
    assert "Vollenhovense bol" in page_text(staff.get(issued["A3"].get_absolute_url()))


def test_the_club_can_change_its_answer(staff):
    import_file(staff, BOATS, fleet(A1="Zeeschouw"), **AS_SCHOUW)
    shown = preview(staff, BOATS, fleet(A1="Zeeschouw"), **{"answer:type:zeeschouw": "tjalk"})
    assert "schouw → tjalk" in page_text(shown)
    confirm(staff, shown)
    assert "TCF 0.972" in page_text(preview(staff, BOATS, fleet(A2="Zeeschouw")))


def test_a_measurers_decision_for_one_boat_outlasts_the_next_import(staff):
    import_file(staff, BOATS, fleet(A1="Zeeschouw"), **AS_SCHOUW)
    submit(staff, f"/boats/{Boat.objects.get().pk}/edit/", type="botter")
    assert_nothing_new(staff, BOATS, fleet(A1="Zeeschouw"))
    assert Boat.objects.values_list("type", "own_type").get() == ("botter", "Zeeschouw")


def test_the_exported_register_reads_back_with_the_owners_word(staff):
    import_file(staff, BOATS, fleet(A1="Zeeschouw", A2="Friese tjalk"), **AS_SCHOUW)
    exported = staff.get("/boats/register.csv?lang=nl").content
    assert b"Zeeschouw" in exported
    staff.get("/?lang=en")
    assert_nothing_new(staff, BOATS, exported)


def test_a_slip_in_a_type_is_not_kept_as_her_owners_word(staff):
    assert 'Is "tjotter" meant?' in page_text(preview(staff, BOATS, fleet(A1="Tjoter")))
    import_file(staff, BOATS, fleet(A1="Tjoter"), **{"answer:type:tjoter": "tjotter"})
    assert list(Boat.objects.values_list("type", "own_type")) == [("tjotter", "")]


def test_an_open_type_hides_no_slip_and_its_answer_outlasts_the_file(staff):
    sheet = fleet(A1="Zeeschouw").replace(b"3,2", b"breed")
    assert '"breed" is not a number' in page_text(preview(staff, BOATS, sheet))
    shown = preview(staff, BOATS, sheet, **AS_SCHOUW)
    assert f'href="{BOATS}?answer%3Atype%3Azeeschouw=schouw"' in shown.content.decode()


def test_another_answer_from_a_second_tab_is_not_dropped_unsaid(staff):
    first = preview(staff, BOATS, fleet(A1="Zeeschouw"), **AS_SCHOUW)
    second = staff.get(BOATS, first.wsgi_request.GET.dict() | {"answer:type:zeeschouw": "tjalk"})
    confirm(staff, first)
    for page in (confirm(staff, second), staff.get(first.wsgi_request.get_full_path())):
        assert "Nothing more is imported. Your last import: file.csv" in page_text(page)
    assert Boat.objects.get().type == "schouw"
