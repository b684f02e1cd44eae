"""A series from Sailwave, and later saves of it."""

import re
from datetime import date

import pytest

from measurement.models import Boat
from races.models import Event, Fleet, Race
from races.results.build import build_results
from tests import OUTSIDE
from tests.builders import Regatta, boat
from tests.built_once import built_once
from tests.forms import confirm, import_file, preview, submit
from tests.importing import CLEAN, SAILWAVE
from tests.reading import page_text, public_standings
from tests.sailwave import RESULTS, blw

TWO_RACES = {where: {"rrestyp": "0"} for where in RESULTS if where[1] == "6"}
SLOWER = {("11", "7"): {"rft": "20.10.00"}}  # 4200 × 0.9 = 3780, behind VB 1's 3600
REAL_SERIES = sorted((OUTSIDE / "data/sailwave").glob("*.blw"))


@built_once
def regatta(admin, staff):
    import_file(staff, SAILWAVE, blw(results=TWO_RACES))
    return Regatta(admin, Event.objects.get())


def nets(regatta):
    scored = regatta.scored()
    return {scored.fleet.boats[s.entry].sail_number: float(s.net) for s in scored.score.standings}


def test_a_later_save_adds_its_race_after_a_preview(staff, regatta):
    shown = preview(staff, SAILWAVE, blw())
    assert "Race 3 20 May 2025 Boats with a result: 3. New" in page_text(shown)
    assert "every corrected time, score and rank equals" in page_text(shown)
    assert nets(regatta) == {"VB 1": 3.5, "VB 2": 3, "VB 3": 6}
    assert "brought up to date" in page_text(confirm(staff, shown))
    assert nets(regatta) == {"VB 1": 2.5, "VB 2": 3, "VB 3": 5}
    assert Event.objects.count() == 1


def test_it_can_become_an_event_of_its_own(staff, regatta):
    import_file(staff, SAILWAVE, blw(), into="new")
    assert (Event.objects.count(), nets(regatta)["VB 1"]) == (2, 3.5)


def test_a_series_with_another_name_is_a_new_event_unless_told_otherwise(staff, regatta):
    renamed = blw().replace(b"Made-up series", b"Autumn")
    assert "Update this event" not in page_text(preview(staff, SAILWAVE, renamed))
    import_file(staff, SAILWAVE, renamed, into=regatta.event.pk)
    assert (Event.objects.count(), nets(regatta)["VB 1"]) == (1, 2.5)


def test_a_changed_time_is_shown_and_waits_for_its_publication(staff, regatta):
    regatta.event.is_public = True
    regatta.event.save()
    submit(staff, f"/events/{regatta.event.pk}/publish/")
    published = public_standings(staff, regatta.event)
    shown = preview(staff, SAILWAVE, blw(results=TWO_RACES | SLOWER))
    assert "Race 1, VB 2 Twee 20:05:00 → 20:10:00 Changed" in page_text(shown)
    confirm(staff, shown)
    assert nets(regatta) == {"VB 1": 2.5, "VB 2": 4, "VB 3": 6}
    assert public_standings(staff, regatta.event) == published != {}


def test_what_was_corrected_here_stays_until_sailwave_changes_it_too(staff, regatta):
    first = Race.objects.get(number=1)
    regatta.finish(first, {"VB 2": "20:06:00"})
    shown = preview(staff, SAILWAVE, blw())
    assert "20:06:00 was recorded here, and stays" in page_text(shown)
    confirm(staff, shown)
    assert regatta.results(first)["VB 2"][0] == 3564  # 3960 × 0.9
    shown = preview(staff, SAILWAVE, blw(results=SLOWER))
    assert "20:06:00 → 20:10:00" in page_text(shown)
    confirm(staff, shown)
    assert regatta.results(first)["VB 2"][0] == 3780


def test_a_boat_that_left_the_file_goes_unless_she_was_entered_or_timed_here(staff, regatta):
    regatta.enter({"X 9": None})
    shown = preview(staff, SAILWAVE, blw(competitors={"12": {"exclude": "1"}}))
    assert "VB 3 Drie No longer in the series" in page_text(shown)
    assert "X 9 Boat X 9: She is not in this file, and stays entered" in page_text(shown)
    regatta.finish(Race.objects.get(number=1), {"VB 3": "20:16:00"})
    assert "Something changed since this preview" in page_text(confirm(staff, shown))
    confirm(staff, staff.get(shown.wsgi_request.get_full_path()))
    assert set(nets(regatta)) == {"VB 1", "VB 2", "VB 3", "X 9"}


def test_results_that_were_wiped_in_sailwave_go_too(staff, regatta):
    import_file(staff, SAILWAVE, blw())
    shown = preview(staff, SAILWAVE, blw(results=TWO_RACES) + b'"servenue","","",""\r\n')
    assert re.findall(r"Race 3, (VB \d)", page_text(shown)) == ["VB 1", "VB 2", "VB 3"]
    assert "brought up to date" in page_text(confirm(staff, shown))
    assert nets(regatta) == {"VB 1": 3.5, "VB 2": 3, "VB 3": 6}


def test_a_new_name_rating_and_discard_are_taken_over(staff, regatta):
    later = blw(
        systems={"1": {"discardlist": "0"}}, competitors={"11": {"rating": "1.000", "helmname": "Her helm"}}
    )
    shown = preview(staff, SAILWAVE, later)
    assert "Main Scoring as in the file" in page_text(shown)
    confirm(staff, shown)
    # VB 2 now has 3900 in race 1, between 3600 and 3990.
    assert nets(regatta) == {"VB 1": 1 + 1.5 + 1, "VB 2": 2 + 2 + 4, "VB 3": 3 + 3 + 2}
    assert regatta.entry("VB 2").helm == "Her helm"


def test_a_lost_code_is_explained_in_dutch_in_the_stored_report(staff):
    import_file(staff, SAILWAVE, blw(results={("12", "5"): {"rcod": "XYZ"}}))
    text = page_text(staff.get(f"/events/{Event.objects.get().pk}/sailwave/?lang=nl"))
    assert "De code XYZ is niet gedefinieerd. Het schip houdt de punten uit Sailwave" in text
    assert "in Sailwave niet meetellen" in text


def test_a_file_without_most_of_the_boats_is_called_another_series(staff, regatta):
    others = blw(competitors={str(handle): {"sailno": f"X {handle}"} for handle in range(10, 15)})
    assert "Is it another series?" in page_text(preview(staff, SAILWAVE, others))
    assert "Is it another series?" not in page_text(preview(staff, SAILWAVE, blw()))


def test_a_fleet_that_gets_boats_of_its_own_keeps_its_name(staff, regatta):
    import_file(staff, SAILWAVE, blw(competitors={handle: {"alias": "0"} for handle in ("13", "14")}))
    assert sorted(regatta.event.fleets.values_list("name", "kind")) == [
        ("Main", Fleet.Kind.STARTING),
        ("Yardstick", Fleet.Kind.STARTING),
    ]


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
