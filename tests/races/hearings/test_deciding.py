"""A, B, C and D finish a minute apart, in that order. B protests A."""

from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from handicap.scoring.model import Basis, Options
from races.hearings.deciding import Decision, record_decision
from races.models import Finish, Publication, Start, Tap
from races.models.hearings import Case, Measure
from races.models.recorded import Recorded
from races.starts.operations import resail, set_start
from tests.builders import Regatta, at
from tests.forms import submit, values_on
from tests.races.hearings.cases import IN_ORDER, board, decide, send
from tests.reading import page_text, public_race

AS_SAILED = {"A": "1", "B": "2", "C": "3", "D": "4"}
WITHOUT_A = {"A": "5 DSQ", "B": "1", "C": "2", "D": "3"}
LAPSED = "No longer in the results"


@pytest.fixture
def case(race, client):
    return send(client, race)


def recorded():
    return [Recorded.of(finish) for finish in Finish.objects.order_by("pk")]


def by_hand(staff, regatta, race, sail_number, **fields):
    submit(staff, f"/races/{race.pk}/finishes/{regatta.entry(sail_number).pk}/", **fields)


@pytest.mark.parametrize(
    ("measures", "scores", "posted"),
    [
        (["A DSQ"], WITHOUT_A, "A Boat A: DSQ (disqualified)"),
        (["A add-points 1,5"], {"A": "2.5 DPI"}, "DPI (1.5 added to her score)"),
        (["A add-percent"], {"A": "2 SCP"}, "SCP (scoring penalty)"),  # 20% of 5
        (["A add-percent 50"], {"A": "3.5 SCP"}, "of 50 per cent"),
        (["A add-time 1:30"], {"A": "2 DPI", "B": "1"}, "0:01:30 added"),
        (["C take-off-time 90"], {"B": "3", "C": "2"}, "0:01:30 off"),
        (["D RDG 1,5"], {"D": "1.5 RDG"}, "a score of 1.5"),
        (["D finish 150130"], {"C": "4", "D": "3"}, "finish time 15:01:30"),
        (["B DNE"], {"B": "5 DNE", "C": "2", "D": "3"}, "Heard"),
        (["A DSQ", "D RDG 2"], WITHOUT_A | {"D": "2 RDG"}, "Upheld"),
    ],
)
def test_a_decision_applies_at_once_and_a_revision_takes_it_back(
    admin, race, case, client, staff, measures, scores, posted
):
    before = recorded()
    decide(staff, case, *measures)
    submit(staff, f"/hearings/{case.pk}/decide/", grounds="Only the words change")
    assert public_race(client, race) == AS_SAILED | scores
    text = board(client, race)
    assert posted in text and LAPSED not in text
    record_decision(admin, case, Decision("dismissed"))
    assert recorded() == before


@pytest.mark.parametrize(
    ("measure", "is_doubted"),
    [("C DSQ", True), ("C add-percent", True), ("B DSQ", False), ("C RDG 2", False)],
)
def test_a_penalty_for_a_boat_that_is_no_party_is_pointed_out(case, staff, measure, is_doubted):
    assert ("gets a penalty, but is no party" in page_text(decide(staff, case, measure))) == is_doubted


def test_a_change_under_the_preview_says_why_nothing_was_published(regatta, race, case, client, staff):
    regatta.publish(race)
    shown = decide(staff, case, "A DNE")
    again = submit(staff, shown, action_0="DSQ")
    assert ["differs from what you saw" in page_text(page) for page in (shown, again)] == [False, True]
    assert public_race(client, race) == AS_SAILED
    submit(staff, again)
    assert public_race(client, race) == WITHOUT_A


def test_average_points_come_from_her_other_races(regatta, race, client, staff):
    regatta.sail(IN_ORDER | {"D": "14:59:00"})
    regatta.sail(IN_ORDER | {"D": "15:00:30"})
    decide(staff, send(client, race, "D", "", "redress"), "D RDGa")
    assert public_race(client, race)["D"] == "1.5 RDGa"


def test_redress_for_a_boat_ashore_leaves_the_others_scores_alone(admin, client, staff):
    regatta = Regatta.of(admin, dict.fromkeys("ABC", "1.004"), Options(non_finishers=Basis.STARTING_AREA))
    race = regatta.sail({"A": "15:00:00", "B": "DNF", "C": "DNC"})
    decide(staff, send(client, race, "C", "", "redress"), "C RDG 2")
    assert public_race(client, race) == {"A": "1", "B": "3 DNF", "C": "2 RDG"}


