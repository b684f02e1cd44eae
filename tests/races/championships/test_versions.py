"""Publishing a championship, and what later changes do to it."""

import pytest

from handicap.club.models import AuditEntry
from measurement.boats.operations import save_boat
from measurement.erasing.operations import erase_owner
from measurement.merging.operations import merge_boats
from races.championships.operations import publish_championship
from races.championships.outcome import outcome_of
from races.championships.season import Season
from races.models import Championship, ChampionshipPublication
from tests.forms import submit, values_on
from tests.reading import page_text, public_standings
from tests.seasons import championship, event, registered, sail

PENDING = "A correction is pending"


@pytest.fixture
def events(admin):
    return event(admin, "Spring", "A B C"), event(admin, "Summer", "A C B")


@pytest.fixture
def year(admin, events):
    publish_championship(admin, year := championship(admin, *events))
    return year


def version(client, year):
    return client.get(f"/api/v1/championships/{year.pk}/results/").json()["version"]


def disqualify(regatta, sail_number):
    regatta.finish(regatta.event.races.first(), {sail_number: "15:00:00 DSQ"})
    regatta.publish(reason="Protest")


def test_a_correction_in_an_event_is_pending_until_it_is_published_with_a_reason(client, staff, events, year):
    before = {"Open": ["A: 1, 1 = 2", "C: 3, 2 = 5", "B: 2, 3 = 5"]}
    disqualify(events[0], "A")
    assert (public_standings(client, year), version(client, year)) == (before, 1)
    assert PENDING in page_text(client.get(year.get_absolute_url()))
    assert PENDING in page_text(client.get(f"{year.get_absolute_url()}prizes/"))
    manage = f"/events/{events[0].event.pk}/manage/"
    for path in (
        manage,
        "/",
        events[0].event.get_absolute_url(),
        events[0].event.races.get().get_absolute_url(),
    ):
        assert "A correction in an event changes The year." in page_text(staff.get(path)), path
    assert PENDING in page_text(client.get(f"/championships/{year.pk}/sum/{events[0].entry('A').pk}"))

    review = staff.get(f"/championships/{year.pk}/publish/")
    assert "Open, Spring A Boat A Place 1 3 Points 1 3" in page_text(review)
    assert "give the reason" in page_text(submit(staff, review))
    done = page_text(submit(staff, review, reason="A protest in spring"))
    assert "Correction: A protest in spring" in done and PENDING not in done
    assert public_standings(client, year) == {"Open": ["A: 3, 1 = 4", "B: 1, 3 = 4", "C: 2, 2 = 4"]}
    assert "changes The year" not in page_text(staff.get(manage))
    first = client.get(f"/api/v1/championships/{year.pk}/results/?version=1").json()
    assert [boat["net"] for boat in first["fleets"][0]["boats"]] == ["2", "5", "5"]


def test_a_correction_that_moves_no_rank_asks_for_nothing(client, staff, events, year):
    events[0].finish(events[0].event.races.get(), {"C": "15:30:00"})
    events[0].publish(reason="A slip")
    assert version(client, year) == 1
    assert "Review and publish" not in page_text(staff.get(year.get_absolute_url()))


def test_a_further_event_with_new_boats_is_provisional_and_needs_no_reason(admin, client, staff, year):
    autumn = event(admin, "Autumn", "D A")
    edit = staff.get(f"/championships/{year.pk}/edit/")
    submit(staff, edit, events=[*year.counted.values_list("event", flat=True), autumn.event.pk])
    rows = ["A: 1, 1, 2 = 4", "C: 3, 2, 5 DNC = 10", "B: 2, 3, 5 DNC = 10", "D: 5 DNC, 5 DNC, 1 = 11"]
    assert (public_standings(client, year)["Open"], version(client, year)) == (rows, None)
    submit(staff, f"/championships/{year.pk}/publish/")
    assert (public_standings(client, year)["Open"], version(client, year)) == (rows, 2)


def test_further_races_of_an_event_are_no_correction_but_one_among_them_is(admin, client, events, year):
    summer = events[1]
    later = [sail(summer, "B C A"), sail(summer, "B C A")]
    assert (public_standings(client, year)["Open"][0], version(client, year)) == ("B: 2, 1 = 3", None)
    assert not outcome_of(Season(year)).has_new_results  # only final races are published
    summer.publish(*later)
    assert (outcome := outcome_of(Season(year))).has_new_results and not outcome.has_changes
    disqualify(summer, "A")
    assert outcome_of(Season(year)).needs_reason


