"""Codes, penalties and redress, on top of what happened. The boats have one TCF, 1.004."""

import pytest

from handicap.scoring.model import Basis, Options
from races.models import Finish, Publication
from tests.api_caller import Caller
from tests.builders import Regatta, at
from tests.built_once import built_once
from tests.forms import import_file, submit
from tests.reading import page_text, pdf_text, public_race, public_standings

IN_ORDER = {"A": "15:00:00", "B": "15:01:00", "C": "15:02:00", "D": "15:03:00"}
BOATS = dict.fromkeys("ABCD", "1.004")


@built_once
def regatta(admin):
    return Regatta.of(admin, BOATS)


def result_page(regatta, race, sail_number):
    return f"/races/{race.pk}/finishes/{regatta.entry(sail_number).pk}/"


def test_a_disqualified_first_boat_still_opens_the_window(regatta, staff, client):
    results = {"A": "15:00:00", "B": "15:10:00", "C": "15:20:00", "D": "15:20:01"}
    race = regatta.sail(results, time_limit_minutes=65, window_minutes=20)
    submit(staff, result_page(regatta, race, "A"), code="DSQ")
    assert public_race(client, race) == {"B": "1", "C": "2", "A": "5 DSQ", "D": "5 TLE"}


def test_a_time_penalty_costs_places_and_leaves_her_within_the_limit(regatta, staff, client):
    race = regatta.sail(IN_ORDER, time_limit_minutes=65)
    submit(staff, result_page(regatta, race, "A"), time_adjustment_s="10:00")
    assert regatta.results(race)["A"] == (4217, 4, 4)  # 4200 × 1.004 = 4216.8
    assert Finish.objects.get(entry=regatta.entry("A")).finished_at == at("15:00:00")
    paper = pdf_text(client.get(f"/races/{race.pk}/results.pdf").content)
    for text in (page_text(client.get(race.get_absolute_url())), paper):
        assert "0:10:00 is added to her elapsed time." in text


def penalise(staff, regatta, race):
    """A: 90 s puts her second, and then 20% and 30% of DNF (5) make 2 + 1 + 1.5."""
    penalties = {
        "penalty_0": "SCP",
        "amount_0": "30",
        "penalty_1": "DPI",
        "amount_1": "90",
        "unit_1": "seconds",
    }
    submit(staff, result_page(regatta, race, "A"), code="ZFP", **penalties)
    return {"B": "1", "A": "4.5 ZFP", "C": "3", "D": "4"}


def test_a_boat_takes_several_penalties_and_the_page_keeps_them(regatta, staff, client):
    race = regatta.sail(IN_ORDER)
    expected = penalise(staff, regatta, race)
    submit(staff, result_page(regatta, race, "A"), note="Protest 2")
    assert public_race(client, race) == expected


def test_exported_penalties_read_back_unchanged_and_score_the_same_elsewhere(admin, regatta, staff, client):
    race = regatta.sail(IN_ORDER)
    expected = penalise(staff, regatta, race)
    exported = staff.get(f"/events/{race.event_id}/results.csv").content
    before = list(Finish.objects.order_by("pk").values())
    import_file(staff, f"/events/{race.event_id}/import/finishes/", exported)
    assert list(Finish.objects.order_by("pk").values()) == before
    copy = Regatta.of(admin, {})
    for kind in ("entries", "finishes"):
        import_file(staff, f"/events/{copy.event.pk}/import/{kind}/", exported)
    assert public_race(staff, copy.event.races.get()) == expected


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"time_adjustment_s": "-2:00:00"}, "takes off more time than she sailed"),
        ({"time_adjustment_s": "soon"}, "is not a number of seconds"),
        ({"amount_0": "3"}, "Choose the kind of penalty"),
        ({"penalty_0": "SCP", "unit_0": "points"}, "Say how many"),
        ({"came_to_start": "False"}, "She finished, so she came"),
        ({"average_without_dnc": "on"}, "An average goes only with"),
    ],
)
def test_a_decision_that_cannot_be_is_refused_with_its_cause(regatta, staff, client, fields, cause):
    race = regatta.sail(IN_ORDER)
    assert cause in page_text(submit(staff, result_page(regatta, race, "A"), **fields))
    assert regatta.results(race)["A"] == (3614, 1, 1)


