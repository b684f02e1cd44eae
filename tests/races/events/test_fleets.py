from decimal import Decimal

import pytest

from handicap.messages import InputError
from races.entries.operations import remove_entry, save_entry
from races.events.operations import remove_event, save_fleet
from races.models import Fleet
from races.starts.operations import remove_race
from tests.forms import submit
from tests.reading import page_text


def test_one_finish_scores_in_her_class_and_overall_from_her_own_start(admin, regatta, two_classes):
    assert regatta.results(two_classes, 1) == {"C": (3561, 1, 1)}  # 3300 × 1.079 = 3560.7
    assert regatta.results(two_classes, 2) == {"A": (3614, 3, 3), "B": (3528, 1, 1), "C": (3561, 2, 2)}
    extra = save_fleet(admin, Fleet(event=regatta.event, name="First home", kind="extra", system="arrival"))
    for sail_number in "AB":
        save_entry(admin, regatta.entry(sail_number), [extra])
    assert regatta.results(two_classes, 3) == {"A": (3600, 1, 1), "B": (4500, 2, 2)}


def test_what_holds_a_finish_time_cannot_be_removed(admin, regatta):
    race = regatta.sail({"A": "15:00:00", "B": "DNC"})
    for remove, record in (
        (remove_race, race),
        (remove_entry, regatta.entry("A")),
        (remove_event, regatta.event),
    ):
        with pytest.raises(InputError, match="stays"):
            remove(admin, record)
    remove_entry(admin, regatta.entry("B"))
    assert regatta.results(race) == {"A": (3614, 1, 1)}


def test_the_scoring_form_sets_discards_and_points_per_code(regatta, staff):
    url = f"/events/{regatta.event.pk}/scoring/"
    assert "such as 4, 8" in page_text(submit(staff, url, discards_from="1"))
    submit(staff, url, discards_from="2", win_points="0,75", DNF_basis="fixed", DNF_plus="7")
    submit(staff, url)
    regatta.sail({"A": "15:00:00", "B": "DNF"})
    regatta.sail({"A": "15:00:00", "B": "DNS"})
    assert [(row.total, row.net) for row in regatta.scored().score.standings] == [
        (Decimal("1.5"), Decimal("0.75")),
        (10, 3),
    ]
