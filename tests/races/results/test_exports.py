"""Downloads, and reading them back."""

import csv
import io
import json
import re
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import icalendar
import openpyxl
import pytest

from handicap.cli.main import main
from measurement.boats.operations import save_boat
from measurement.models import Boat
from races.finishes.operations import record_finish
from races.models import Event, Race
from races.models.recorded import Recorded
from races.starts.operations import save_race, set_start
from tests.builders import Regatta, at, declare
from tests.built_once import built_once
from tests.forms import import_file
from tests.importing import assert_nothing_new
from tests.reading import page_text

FORMULA = '=HYPERLINK("x");Łé'
EVERY_KIND = pytest.mark.parametrize(
    ("language", "extension"), [("nl", "csv"), ("en", "csv"), ("nl", "xlsx"), ("en", "xlsx")]
)


@built_once
def regatta(admin):
    regatta = Regatta.of(admin, {"A 1": "1.004", "007": "0.784", "C 3": "0.921"})
    yacht = regatta.entry("A 1").boat
    yacht.name, yacht.owner_phone = FORMULA, "+31 6 0000"
    declare(admin, save_boat(admin, yacht), "0.95", light=Decimal("0.9"))
    first = regatta.sail(
        {"A 1": "15:00:00 SCP", "007": "15:15:00"}, water="tidal", current_speed=Decimal("-0.75")
    )
    night = regatta.race("22:00", date(2025, 10, 25))
    record_finish(admin, night, regatta.entry("C 3"), Recorded(datetime(2025, 10, 26, 1, 30, tzinfo=UTC)))
    record_finish(admin, night, regatta.entry("A 1"), Recorded(code="RDG", points=Decimal("1.5")))
    regatta.publish(first, night)
    return regatta


def fetch(client, path, language="en"):
    response = client.get(path, {"lang": language})
    assert response["Content-Disposition"].startswith("attachment")
    return response.content


def test_csv_is_as_dutch_excel_expects_and_a_formula_stays_text(regatta, client):
    content = fetch(client, f"/races/{Race.objects.first().pk}/results.csv", "nl")
    assert content.startswith(b"\xef\xbb\xbf")
    header, _first, second, _third = csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=";")
    assert dict(zip(header, second, strict=True)) == {
        **{"klasse": "Open", "wedstrijd": "1", "datum": "2025-06-14", "plaats": "2", "zeilnummer": "A 1"},
        **{
            "naam": f"'{FORMULA}",
            "starttijd": "14:00:00",
            "finishtijd": "15:00:00",
            "gezeilde tijd": "1:00:00",
        },
        **{
            "rating": "1,005",
            "gecorrigeerde tijd": "1:00:18",
            "code": "SCP",
            "punten": "2,8",
            "toegekende punten": "",
        },
    }


def test_xlsx_has_real_numbers_and_times_and_no_formulas(regatta, client):
    workbook = openpyxl.load_workbook(io.BytesIO(fetch(client, f"/events/{regatta.event.pk}/standings.xlsx")))
    standings, results = workbook.worksheets
    assert list(standings.values)[1:3] == [
        ("Open", 1, "A 1", FORMULA, "2.8 SCP", "1.5 RDG", 4.3, 4.3),
        ("Open", 2, "C 3", "Boat C 3", "4 DNC", 1, 5, 5),
    ]
    assert list(results.values)[1][4:11] == (
        "007",
        "Boat 007",
        time(14),
        time(15, 15),
        timedelta(minutes=75),
        0.746,
        timedelta(seconds=3357),
    )
    assert "f" not in {cell.data_type for sheet in workbook for row in sheet for cell in row}


@EVERY_KIND
def test_what_we_export_imports_without_a_change(regatta, staff, language, extension):
    event = f"/events/{regatta.event.pk}"
    for source, page in (
        (f"{event}/results", f"{event}/import/finishes/"),
        (f"{event}/standings", f"{event}/import/entries/"),
        ("/boats/ratings", "/boats/import/"),
        ("/boats/register", "/boats/import/"),
        ("/boats/declared", "/boats/import/declared/"),
    ):
        chosen = {"sheet": {"nl": "Klassement", "en": "Standings"}[language]} if "standings" in source else {}
        assert_nothing_new(staff, page, fetch(staff, f"{source}.{extension}", language), **chosen)


