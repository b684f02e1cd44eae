"""An event, copied to a new date."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from handicap.club.models import AuditEntry
from handicap.scoring.model import Options
from measurement.boats.operations import save_boat
from races.entries.operations import save_entry
from races.events.operations import set_scoring
from races.models import Entry, Event, Finish, Fleet, Race, Start
from races.planning.copies import LEFT_BEHIND, taken_from
from races.planning.operations import copy_event
from races.planning.suggestions import next_edition
from races.starts.operations import resail, set_start
from tests.api_caller import Caller
from tests.builders import RACE_DAY, Regatta, at, certify
from tests.forms import submit, values_on
from tests.races.devices import Device
from tests.reading import page_text

NEXT = date(2026, 6, 13)


def starts_of(event):
    return [(s.race.date, s.at, s.state) for s in Start.objects.filter(race__event=event).order_by("race")]


def changed(actor, save, record, **values):
    for name, value in values.items():
        setattr(record, name, value)
    return save(actor, record)


def test_the_api_copies_races_with_their_days_apart_and_clock_times(regatta, client, committee, measurer):
    regatta.race("19:00")
    regatta.race("10:30:15", RACE_DAY + timedelta(days=8))
    path, body = f"events/{regatta.event.pk}/copy/", {"name": "Autumn", "first_date": "2026-10-24"}
    assert [Caller(client, who)("post", path, body).status_code for who in (None, measurer)] == [401, 403]
    call = Caller(client, committee)
    assert set(call("post", path, {"name": "", "first_date": "soon"}).json()) == {"name", "first_date"}
    answer = call("post", path, body)
    assert (answer.status_code, answer.json()["name"], answer.json()["warnings"]) == (201, "Autumn", [])
    # The clock goes back on 25 October.
    races = call("get", f"races/?event={answer.json()['id']}").json()["results"]
    assert [(race["date"], race["starts"][0]["at"]) for race in races] == [
        ("2026-10-24", "2026-10-24T19:00:00+02:00"),
        ("2026-11-01", "2026-11-01T10:30:15+01:00"),
    ]
    with_entries = call("post", path, body | {"entries": True}).json()["id"]
    assert [Entry.objects.filter(event=pk).count() for pk in (answer.json()["id"], with_entries)] == [0, 2]


def test_a_start_that_the_new_night_lacks_is_refused_and_nothing_is_saved(regatta, client, admin):
    regatta.race("02:30")
    body = {"name": "Night", "first_date": "2027-03-28"}
    answer = Caller(client, admin)("post", f"events/{regatta.event.pk}/copy/", body)
    assert "The clock changes" in answer.json()["first_date"][0] and Event.objects.count() == 1


@pytest.mark.parametrize("model", LEFT_BEHIND)
def test_every_field_comes_along_unless_it_is_listed(model):
    """So a new setting is copied by itself. A new field for what happened on the day goes on that list."""
    fields = {field.name: field.attname for field in model._meta.fields if not field.primary_key}
    assert LEFT_BEHIND[model] <= fields.keys()
    assert taken_from(model()).keys() == {fields[name] for name in fields.keys() - LEFT_BEHIND[model]}
    assert {"mark", *getattr(model, "follows_from_others", ())} & fields.keys() <= LEFT_BEHIND[model]


def test_settings_come_along_and_what_happened_stays_behind(admin, regatta):
    set_scoring(admin, regatta.event, Options(discards_from=(3,)))
    set_scoring(admin, regatta.add_fleet("Line", {}, kind="overall", system="arrival"), Options())
    day = {"wind_force": 1, "wind_direction": "N", "water": "tidal", "current_speed": Decimal(1)}
    settings = {"name": "Long", "weight": Decimal(2), "discardable": False, "time_limit_minutes": 240}
    regatta.publish(regatta.sail({"A": "15:00:00", "B": "15:15:00"}, method="arrival", **day, **settings))
    Event.objects.update(venue="Sneek", source_digest="abc", import_report={"a": 1})
    copied = copy_event(admin, regatta.event, "Again", NEXT, entries=True)

    new = Event.objects.get(name="Again")
    assert (new.venue, new.options.discards_from, new.source_digest, new.import_report) == (
        "Sneek",
        (3,),
        "",
        {},
    )
    assert [(f.name, f.kind, f.system, f.options.discards_from) for f in new.fleets.all()] == [
        ("Open", "starting", "tcf", (3,)),
        ("Line", "overall", "arrival", ()),
    ]
    assert list(copied.fleets) == [fleet.pk for fleet in regatta.event.fleets.all()]
    assert new.races.values(*settings).get() == settings
    happened = new.races.values_list(*day, "method", "rule_version", "is_closed", "is_published").get()
    assert happened == (None, "", "", None, "handicap", None, False, False)
    assert Start.objects.filter(race__event=new).values_list("has_results", "is_final").get() == (
        False,
        False,
    )
    assert not Finish.objects.filter(race__event=new).exists() and not new.publications.exists()
    for model in (Fleet, Race, Entry):
        assert len({record.mark for record in model.objects.all()}) == model.objects.count()
    assert AuditEntry.objects.filter(verb="added", label__contains="Again").count() == 5  # not the fleets


def test_the_planned_starts_come_along_not_a_resail_an_abandonment_or_a_delay(admin, regatta, client):
    delayed = regatta.race()
    Device(client, regatta, delayed, admin, "phone").signal("set", "14:22:31", confirmed=True)
    assert delayed.starts.get().at == at("14:22:31")
    resailed, abandoned = regatta.sail({"A": "15:00:00"}), regatta.sail({"A": "15:00:00"})
    resail(admin, resailed.starts.get(), at("10:00", date(2025, 9, 7)))
    set_start(admin, abandoned.starts.get(), None, Start.State.ABANDONED)
    days = [NEXT, date(2026, 6, 20), date(2026, 6, 27)]
    new = copy_event(admin, regatta.event, "Again", NEXT).event
    assert starts_of(new) == [(day, at("14:00", day), "set") for day in days]


def test_entries_begin_clean_and_the_committee_is_told(admin, regatta):
    large, extra = regatta.add_fleet("Large", {}), regatta.add_fleet("Wood", {}, kind="extra")
    regatta.enter({"Gone": "1.004", "Lapsed": None})
    certify(admin, regatta.entry("Lapsed").boat, last=date(2025, 12, 31))
    certify(admin, regatta.entry("B").boat, "0.846", first=date(2026, 1, 1))
    regatta.race(), regatta.race()
    changed(admin, save_boat, regatta.entry("Gone").boat, is_active=False)
    moved = regatta.entry("A")
    moved.fleet, moved.helm, moved.is_guest = large, "Anna", True
    save_entry(admin, moved, [extra], from_race=2)
    given = {regatta.fleet.own_rating_key: "0.700"}
    changed(admin, save_entry, regatta.entry("B"), withdrawn_from=2, ratings=given, takes_highest_tcf=True)
    Entry.objects.filter(boat__sail_number="B").update(sail_plan="Removed since")

    copied = copy_event(admin, regatta.event, "Again", NEXT, entries=True)
    new = Regatta(admin, copied.event)
    a, b = new.entry("A"), new.entry("B")
    assert (a.fleet, a.earlier_fleets, a.helm, a.is_guest) == (copied.fleets[large.pk], [], "Anna", True)
    assert list(a.also_in.all()) == [copied.fleets[extra.pk]]
    assert (b.withdrawn_from, b.ratings, b.takes_highest_tcf, b.sail_plan) == (None, {}, False, "")
    assert list(map(str, copied.remarks)) == [
        "Left out, as they no longer race here: Gone Boat Gone.",
        "Entered with the usual sails, as the other sail plan is gone: B Boat B.",
        "A rating that held only for the old event stays behind: B Boat B.",
        "Changed fleet last time, and entered in the later one: A Boat A.",
        "Withdrew last time, and entered again: B Boat B.",
        "Without a valid rating on 2026-06-13: Lapsed Boat Lapsed.",
    ]
    race = new.finish(new.event.races.first(), {"B": "15:00:00"})
    assert new.results(race)["B"][0] == 3046  # 3600 × 0.846 = 3045.6


def test_a_boat_that_was_sold_does_not_keep_her_old_helm(admin):
    regatta = Regatta.of(admin, {})
    regatta.enter({"Sold": None, "Lent": None, "Kept": None, "Early": None}, owner="Old", club="WSV")
    for number in ("Lent", "Kept"):
        changed(admin, save_entry, regatta.entry(number), helm="A friend")
    for number in ("Sold", "Lent"):
        changed(admin, save_boat, regatta.entry(number).boat, owner="New", club="KWS")
    changed(admin, save_boat, regatta.entry("Early").boat, owner="")
    copied = copy_event(admin, regatta.event, "Again", None, entries=True)
    assert {e.boat.sail_number: (e.helm, e.club) for e in copied.event.entries.all()} == {
        "Sold": ("New", "KWS"),
        "Lent": ("New", "KWS"),
        "Kept": ("A friend", "WSV"),
        "Early": ("", "WSV"),
    }
    changed(admin, save_entry, Regatta(admin, copied.event).entry("Sold"), helm="The new crew")
    third = Regatta(admin, copy_event(admin, copied.event, "Third", None, entries=True).event)
    assert third.entry("Sold").helm == "The new crew"


@pytest.mark.parametrize(
    ("name", "first", "today", "offered"),
    [
        ("Evenings 2025", "2025-04-16", "2026-01-10", ("Evenings 2026", "2026-04-15")),
        ("Evenings", "2025-04-16", "2026-04-30", ("Evenings 2026", "2026-04-15")),
        ("Evenings 2023", "2023-04-19", "2025-12-01", ("Evenings 2026", "2026-04-22")),
        ("Winter 2025/26", "2025-11-02", "2026-09-01", ("Winter 2026/27", "2026-11-01")),
        ("Winter 2025-2026", "2025-11-02", "2026-09-01", ("Winter 2026-2027", "2026-11-01")),
        ("Leap", "2024-02-29", "2024-06-01", ("Leap 2025", "2025-02-27")),
        ("Cup of 1963", "2025-04-16", "2026-01-10", ("Cup of 1963 2026", "2026-04-15")),
    ],
)
def test_it_offers_the_same_weekday_next_year(name, first, today, offered):
    new_name, day = next_edition(name, date.fromisoformat(first), date.fromisoformat(today))
    assert (new_name, str(day)) == offered


def test_the_page_shows_the_dates_first_and_a_second_tab_makes_no_second_copy(regatta, staff):
    regatta.race(day=date(2126, 4, 17))
    path = f"/events/{regatta.event.pk}/copy/"
    page, other_tab = staff.get(path), staff.get(path)
    assert values_on(page)["name"] == ["Test series 2127"] and "carry_over" not in page.context["form"].fields
    assert "Wednesday 16 April 2127 Race 1 · 14:00" in page_text(page)
    shown = submit(staff, page, first_date="2127-05-01", preview="")
    assert "Thursday 1 May 2127" in page_text(shown) and Event.objects.count() == 1
    done = page_text(submit(staff, page, entries="on"))
    assert "Without a valid rating on 16 April 2127: A Boat A, B Boat B." in done
    assert "in the calendar already" in submit(staff, other_tab).context["form"].errors["name"][0]
    submit(staff, path, name="Bare", first_date="")
    assert [event.races.count() for event in Event.objects.all()] == [0, 1, 1]
