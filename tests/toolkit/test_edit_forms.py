"""Forms that were open while someone else saved, and forms that arrive twice."""

import json
import re
from decimal import Decimal

import pytest
from django.apps import apps
from django.test import Client

from handicap.club.models import AuditEntry, User
from measurement.models import Boat, RuleVersion
from races.models import Entry, Event, Race, Start
from races.starts.operations import set_start
from tests.builders import PASSWORD, Regatta, at
from tests.built_once import built_once
from tests.forms import submit, values_on
from tests.paths import every_path
from tests.reading import page_text

# By route: a field that the other person changes, with two values, and a field that she changes.
EDITS = {
    "club": ("name", "Theirs", "Mine", {"time_zone": "Europe/Brussels"}),
    "person-edit": ("name", "Theirs", "Mine", {"email": "a@example.org"}),
    "boat-edit": ("owner", "Theirs", "Mine", {"notes": "Two\nlines"}),
    "declared-edit": ("issuer", "Theirs", "Mine", {"value": "0.97"}),
    "measurement-edit": ("length_m", "8.61", "8.72", {"notes": "Dry"}),
    "speed-hull": ("draught_m", "0.61", "0.72", {"crew_kg": "300"}),
    "rule-edit": ("groups-0-correction", "0.011", "0.022", {"groups-1-correction": "0.033"}),
    "event-edit": ("venue", "Theirs", "Mine", {"name": "Renamed"}),
    "event-scoring": ("discards_from", "41", "52", {"win_points": "0.75"}),
    "fleet-scoring": ("discards_from", "41", "52", {"win_points": "0.75"}),
    "fleet-edit": ("name", "Theirs", "Mine", {"system": "arrival"}),
    "entry-edit": ("helm", "Theirs", "Mine", {"is_guest": "on"}),
    "race-edit": ("time_limit_minutes", "241", "352", {"wind_force": "4"}),
    "championship-edit": ("count_best", "41", "52", {"points": "bonus"}),
    "prize-edit": ("name", "Theirs", "Mine", {"is_trophy": None}),
    "trophy-edit": ("name", "Theirs", "Mine", {"earlier_winners": "1987 Zwaluw"}),
    "event-terms": ("most_entries", "41", "52", {"takes_entries": None}),
    "request-answer": ("helm", "Theirs", "Mine", {"is_paid": "on"}),
    "own-entry-change": ("helm", "Theirs", "Mine", {"phone": "0612345678"}),
    "notice-edit": ("title", "Theirs", "Mine", {"text": "Two\nlines"}),
    "case-schedule": ("place", "Theirs", "Mine", {"day": "2100-01-01"}),
    "finish-edit": ("note", "Theirs", "Mine", {"time_adjustment_s": "30"}),
}
# By route: what to type in a form that adds a record, and the record's kind.
ADDITIONS = {
    "person-new": ({"name": "New", "username": "new", "roles": "measurer"}, "club.User"),
    "tokens": ({"name": "A script"}, "club.ApiToken"),
    "boat-new": (
        {"sail_number": "A 1", "another_boat": "on", "name": "New", "type": "boeier"},
        "measurement.Boat",
    ),
    "declared-new": ({"issuer": "W", "value": "0.9"}, "measurement.DeclaredRating"),
    "measurement-new": ({}, "measurement.Measurement"),
    "certificate-issue": ({}, "measurement.Certificate"),
    "rule-new": ({"name": "New"}, "measurement.RuleVersion"),
    "event-new": ({"name": "New"}, "races.Event"),
    "fleet-new": ({"name": "New"}, "races.Fleet"),
    "race-new": ({}, "races.Race"),
    "event-copy": ({}, "races.Event"),
    "championship-new": ({}, "races.Championship"),
    "event-prizes-new": ({"name": "New"}, "races.Prize"),
    "championship-prizes-new": ({"name": "New"}, "races.Prize"),
    "event-notices-new": ({"title": "New"}, "races.Notice"),
    "race-case-new": ({"kind": "inquiry"}, "races.Case"),
    "study-start": ({}, "races.Study"),
}
# These show no stored value to change: they give an order, or check for themselves what was seen.
ORDERS = (
    r"login|password|.*-(remove|import.*|sailwave|adopt|reinstate)|certificate-|renew-fleet"
    r"|event-(enter|publish|split|run|unplan)|fleet-carry-over|finishes|race-(starts|close|ratings)"
    r"|rule-(own|sizes|reissue)|boat-(merge|erase)|rescore|championship-publish|.*-prizes-edit"
    r"|.*-withdraw|case-decide|race-ask|event-by-mail"
)
# These merge in the same way, but lack two fields to show it with.
SMALL_EDITS = {"event-protest-time", "race-protest-time", "case-edit"}


