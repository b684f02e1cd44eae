"""A club's own codes, from their definition to the published result."""

from dataclasses import replace

import pytest

from handicap.messages import InputError
from handicap.scoring.model import Options, OwnCode
from races.events.operations import create_event, set_scoring
from races.models import Event, Finish
from races.starts.operations import resail
from tests.api_caller import Caller
from tests.builders import Regatta, at
from tests.forms import import_file, submit
from tests.importing import assert_nothing_new, finishes_of
from tests.races.devices import Device
from tests.reading import page_text, pdf_text

DUTY = OwnCode("RC", "on the start vessel", came_to_start=False)


@pytest.fixture
def series(admin):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784"}, Options(own_codes=(DUTY,)))
    regatta.sail({"A": "15:00:00", "B": "15:15:00"})
    return regatta


def test_a_code_is_defined_once_and_offered_to_other_events(admin, staff, regatta):
    earlier, first = regatta.event, create_event(admin, Event(name="First"), ["Open"])
    page = f"/events/{first.pk}/scoring/"
    assert "is a standard code" in page_text(submit(staff, page, own_0_code="dnf"))
    submit(staff, page, own_0_code="RC", own_0_meaning="on the start vessel", own_0_absent="on")
    assert create_event(admin, Event(name="Next"), ["Open"]).options.own_codes == (DUTY,)
    submit(staff, f"/events/{earlier.pk}/scoring/", other_codes="RC")
    assert Event.objects.get(pk=earlier.pk).options.own_codes == (DUTY,)


def test_it_is_typed_at_the_desk_and_published_under_its_letters_with_its_meaning(
    admin, staff, client, series
):
    race = series.sail({"B": "15:15:00"})
    submit(staff, f"/races/{race.pk}/finishes/", boat="A", finish="rc")
    series.publish(*series.event.races.all())
    set_scoring(admin, series.event, Options(own_codes=(replace(DUTY, meaning="changed since"),)))
    assert series.results(race)["A"] == (None, None, 2)
    assert "RC: on the start vessel. She scores her average" in page_text(client.get(race.get_absolute_url()))
    assert "RC: on the start vessel." in pdf_text(client.get(f"/races/{race.pk}/results.pdf").content)
    assert "<small>RC</small>" in client.get(series.event.get_absolute_url()).content.decode()
    boats = Caller(client)("get", f"races/{race.pk}/results/").json()["fleets"][0]["boats"]
    assert [boat["results"][0]["status"] for boat in boats] == [None, "RC"]
    assert_nothing_new(
        staff, finishes_of(series), client.get(f"/events/{series.event.pk}/results.csv").content
    )


def test_it_can_be_chosen_posted_tapped_and_imported(admin, staff, client, series):
    races, entry, call = [series.race() for _ in range(4)], series.entry("A"), Caller(client, admin)
    submit(staff, f"/races/{races[0].pk}/finishes/{entry.pk}/", code="RC")
    assert (
        call("post", "finishes/", {"race": races[1].pk, "entry": entry.pk, "code": "XX"}).status_code == 400
    )
    assert (
        call("post", "finishes/", {"race": races[1].pk, "entry": entry.pk, "code": "RC"}).json()["code"]
        == "RC"
    )
    Device(client, series, races[2], admin, "ONE").do("coded", "A", code="RC")
    import_file(staff, finishes_of(series), b"race,sail,finish\n5,A,RC\n")
    assert Finish.objects.filter(code="RC").count() == 4
    assert not series.event.races.filter(counts_unfinished=True).exists()


def test_one_that_is_in_use_stays(admin, client, series):
    series.sail({"A": "RC"})
    with pytest.raises(InputError, match="A Boat A has RC in race 2, so that code stays"):
        set_scoring(admin, series.event, Options())
    call, path = Caller(client, admin), f"events/{series.event.pk}/"
    assert call("patch", path, {"scoring": {"own_codes": []}}).status_code == 400
    assert (
        call("patch", path, {"scoring": {"discards_from": [4]}}).json()["scoring"]["own_codes"][0]["code"]
        == "RC"
    )


def test_a_fleet_with_scoring_of_its_own_knows_it_too(admin, series):
    set_scoring(admin, series.fleet, Options(discards_from=(5,)))
    assert series.results(series.sail({"A": "RC", "B": "15:15:00"}))["A"] == (None, None, 2)


def test_duty_holds_through_a_resail_on_the_same_day(admin, series):
    race = series.sail({"A": "RC", "B": "15:15:00"})
    resail(admin, race.starts.get(), at("16:00", race.date))
    assert [finish.code for finish in Finish.results().filter(race=race)] == ["RC"]
