"""What the preview of a finish sheet says before it changes a race."""

from datetime import date

import pytest

from races.models import Race
from tests.builders import RACE_DAY, Regatta
from tests.built_once import built_once
from tests.forms import import_file, preview
from tests.importing import finishes_of
from tests.reading import page_text

TIMES = "zeilnummer;start;finish\nA;14:00;15:01:00\nB;14:00;15:15:00\n"
YEAR = RACE_DAY.year


@built_once
def regatta(admin):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784"})
    regatta.sail({"A": "15:00:00", "B": "DSQ"})
    return regatta


def said(staff, regatta, sheet):
    return page_text(preview(staff, finishes_of(regatta), sheet.encode()))


@pytest.mark.parametrize(
    ("title", "chosen", "added"),
    [
        (f"Wedstrijd 4, 3 oktober {YEAR}", {}, (4, date(YEAR, 10, 3))),
        (f"Herfstrace {YEAR} za 3 okt", {}, (2, date(YEAR, 10, 3))),
        (f"Wedstrijd 4, 3 oktober {YEAR}", {"date": f"{YEAR}-10-10"}, (2, date(YEAR, 10, 10))),
    ],
)
def test_a_title_names_the_race_unless_the_user_does(staff, regatta, title, chosen, added):
    import_file(staff, finishes_of(regatta), f"{title}\n{TIMES}".encode(), **chosen)
    assert list(Race.objects.exclude(number=1).values_list("number", "date")) == [added]


def test_races_that_are_named_after_a_day_are_on_that_day(staff, regatta):
    import_file(staff, finishes_of(regatta), f"za 3 okt\n{TIMES}zo 4 okt\n{TIMES}".encode())
    days = Race.objects.exclude(number=1).values_list("date", flat=True)
    assert list(days) == [date(YEAR, 10, 3), date(YEAR, 10, 4)]


def test_results_and_codes_that_would_be_replaced_are_named(staff, regatta):
    text = said(staff, regatta, f"Wedstrijd 1\n{TIMES}")
    assert "Race 1 has results already. Replaced: 2." in text
    assert "Row 4: Her DSQ goes" in text
    assert "results already" not in said(staff, regatta, f"Wedstrijd 2\n{TIMES}")


def test_a_start_or_rating_of_her_own_is_named(staff, regatta):
    text = said(
        staff, regatta, "race;sail;tcf;start;finish\n2;A;1,004;14:00;15:01:00\n2;B;0,874;14:10;15:15:00"
    )
    assert "Row 3, start: Her start is not that of her fleet, which is 14:00:00" in text
    assert "Row 3, tcf: In this race she gets the file's 0.874 instead of her 0.784" in text


def test_a_new_start_is_held_against_the_boats_that_the_file_lacks(staff, regatta):
    sheet = "race;sail;start;finish\n1;B;{};16:15:00"
    assert "A Boat A is not in the file, but the new start holds" in said(
        staff, regatta, sheet.format("14:05")
    )
    assert "finished at 15:00:00, which does not fit a start at 15:05:00" in said(
        staff, regatta, sheet.format("15:05")
    )


def test_a_race_that_the_file_does_not_date_or_names_otherwise_is_said(staff, regatta):
    assert "Race 2 has no date in the file, and gets today's" in said(staff, regatta, f"Wedstrijd 2\n{TIMES}")
    shown = preview(staff, finishes_of(regatta), f"Wedstrijd 2\n{TIMES}".encode(), race=Race.objects.get().pk)
    assert "The title names another race or day. These results go into race 1" in page_text(shown)


def test_two_races_under_one_date_are_both_on_that_day(staff, regatta):
    sheet = f"Wedstrijd 5 - 3 oktober {YEAR}\n{TIMES}\nWedstrijd 6\n{TIMES}"
    import_file(staff, finishes_of(regatta), sheet.encode())
    assert list(Race.objects.filter(date=date(YEAR, 10, 3)).values_list("number", flat=True)) == [5, 6]


def test_times_beside_places_are_scored_with_the_events_start_and_ratings(staff, regatta):
    import_file(staff, finishes_of(regatta), b"Race;Plaats;Zeilnr;Tijd\n1;1;A;15:00:00\n1;2;B;15:10:00")
    results = regatta.results(Race.objects.get())
    assert (results["A"][0], results["B"][0]) == (3614, 3293)  # 3600 × 1.004 and 4200 × 0.784


def test_a_boat_without_a_rating_or_a_name_for_a_number_is_said(staff, regatta):
    regatta.enter({"C": None})
    assert "Row 2: She has no rating for this race" in said(staff, regatta, "race;sail;finish\n1;C;15:30:00")
    assert "This is the name of A Boat A" in said(staff, regatta, "race;sail;finish\n1;Boat A;15:30:00")


def test_a_final_race_is_called_so(staff, regatta):
    assert "is final" not in said(staff, regatta, f"Wedstrijd 1\n{TIMES}")
    regatta.publish(Race.objects.get())
    assert "Race 1 is final" in said(staff, regatta, f"Wedstrijd 1\n{TIMES}")
