from datetime import date

import pytest

from races.models import Finish, Fleet, Race
from tests.builders import Regatta, at
from tests.files import FINISH_FORMS
from tests.forms import confirm, import_file, preview
from tests.importing import assert_nothing_new, entries_of, finishes_of
from tests.reading import page_text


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