@built_once
def regatta(admin):
    return Regatta.of(admin, {"A 1": "1.004", "A 2": "0.784"})


@built_once
def paths(admin, regatta):
    return every_path(admin, regatta.sail({"A 1": "15:30:00", "A 2": "15:10:00"}))


@pytest.fixture
def other(admin):
    elsewhere = Client()
    elsewhere.force_login(admin)
    return elsewhere


def stored(client, path, *names):
    values = values_on(client.get(path))
    return {name: values.get(name, [None])[0] for name in names}


def test_every_form_is_walked_here(paths, staff):
    pages = {name: staff.get(path) for name, path in paths.items()}
    with_form = {name for name, page in pages.items() if page.context and "form" in page.context}
    unordered = {name for name in with_form if not re.fullmatch(f"({ORDERS}).*", name)}
    assert unordered <= {
        *EDITS,
        *ADDITIONS,
        *SMALL_EDITS,
    }
    assert all("opened_with" in values_on(pages[name]) for name in SMALL_EDITS)


@pytest.mark.parametrize("language", ["en", "nl"])
def test_a_form_that_nobody_else_touched_reports_no_other_change(paths, staff, language):
    for name in EDITS:
        page = staff.get(paths[name], {"lang": language})
        shown = values_on(page)
        as_carried = page.context["form"].opened_with
        done = submit(staff, page)
        assert done.redirect_chain and not re.search("Meanwhile|intussen", page_text(done)), name
        # What the page says it was opened with is what a browser would send of it.
        sent = {key: [v for v in values if v] for key, values in shown.items()}
        assert {
            key: value for key, value in json.loads(as_carried).items() if value != sent.get(key, [])
        } == {}


@pytest.mark.parametrize("name", EDITS)
def test_both_changes_are_kept_and_a_clash_shows_both_values(paths, staff, other, name):
    field, theirs, mine, elsewhere = EDITS[name]
    opened, also_opened = staff.get(paths[name]), staff.get(paths[name])
    submit(other, paths[name], **{field: theirs})
    assert "someone else changed this too" in page_text(submit(staff, opened, **elsewhere))
    assert stored(staff, paths[name], field) == {field: theirs}

    changes = AuditEntry.objects.count()
    clash = submit(staff, also_opened, **{field: mine})
    assert f'changed to "{theirs}". You have "{mine}"' in page_text(clash)
    assert (values_on(clash)[field], AuditEntry.objects.count()) == ([mine], changes)
    submit(staff, clash)
    assert stored(staff, paths[name], field, *elsewhere) == {field: mine} | elsewhere


def test_a_current_a_hidden_event_and_a_deactivation_outlast_an_older_form(paths, staff, other, measurer):
    for path, theirs, mine in (
        (paths["race-edit"], {"water": "tidal", "current_speed": "1"}, {"wind_force": "3"}),
        (paths["event-edit"], {"is_public": None}, {"venue": "Sneek"}),
        (f"/club/people/{measurer.pk}/", {"is_active": None}, {"roles": ["measurer", "committee"]}),
    ):
        opened = staff.get(path)
        submit(other, path, **theirs)
        submit(staff, opened, **mine)
    assert Race.objects.values_list("water", "current_speed", "wind_force").get() == ("tidal", 1, 3)
    assert Event.objects.values_list("is_public", "venue").get() == (False, "Sneek")
    assert User.objects.values_list("is_active", "roles").get(pk=measurer.pk) == (
        False,
        ["measurer", "committee"],
    )


def test_the_same_value_in_another_spelling_or_language_is_no_clash(paths, staff, other):
    opened = staff.get(paths["measurement-edit"], {"lang": "nl"})
    submit(other, paths["measurement-edit"], length_m="8.6")
    opened.wsgi_request.META["QUERY_STRING"] = "lang=en"
    assert "Meanwhile" not in page_text(submit(staff, opened, length_m="8,60"))


def test_fields_that_depend_on_each_other_are_shown_together_first(paths, staff, other):
    submit(other, paths["race-edit"], water="tidal", current_speed="1")
    opened = staff.get(paths["race-edit"])
    submit(other, paths["race-edit"], water="river")
    asked = submit(staff, opened, current_speed="2")
    assert 'changed to "River, in km/h". If that goes with your change' in page_text(asked)
    assert Race.objects.get().current_speed == 1
    submit(staff, asked)
    assert Race.objects.values_list("water", "current_speed").get() == ("river", 2)


def test_a_time_from_the_line_is_not_wiped_by_a_code_from_an_older_form(regatta, staff):
    race = regatta.race()
    opened = staff.get(f"/races/{race.pk}/finishes/{regatta.entry('A 1').pk}/")
    regatta.finish(race, {"A 1": "15:20:05"})
    submit(staff, submit(staff, opened, code="DSQ"))
    assert race.finishes.values_list("finished_at", "code").get() == (at("15:20:05"), "DSQ")


