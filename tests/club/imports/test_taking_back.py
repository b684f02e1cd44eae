"""An import that was a mistake."""

from decimal import Decimal

import pytest
from django.apps import apps
from django.core import serializers

from handicap.club.models import AuditEntry, Import
from measurement.models import Boat, TypeAnswer
from races.entries.operations import enter_boats
from races.models import Event, Finish, Race
from tests.builders import Regatta, boat, certify, declare
from tests.built_once import built_once
from tests.files import FLEET_FORMS
from tests.forms import confirm, import_file, preview, submit
from tests.importing import BOATS, DECLARED, SAILWAVE, entries_of, finishes_of
from tests.reading import page_text
from tests.sailwave import blw

FINISHES = (
    b"race,sail,start,finish\n1,A,14:05,15:01:00\n1,B,14:05,15:15:00\n2,A,16:00,DNF\n2,B,16:00,17:00:00"
)
# These only count up, so that an open page notices a change.
COUNTERS = ("revision",)


def everything():
    models = [model for app in ("measurement", "races") for model in apps.get_app_config(app).get_models()]
    records = serializers.serialize("python", [r for m in models for r in m._base_manager.order_by("pk")])
    return {
        (r["model"], r["pk"]): {name: value for name, value in r["fields"].items() if name not in COUNTERS}
        for r in records
    }


def asked(staff, record=None):
    return staff.get(f"/imports/{(record or Import.objects.latest('pk')).pk}/take-back/")


def take_back(staff, record=None):
    return page_text(confirm(staff, asked(staff, record)))


@built_once
def regatta(admin):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784"})
    regatta.sail({"A": "15:00:00"})
    declare(admin, regatta.entry("A").boat, "0.95")
    return regatta


@pytest.mark.parametrize(
    ("page", "content", "chosen"),
    [
        (
            lambda _: BOATS,
            b"sail,name,type,L,B,Z,owner,diepgang\nA,Boat A,,8.5,3.5,60,New,0.7\nC,Cee,punter,6,2,20,,",
            {"answer:type:punter": "schouw"},
        ),
        (lambda _: DECLARED, b"sail,rating,issuer\nA,0.97,Elsewhere\nB,0.8,Elsewhere", {}),
        (entries_of, b"sail,fleet,helm,rating\nB,Second,H,\nA,Open,,\nA,TVF,,0.9\nC,Second,,0.8", {}),
        (finishes_of, FINISHES, {}),
        (lambda _: SAILWAVE, blw(), {}),
    ],
    ids=["boats", "ratings", "entries", "finishes", "Sailwave"],
)
def test_every_record_becomes_as_it_was(staff, regatta, page, content, chosen):
    before = everything()
    imported = import_file(staff, page(regatta), content, **chosen)
    assert everything() != before
    assert asked(staff).wsgi_request.path in imported.content.decode()
    rows = AuditEntry.objects.count()
    assert "is taken back" in take_back(staff)
    assert everything() == before
    assert AuditEntry.objects.count() > rows + 1
    assert not TypeAnswer.objects.exists()
    import_file(staff, page(regatta), content, **chosen)
    assert len(everything()) > len(before)


def test_an_update_from_sailwave_goes_back_to_the_earlier_save(staff):
    import_file(staff, SAILWAVE, blw())
    before = everything()
    later = blw(competitors={"12": {"exclude": "1"}}, results={("10", "7"): {"rft": "20.10.00"}})
    import_file(staff, SAILWAVE, later)
    assert Event.objects.get().entries.count() == 2
    assert "is taken back" in take_back(staff)
    assert everything() == before


def test_published_results_hold_an_import_but_those_of_another_race_do_not(staff, regatta):
    import_file(staff, finishes_of(regatta), FINISHES)
    first = Import.objects.get()
    import_file(staff, finishes_of(regatta), b"race,sail,elapsed\n3,A,1:00:00\n3,B,1:10:00")
    regatta.publish(Race.objects.get(number=1))
    assert "is taken back" in take_back(staff)
    before = everything()
    assert "results that rest on it are published" in page_text(asked(staff, first))
    assert "results that rest on it are published" in take_back(staff, first)
    assert everything() == before


