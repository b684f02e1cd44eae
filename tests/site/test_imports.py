"""The upload pages."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from handicap.club.models import AuditEntry, Upload
from measurement.models import Boat, Certificate, DeclaredRating, Measurement
from races.models import Event, Finish, Fleet, Race
from races.results.build import build_results
from tests.builders import Regatta, at, boat, certify
from tests.files import FINISH_FORMS, FLEET, FLEET_FORMS, as_text, as_xlsx
from tests.reading import page_text
from tests.sailwave import blw
from tests.site.forms import confirm, import_file, preview, submit

BOATS, DECLARED, SAILWAVE = "/boats/import/", "/boats/import/declared/", "/events/sailwave/"
CLEAN = FLEET_FORMS["clean"]
REAL_SERIES = sorted((Path(__file__).parents[3] / "shared/data/sailwave").glob("*.blw"))


def finishes_of(regatta):
    return f"/events/{regatta.event.pk}/import/finishes/"


def entries_of(regatta):
    return f"/events/{regatta.event.pk}/import/entries/"


def assert_nothing_new(staff, page, content, **chosen):
    rows = AuditEntry.objects.count()
    again = preview(staff, page, content, **chosen)
    assert "known already" in page_text(again), page_text(again)
    confirm(staff, again)
    assert AuditEntry.objects.count() == rows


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


@pytest.mark.parametrize("form", FINISH_FORMS)
def test_a_finish_sheet_imports_the_same_however_it_was_saved(admin, staff, form):
    regatta = Regatta.of(admin, {"SE 1": None, "207": "1.004"})
    import_file(staff, finishes_of(regatta), FINISH_FORMS[form])
    first, second = Race.objects.all()
    assert (first.date, second.date) == (date(2025, 6, 2), date(2025, 6, 9))
    assert regatta.results(first) == {"SE 1": (6414, 1, 1), "207": (8105, 2, 2)}
    assert regatta.results(second) == {"SE 1": (80196, 1, 1), "207": (None, None, 3)}
    assert regatta.publish(first, second).version == 1
    assert_nothing_new(staff, finishes_of(regatta), FINISH_FORMS["clean"])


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


def test_a_preview_that_is_out_of_date_imports_nothing(admin, staff):
    shown = preview(staff, BOATS, CLEAN)
    boat(admin, "SE 1", name="Eb, Vloed")
    assert "Something changed since this preview" in page_text(confirm(staff, shown))
    assert Boat.objects.count() == 1


def test_an_upload_is_its_owners_alone(staff, client, measurer):
    shown = preview(staff, BOATS, CLEAN)
    client.force_login(measurer)
    assert "Skûtsje" not in page_text(client.get(shown.wsgi_request.get_full_path()))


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


def test_entries_add_boats_and_fleets_and_a_second_ranking(admin, staff):
    regatta = Regatta.of(admin, {"A 1": "1.004"})
    sheet = b"sail,name,fleet,rating,guest\na1,,open,0.5,\nA 1,,TVF,0.95,\n"
    sheet += b"L 2,Dinghy,Dinghies,1100,\nL 3,,Dinghies,1200,ja\n"
    shown = preview(staff, entries_of(regatta), sheet)
    assert "The file has 0.5, but her certificate stands" in page_text(shown)
    confirm(staff, shown)
    assert list(Fleet.objects.values_list("name", "system", "kind")) == [
        ("Open", "tcf", "starting"),
        ("TVF", "declared", "extra"),
        ("Dinghies", "py", "starting"),
    ]
    race = regatta.sail({"A 1": "15:00:00", "L 2": "15:00:00", "L 3": "15:00:00"})
    # The certificate's 1.004 stands against the file's 0.5.
    assert [regatta.results(race, fleet) for fleet in range(3)] == [
        {"A 1": (3614, 1, 1)},
        {"A 1": (3420, 1, 1)},
        {"L 2": (3273, 1, 1), "L 3": (3000, None, None)},
    ]
    assert_nothing_new(staff, entries_of(regatta), sheet)


def test_a_sheet_for_one_race_uses_its_start_and_shows_what_it_replaces(admin, staff):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784"})
    race = regatta.sail({"A": "15:00:00"})
    shown = preview(staff, finishes_of(regatta), b"sail;finish\nA;150100\nB;151500\n", race=race.pk)
    assert "A Boat A 15:00:00 → 15:01:00 Changed" in page_text(shown)
    confirm(staff, shown)
    assert regatta.results(race) == {"A": (3675, 2, 2), "B": (3528, 1, 1)}
    import_file(
        staff, finishes_of(regatta), b"race,sail,start,finish\n1,A,16:00,17:00:00\n1,B,16:00,17:15:00\n"
    )
    assert (race.starts.get().at, regatta.results(race)["A"][0]) == (at("16:00"), 3614)


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("race,sail,finish\n1,C,15:00:00", "C is not entered"),
        ("race,sail,finish\n1,250,15:00:00", "is ambiguous"),
        ("race,sail,finish\n2,VA 250,15:00:00", "needs a start time"),
        ("race,sail,finish\n1,VA 250,13:00:00", "not after the start"),
        ("race,sail,elapsed\n1,VA 250,1:05", "minutes and seconds, or hours and minutes"),
        ("race,date,sail,finish\n1,1-1-2025,VA 250,DNF", "Race 1 is on 14 June 2025"),
        ("race,sail,finish\n1,VA 250,DNF\n1,va250,DNS", "already in race 1, in row 2"),
        ("race,sail,finish\n1000,VA 250,DNF", "less than or equal to 999"),
        ("colour\nred", "No header row"),
    ],
)
def test_a_doubtful_finish_sheet_is_refused_with_the_cause(admin, staff, sheet, cause):
    regatta = Regatta.of(admin, {"VA 250": "1.004", "VB 250": "1.004"})
    regatta.race()
    shown = preview(staff, finishes_of(regatta), sheet.encode())
    assert cause in page_text(shown)
    confirm(staff, shown)
    assert (Finish.objects.count(), Race.objects.count()) == (0, 1)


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


def test_a_sailwave_series_becomes_an_event_once(admin, staff):
    known = boat(admin, "VB 1", name="Één")
    shown = preview(staff, SAILWAVE, blw())
    assert "every corrected time, score and rank equals" in page_text(shown)
    assert (Event.objects.count(), Boat.objects.count()) == (0, 1)
    confirm(staff, shown)
    event = Event.objects.get()
    assert (event.entries.count(), known.entries.get().also_in.get().name, event.is_public) == (
        3,
        "Yardstick",
        False,
    )
    assert list(event.races.values_list("date", flat=True)) == [date(2025, 5, day) for day in (6, 13, 20)]
    results = build_results(event, list(event.races.values_list("pk", flat=True)))
    assert [[str(s.net) for s in fleet.score.standings] for fleet in results.fleets] == [
        ["2.5", "3", "5"],
        ["5.0", "5.5"],
    ]
    assert "Version 1 of the results is published" in page_text(submit(staff, f"/events/{event.pk}/publish/"))
    again = preview(staff, SAILWAVE, blw())
    assert "imported before" in page_text(again)
    confirm(staff, again)
    assert Event.objects.count() == 1


def test_the_sailwave_report_shows_differences_and_settings_left_behind(staff):
    import_file(staff, SAILWAVE, blw(competitors={"10": {"nett": "9"}}, systems={"1": {"medal": "Yes"}}))
    text = page_text(staff.get(f"/events/{Event.objects.get().pk}/sailwave/?lang=nl"))
    assert "VB 1 Main Netto 9 2,5" in text
    assert "‘medal = Yes’ is niet overgenomen" in text
    assert "geen Sailwave-serie" in page_text(preview(staff, SAILWAVE, CLEAN))


@pytest.mark.shared
@pytest.mark.skipif(not REAL_SERIES, reason="the outside data in ../shared is absent")
def test_real_sailwave_series_come_in_as_sailwave_scored_them(staff):
    for path in REAL_SERIES:
        text = page_text(preview(staff, SAILWAVE, path.read_bytes()))
        assert "every corrected time, score and rank equals" in text, text