def test_an_inquiry_reinstates_a_boat_with_the_time_that_was_missed(regatta, race, client, staff):
    regatta.finish(race, {"A": "OCS"})
    case, before = send(client, race, "A", "", "inquiry"), recorded()
    assert "She has no finish time" in page_text(decide(staff, case, "A reinstate"))
    queried = decide(staff, case, "A reinstate", "A finish 15:00")
    assert "has no seconds" in page_text(queried) and recorded() == before
    submit(staff, queried)
    assert public_race(client, race) == AS_SAILED
    decide(staff, case)
    assert recorded() == before


@pytest.mark.parametrize(
    ("measures", "fields", "field", "cause"),
    [
        (["A DSQ"], {"outcome": "dismissed"}, "outcome", 'goes with "Upheld"'),
        ([], {"outcome": "upheld"}, "grounds", "why no result changes"),
        (["A DSQ 3"], {}, "amount_0", "takes no points"),
        (["A DSQ"], {"boat_0": ""}, "boat_0", "Choose the boat"),
        ([], {"amount_0": "2"}, "action_0", "Choose what she gets"),
        (["A add-points"], {}, "amount_0", "Say how many"),
        (["A add-percent 101"], {}, "amount_0", "from 0 to 100"),
        (["A RDG 1,2345"], {}, "amount_0", "two decimals"),
        (["A add-time -30"], {}, "amount_0", "above zero"),
        (["A finish 13:59:00"], {}, "amount_0", "not after the start"),
        (["A reinstate"], {}, "action_0", "no code to take away"),
        (["A DSQ", "A RDGa"], {}, "action_1", "undoes another"),
        (["A DSQ", "A add-points 1"], {}, "action_1", "would change nothing"),
        (["A DSQ", "B take-off-time 2:00:00"], {}, "action_1", "B Boat B: That takes off more time"),
    ],
)
def test_what_cannot_be_is_refused_whole_beside_its_field(case, staff, measures, fields, field, cause):
    before = recorded()
    assert cause in decide(staff, case, *measures, **fields).context["form"].errors[field][0]
    assert (recorded(), Case.objects.get().outcome, Measure.objects.count()) == (before, "", 0)


def test_a_final_race_shows_what_changes_and_publishes_with_the_decision(
    regatta, race, case, client, staff, outbox
):
    regatta.publish(race)
    shown = decide(staff, case, "A DSQ")
    assert "This will change" in page_text(shown) and "publish later" not in page_text(shown)
    assert "give the reason" in page_text(submit(staff, shown, reason=""))
    assert "This will change" in page_text(submit(staff, shown, action_0="DNE"))
    assert (Case.objects.get().number, outbox.all(), public_race(client, race)) == (None, [], AS_SAILED)
    for _ in range(2):
        submit(staff, shown)
    assert (public_race(client, race), len(outbox.all())) == (WITHOUT_A, 1)

    submit(staff, decide(staff, case))
    assert public_race(client, race) == AS_SAILED and "Dismissed Revised on" in board(client, race)
    assert list(Publication.objects.values_list("reason", flat=True)) == [
        "Revised decision: B Boat B against A Boat A",
        "Decision: B Boat B against A Boat A",
        "",
    ]


def test_a_dismissal_in_a_final_race_publishes_nothing_else(regatta, race, case, client, staff):
    regatta.publish(race)
    regatta.finish(race, {"D": "RET"})
    decide(staff, case)
    assert "Dismissed" in board(client, race) and Publication.objects.count() == 1


def test_a_correction_that_cannot_be_published_saves_no_decision(regatta, race, case, staff):
    regatta.publish(race)
    Tap.objects.create(id=uuid4(), race=race, time=at("15:10:00"), state=Tap.State.UNNAMED)
    shown = decide(staff, case, "A DSQ")
    assert "Settle them at the finish line" in page_text(submit(staff, shown))
    assert (Case.objects.get().outcome, Finish.objects.exclude(code="").count()) == ("", 0)