@pytest.mark.parametrize(("came", "dnf"), [("", "5 DNF"), ("False", "4 DNF")])
def test_redress_can_go_to_a_boat_that_stayed_ashore(admin, staff, client, came, dnf):
    regatta = Regatta.of(admin, BOATS, Options(non_finishers=Basis.STARTING_AREA))
    race = regatta.sail({"B": "15:00:00", "C": "15:01:00", "D": "DNF"})
    submit(staff, result_page(regatta, race, "A"), code="RDG", points="2", came_to_start=came)
    assert public_race(client, race)["D"] == dnf


@pytest.mark.parametrize(
    ("fields", "points", "scores"),
    [
        ({}, "3.3", "1 in race 1, 5 in race 2, 4 in race 3"),
        ({"average_without_dnc": "on"}, "2.5", "1 in race 1, 4 in race 3"),
        ({"average_of": [2, 3]}, "4.5", "5 in race 2, 4 in race 3"),
    ],
)
def test_an_average_can_leave_out_dnc_or_use_chosen_races(regatta, staff, client, fields, points, scores):
    for own in ("14:59:00", "DNC", "15:09:00"):  # 1, 5 and 4 points
        regatta.sail(IN_ORDER | {"A": own})
    race = regatta.sail(IN_ORDER | {"A": "DNF"})
    submit(staff, result_page(regatta, race, "A"), code="RDGa", **fields)
    assert public_race(client, race)["A"] == f"{points} RDGa"
    assert f"rounded to a tenth, of {scores}." in page_text(client.get(race.get_absolute_url()))


def test_a_protest_decision_in_a_final_race_takes_one_page_and_one_confirmation(regatta, staff, client):
    race = regatta.sail(IN_ORDER)
    regatta.publish(race)
    regatta.sail(IN_ORDER)
    shown = submit(staff, result_page(regatta, race, "A"), code="DSQ", reason="Protest 1 upheld", do="show")
    assert "This will change" in page_text(shown)
    assert not Finish.objects.filter(code="DSQ").exists()
    submit(staff, shown)
    assert Publication.objects.values_list("version", "race_numbers", "reason")[0] == (
        2,
        [1],
        "Protest 1 upheld",
    )
    assert public_standings(client, regatta.event)["Open"] == [
        "B: 1, 2 = 3",
        "C: 2, 3 = 5",
        "A: 5 DSQ, 1 = 6",
        "D: 3, 4 = 7",
    ]


def test_a_decision_is_not_published_without_a_reason_or_other_than_it_was_shown(regatta, staff):
    race = regatta.sail(IN_ORDER)
    regatta.publish(race)
    shown = submit(staff, result_page(regatta, race, "A"), code="DSQ", do="show")
    assert "give the reason" in page_text(submit(staff, shown))
    assert "This will change" in page_text(submit(staff, shown, code="DNE", reason="Protest 1"))
    assert (Publication.objects.count(), Finish.objects.exclude(code="").count()) == (1, 0)


def test_the_api_takes_decisions_and_keeps_a_z_flag_for_her_finish(admin, regatta, client):
    race, call = regatta.sail({"C": "15:02:00", "D": "15:03:00"}), Caller(client, admin)

    def post(sail_number, **fields):
        return call("post", "finishes/", {"race": race.pk, "entry": regatta.entry(sail_number).pk} | fields)

    post("A", code="ZFP")
    assert post("A", finished_at=at("15:00:00").isoformat()).status_code == 201
    late = {"finished_at": at("15:05:00").isoformat(), "time_adjustment_s": -240}
    post("B", **late, penalties=[{"code": "DPI", "points": "0.5"}])
    assert public_race(client, race) == {"A": "2 ZFP", "B": "2.5 DPI", "C": "3", "D": "4"}