def test_a_certificate_or_an_entry_holds_an_import_of_boats(admin, staff):
    import_file(staff, BOATS, FLEET_FORMS["clean"])
    regatta = Regatta.of(admin, {})
    import_file(staff, entries_of(regatta), b"sail\n207")
    first, second = Import.objects.order_by("pk")
    assert "something that came later rests on it (entry: 207" in take_back(staff, first)
    take_back(staff, second)
    submit(staff, "/certificates/issue/")
    assert "because certificate" in take_back(staff, first)
    assert Boat.objects.count() == 2


def test_imports_of_the_same_records_go_back_last_first(staff, regatta):
    before = everything()
    import_file(staff, finishes_of(regatta), FINISHES)
    import_file(staff, finishes_of(regatta), FINISHES.replace(b"15:01", b"15:02"))
    first, second = Import.objects.order_by("pk")
    assert "First take back the later import" in take_back(staff, first)
    take_back(staff, second)
    assert regatta.results(Race.objects.get(number=1))["A"][0] == 3373  # 56:00 × 1.004
    take_back(staff, first)
    assert everything() == before
    assert "taken back already" in page_text(asked(staff, first))


def test_later_changes_are_named_first_and_never_lost_unseen(staff, regatta):
    import_file(staff, finishes_of(regatta), FINISHES)
    opened_earlier = asked(staff)
    regatta.finish(Race.objects.get(number=2), {"A": "17:10:00"})
    shown = confirm(staff, opened_earlier)
    assert "Something changed while this page was open" in page_text(shown)
    assert "These were changed after the import" in page_text(shown)
    assert Race.objects.count() == 2
    confirm(staff, shown)
    assert Race.objects.count() == 1


def test_a_time_that_was_typed_into_an_imported_race_holds_it(staff, regatta):
    import_file(staff, finishes_of(regatta), b"race,sail,start,finish\n2,A,16:00,17:00:00")
    regatta.finish(Race.objects.get(number=2), {"B": "17:10:00"})
    assert "something that came later rests on it" in take_back(staff)
    assert Finish.objects.filter(race__number=2).count() == 2


def test_only_who_may_make_such_an_import_takes_it_back(admin, staff, client, measurer, regatta):
    import_file(staff, finishes_of(regatta), FINISHES)
    client.force_login(measurer)
    path = f"/imports/{Import.objects.get().pk}/take-back/"
    assert (client.get(path).status_code, client.post(path).status_code) == (403, 403)


def test_an_import_that_replaced_a_measurement_leaves_the_certificate_alone(admin, staff):
    issued = certify(admin, boat(admin, "VB 1"))
    import_file(staff, BOATS, b"sail,name,L,B,Z\nVB 1,Boat VB 1,8.5,3.5,60")
    assert "is taken back" in take_back(staff)
    assert [m.sail_area_m2 for m in issued.boat.measurements.all()] == [Decimal(55)]


def test_a_boat_returns_to_a_second_fleet_that_an_update_removed(admin, staff):
    import_file(staff, SAILWAVE, blw())
    Regatta(admin, Event.objects.get()).finish(Race.objects.get(number=1), {"VB 2": "DSQ"})
    before = everything()
    import_file(staff, SAILWAVE, blw(competitors={handle: {"exclude": "1"} for handle in ("11", "13", "14")}))
    assert Event.objects.get().fleets.count() == 1
    take_back(staff)
    assert everything() == before


def test_a_refusal_after_the_button_is_shown_once(staff, regatta):
    import_file(staff, finishes_of(regatta), FINISHES)
    shown = asked(staff)
    regatta.publish(*Race.objects.all())
    assert page_text(confirm(staff, shown)).count("results that rest on it are published") == 1


def test_sending_twice_says_that_it_was_done(staff):
    shown = preview(staff, SAILWAVE, blw())
    confirm(staff, shown)
    again = confirm(staff, shown)
    assert again.wsgi_request.path == Import.objects.get().page
    assert "imported already" in page_text(again)
    shown = asked(staff)
    confirm(staff, shown)
    assert "has been taken back already" in page_text(confirm(staff, shown))


def test_a_refused_take_back_names_no_event_to_a_measurer(admin, measurer, client):
    client.force_login(measurer)
    import_file(client, "/boats/import/", b"sail_number;name;type\nA 1;Een;boeier")
    regatta = Regatta.of(admin, {})
    enter_boats(admin, regatta.fleet, Boat.objects.all())
    said = page_text(client.get(f"/imports/{Import.objects.get().pk}/take-back/"))
    assert "rests on it (entry" in said and regatta.event.name not in said