def test_provisional_races_that_an_event_keeps_to_itself_stay_out(admin, client, staff):
    quiet = event(admin, "Quiet", "A B", final=False)
    quiet.event.live_results = False
    quiet.event.save()
    year = championship(admin, quiet)
    assert ["Boat A" in page_text(each.get(year.get_absolute_url())) for each in (client, staff)] == [
        False,
        True,
    ]
    review = page_text(staff.get(f"/championships/{year.pk}/publish/"))
    assert "Quiet has races that are not final yet" in review and "nothing new to publish" in review


@pytest.mark.parametrize(
    "change", [{"count_best": "1"}, {"points": "bonus"}, {"minimum_races": "3"}, {"weight": "2"}]
)
def test_other_rules_are_a_correction_and_changing_them_back_ends_it(client, staff, events, year, change):
    before, edit = public_standings(client, year), f"/championships/{year.pk}/edit/"
    weight = f"weight_{events[0].event.pk}"
    submit(staff, edit, **{weight if name == "weight" else name: value for name, value in change.items()})
    assert public_standings(client, year) == before
    assert PENDING in page_text(client.get(year.get_absolute_url()))
    submit(staff, edit, count_best="", points="low", minimum_races="", **{weight: "1"})
    assert not outcome_of(Season(Championship.objects.get())).has_changes


def test_an_event_that_is_taken_out_is_a_correction(client, staff, events, year):
    submit(staff, f"/championships/{year.pk}/edit/", events=[events[0].event.pk])
    assert PENDING in page_text(client.get(year.get_absolute_url()))


def test_a_review_that_has_gone_stale_or_is_sent_twice_publishes_nothing_unseen(admin, staff, events):
    year = championship(admin, *events)
    stale = staff.get(path := f"/championships/{year.pk}/publish/")
    disqualify(events[1], "A")
    assert "changed while this page was open" in page_text(submit(staff, stale))
    review, other_tab = staff.get(path), staff.get(path)
    for page in (review, review, other_tab):
        submit(staff, page)
    assert ChampionshipPublication.objects.count() == 1


def test_merging_two_records_of_one_boat_joins_her_rows_as_a_correction(admin, client):
    year = championship(admin, event(admin, "One", "A B"), event(admin, "Two", "X B"))
    publish_championship(admin, year)
    merge_boats(admin, registered(admin, "X"), registered(admin, "A"))
    assert client.get(year.get_absolute_url()).status_code == 200
    assert outcome_of(Season(year)).corrections
    publish_championship(admin, year, "One boat")
    assert [row.partition(":")[2] for row in public_standings(client, year)["Open"]] == [
        " 1, 1 = 2",
        " 2, 2 = 4",
    ]


def test_erasing_a_helm_takes_his_name_out_of_every_version_and_moves_no_figure(admin, client):
    owned = registered(admin, "A")
    owned.owner = "Made Up"
    save_boat(admin, owned)
    events = event(admin, "One", "A B"), event(admin, "Two", "A B")
    publish_championship(admin, year := championship(admin, *events, by_helm=True))
    disqualify(events[0], "A")
    publish_championship(admin, year, "Made Up lost a protest")
    before = public_standings(client, year)
    assert "Made Up" in str(year.publications.first().corrections)
    erase_owner(admin, owned)
    stored = [*ChampionshipPublication.objects.values(), *AuditEntry.objects.values()]
    assert "madeup" not in str(stored).lower().replace(" ", "")
    assert public_standings(client, year) == before and not outcome_of(Season(year)).has_changes


def test_an_event_without_results_can_be_removed_from_under_it_only_knowingly(admin, staff, events):
    planned = event(admin, "Planned")
    year = championship(admin, *events, planned)
    assert "It counts towards The year" in page_text(submit(staff, f"/events/{planned.event.pk}/remove/"))
    assert "is removed" in page_text(submit(staff, f"/championships/{year.pk}/remove/"))


def test_the_review_says_that_an_event_holds_a_correction_that_is_not_published(admin, staff, events):
    events[0].finish(events[0].event.races.get(), {"A": "15:00:00 DSQ"})
    review = page_text(staff.get(f"/championships/{championship(admin, *events).pk}/publish/"))
    assert "Spring has a change that is not published yet" in review and "Summer has" not in review


def test_a_protest_page_names_the_championship_and_keeps_a_reason_for_later(staff, events, year):
    spring = events[0]
    preview = submit(
        staff, f"/races/{spring.event.races.get().pk}/finishes/{spring.entry('A').pk}/", code="DSQ"
    )
    assert "This event counts towards The year." in page_text(preview)
    submit(staff, preview, reason="Protest 1", do="save")
    assert values_on(staff.get(f"/events/{spring.event.pk}/publish/"))["reason"] == ["Protest 1"]