def test_a_revision_leaves_what_other_cases_decided(race, case, client, staff):
    second, third = send(client, race, "C"), send(client, race, "D")
    decide(staff, third, "A add-points 2")
    decide(staff, case, "A DSQ")
    decide(staff, second, "A DSQ")
    decide(staff, case)
    assert public_race(client, race) == WITHOUT_A and LAPSED not in board(client, race)
    decide(staff, second)
    assert public_race(client, race) == AS_SAILED | {"A": "3 DPI"}


def test_a_revision_keeps_a_penalty_from_the_water_and_a_time_corrected_since(
    regatta, race, case, client, staff
):
    regatta.finish(race, {"A": "15:00:00 ZFP"})
    decide(staff, case, "A DSQ")
    by_hand(staff, regatta, race, "A", finish="15:01:30")
    decide(staff, case)
    assert Recorded.of(regatta.entry("A").finishes.get()) == Recorded(at("15:01:30"), "ZFP")


def test_the_board_says_so_when_a_penalty_is_taken_away_by_hand(regatta, race, case, client, staff):
    decide(staff, case, "A DSQ")
    by_hand(staff, regatta, race, "A", code="RET")
    assert f"DSQ (disqualified) {LAPSED}" in board(client, race)
    decide(staff, case)
    assert public_race(client, race)["A"] == "5 RET"


@pytest.mark.parametrize("measure", ["A add-points 2", "A take-off-time 30", "A finish 15:00:30", "A RDG 2"])
def test_the_board_finds_a_measure_in_the_published_results(regatta, race, case, client, staff, measure):
    decide(staff, case, measure)
    regatta.publish(race)
    assert LAPSED not in board(client, race)


def test_a_penalty_that_is_stored_again_but_not_published_is_not_announced(
    regatta, race, case, client, staff
):
    decide(staff, case, "A DSQ")
    regatta.finish(race, {"A": "15:00:00"})
    regatta.publish(race)
    regatta.finish(race, {"A": "15:00:00 DSQ"})
    assert LAPSED in board(client, race)
    regatta.publish(reason="The decision stands")
    assert LAPSED not in board(client, race)


def test_a_penalty_lapses_with_its_attempt_and_is_not_applied_again_unasked(
    admin, regatta, race, case, client, staff
):
    decide(staff, case, "A DSQ")
    set_start(admin, race.starts.get(), at("14:00"), Start.State.ABANDONED)
    assert LAPSED in board(client, race)
    assert "no start that counts" in page_text(decide(staff, case, "B DSQ"))
    resail(admin, race.starts.get(), at("14:30"))
    regatta.finish(race, IN_ORDER)
    assert LAPSED in board(client, race)
    submit(staff, f"/hearings/{case.pk}/decide/", grounds="The race was resailed")
    assert public_race(client, race) == AS_SAILED and "DSQ" not in board(client, race)


def test_a_second_tab_shows_the_other_decision_before_it_replaces_it(race, case, client, staff):
    opened = staff.get(f"/hearings/{case.pk}/decide/")
    decide(staff, case, "A DSQ")
    asked = decide(staff, case, "B DSQ", page=opened)
    assert "A Boat A: DSQ" in page_text(asked) and "changed meanwhile" in page_text(asked)
    assert public_race(client, race) == WITHOUT_A
    submit(staff, asked)
    assert public_race(client, race) == {"A": "1", "B": "5 DSQ", "C": "2", "D": "3"}


def test_a_result_that_changed_meanwhile_is_shown_first_but_only_hers(regatta, race, case, client, staff):
    opened = staff.get(f"/hearings/{case.pk}/decide/")
    regatta.finish(race, {"A": "15:00:00 RET", "D": "15:04:00"})
    asked = decide(staff, case, "A DSQ", page=opened)
    assert asked.context["form"].non_field_errors() == [
        "Not saved yet. Meanwhile A Boat A has got 15:00:00 RET. If that fits, save again."
    ]
    assert values_on(asked)["action_0"] == ["DSQ"]
    submit(staff, asked)
    assert public_race(client, race) == WITHOUT_A


def test_the_board_needs_no_more_queries_for_more_cases(race, case, client, staff):
    def queries():
        with CaptureQueriesContext(connection) as made:
            board(client, race)
        return len(made)

    decide(staff, case, "A DSQ")
    with_one = queries()
    decide(staff, send(client, race, "C", "D"), "D DSQ", "C RDG 1")
    assert queries() == with_one