def test_a_start_from_the_line_and_a_new_fleet_outlast_an_older_form(regatta, admin, staff):
    race = regatta.race()
    opened = staff.get(f"/events/{race.event_id}/races/{race.pk}/")
    set_start(admin, race.starts.get(), at("14:07:31"))
    set_start(admin, regatta.add_fleet("Late", {}).starts.get(), at("14:15"))
    submit(staff, opened, wind_force="3")
    assert list(Start.objects.values_list("at", flat=True)) == [at("14:07:31"), at("14:15")]


def test_what_was_typed_for_a_part_that_has_gone_is_named(regatta, staff):
    race, late = regatta.race(), regatta.add_fleet("Late", {})
    opened, name = staff.get(f"/events/{race.event_id}/races/{race.pk}/"), f"start_{late.pk}"
    submit(staff, f"/fleets/{late.pk}/remove/")
    assert "no longer has a place: 14:15" in page_text(submit(staff, opened, **{name: "14:15"}))


def test_a_correction_never_lands_on_the_type_that_moved_into_its_row(paths, staff, other):
    def corrections():
        return {
            group.name: group.correction
            for group in RuleVersion.objects.get(adopted_at=None, own_rule=None).rule.groups
        }

    before, opened = corrections(), staff.get(paths["rule-edit"])
    first, second = (values_on(opened)[f"groups-{row}-name"][0] for row in (0, 1))
    submit(other, paths["rule-edit"], **{"groups-0-DELETE": "on"})
    asked = submit(staff, opened, **{"groups-1-correction": "0.033"})
    assert f"Removed: {first}. New or changed: –." in page_text(asked)
    submit(staff, asked)
    assert corrections() == before | {second: Decimal("0.033")}


def test_a_shortened_course_is_not_moved_unseen(regatta, staff):
    start = regatta.race().starts.get()
    for where in ("mark 3", "mark 4"):
        sent = {"do": "shorten", "start": f"{start.pk}-1", "was": "", "where": where}
        done = staff.post(f"/races/{start.race_id}/starts/change/", sent, follow=True)
    assert 'moved to "mark 3". You had "mark 4"' in page_text(done)
    assert Start.objects.get().shortened_at == "mark 3"


@pytest.mark.parametrize("name", ADDITIONS)
def test_a_form_that_arrives_twice_makes_one_record(paths, staff, name):
    typed, kind = ADDITIONS[name]
    records, page = apps.get_model(kind).objects, staff.get(paths[name])
    if name == "championship-new":
        typed = {"events": Event.objects.get().pk}
    if name == "race-case-new":
        typed = typed | {"boat": Boat.objects.first().pk, "day": "2025-06-14", "time": "17:00"}
    before = records.count()
    first, second = submit(staff, page, **typed), submit(staff, page, **typed)
    assert records.count() == before + 1
    assert second.wsgi_request.path == first.wsgi_request.path
    assert "nothing was done twice" in page_text(second)


@pytest.mark.parametrize("name", ["event-new", "measurement-new", "declared-new", "rule-new"])
def test_going_back_and_saving_the_same_again_makes_one_record(paths, staff, name):
    typed, kind = ADDITIONS[name]
    if name == "measurement-new":
        typed = {"sail_source": "sails", "fore_base": "6", "fore_height": "12"}
    records = apps.get_model(kind).objects
    before = records.count()
    said = [page_text(submit(staff, paths[name], **typed, **more)) for more in ({}, {"came_back": ""})]
    assert (records.count(), "nothing was done twice" in said[1]) == (before + 1, True)


def test_going_back_to_a_form_and_typing_something_else_makes_another_record(admin, staff):
    page = staff.get("/boats/new/")
    for number in ("A 1", "A 2"):
        submit(staff, page, sail_number=number, name="New", type="boeier")
    assert Boat.objects.count() == 2


def test_a_second_arrival_repeats_the_answer_that_was_lost_and_undoes_no_correction(paths, staff, other):
    page = staff.get(paths["entry-edit"])
    submit(staff, page, withdrawn_from="1")
    submit(other, paths["entry-edit"], withdrawn_from="")
    assert "She has results from that race on" in page_text(submit(staff, page, withdrawn_from="1"))
    assert not Entry.objects.exclude(withdrawn_from=None).exists()


def test_a_removal_or_a_new_password_that_arrives_twice_ends_well(regatta, staff):
    words = {"present": PASSWORD, "password": "five words are better", "again": "five words are better"}
    for path, typed in ((f"/entries/{regatta.entry('A 1').pk}/remove/", {}), ("/password/", words)):
        page = staff.get(path)
        assert [submit(staff, page, **typed).status_code for _ in range(2)] == [200, 200]