@EVERY_KIND
def test_exported_results_score_the_same_on_the_command_line_and_in_a_new_event(
    admin, regatta, staff, tmp_path, capsys, language, extension
):
    content = fetch(staff, f"/events/{regatta.event.pk}/results.{extension}", language)
    (tmp_path / "results").write_bytes(content)
    assert main(["score", str(tmp_path / "results"), "--format", "json"]) == 0
    boats = json.loads(capsys.readouterr().out)["fleets"][0]["boats"]
    # C 3 sailed 5.5 hours over the clock change: 19800 × 0.921 = 18235.8.
    assert [(b["sail_number"], b["net"], [r["corrected_s"] for r in b["results"]]) for b in boats] == [
        ("A 1", 4.3, [3618, None]),
        ("C 3", 5, [None, 18236]),
        ("007", 5, [3357, None]),
    ]
    copy = Regatta.of(admin, {})
    for kind in ("entries", "finishes"):
        import_file(staff, f"/events/{copy.event.pk}/import/{kind}/", content)
    assert [copy.results(race) for race in copy.event.races.all()] == [
        regatta.results(race) for race in regatta.event.races.all()
    ]
    assert Boat.objects.count() == 3


def test_the_competitor_list_has_sailwaves_field_names_and_code_page(regatta, staff):
    Boat.objects.filter(name=FORMULA).update(name="Één")
    content = fetch(staff, f"/events/{regatta.event.pk}/competitors.csv")
    assert content.decode("cp1252").splitlines()[:3] == [
        "SailNo,Boat,Class,Fleet,HelmName,Rating,Club",
        "007,Boat 007,boeier,Open,,0.784,",
        "A 1,Één,boeier,Open,,1.004,",
    ]
    assert_nothing_new(staff, f"/events/{regatta.event.pk}/import/entries/", content)


def test_the_web_page_needs_nothing_from_anywhere(regatta, client):
    response = client.get(f"/events/{regatta.event.pk}/results.html")
    assert not re.search(r'src=|href="[^#]|url\(|@import|<script', response.content.decode())
    assert f"2 A 1 {FORMULA} 1:00:00 1.005 1:00:18 2.8 SCP" in page_text(response)


def test_the_calendar_has_times_in_utc_and_whole_days_without_a_start(admin, regatta, client):
    Event.objects.update(name="One, two;\nBEGIN:VEVENT")
    save_race(admin, Race(event=regatta.event, number=3, date=date(2025, 11, 1)))
    first, _night, undecided = icalendar.Calendar.from_ical(fetch(client, "/calendar.ics")).walk("VEVENT")
    assert (first["dtstart"].dt, first["summary"]) == (at("14:00"), "One, two;\nBEGIN:VEVENT, Race 1")
    assert undecided["dtstart"].dt == date(2025, 11, 1)


@pytest.mark.parametrize(
    ("states", "status"),
    [
        (("set", "set"), "CONFIRMED"),
        (("postponed", "postponed"), "TENTATIVE"),
        (("set", "postponed"), "TENTATIVE"),
        (("abandoned", "postponed"), "TENTATIVE"),
        (("abandoned", "set"), "CONFIRMED"),
        (("abandoned", "abandoned"), "CANCELLED"),
    ],
)
def test_the_calendar_confirms_no_postponed_race(admin, client, states, status):
    regatta = Regatta.of(admin, {})
    regatta.add_fleet("Second", {})
    for start, state in zip(regatta.race().starts.all(), states, strict=True):
        set_start(admin, start, start.at, state)
    feed = client.get("/calendar.ics").content.decode()
    assert f"STATUS:{status}" in feed and ("Postponed" in feed) == ("postponed" in states)


def test_an_empty_calendar_has_the_component_that_rfc_5545_asks_for(admin, client):
    (zone,) = icalendar.Calendar.from_ical(client.get("/calendar.ics").content).subcomponents
    assert (zone.name, zone["tzid"], set(zone.subcomponents[0])) == (
        "VTIMEZONE",
        "UTC",
        {"DTSTART", "TZOFFSETFROM", "TZOFFSETTO"},
    )
