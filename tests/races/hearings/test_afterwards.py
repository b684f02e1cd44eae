"""Cases when boats are merged, records are removed and people are erased."""

from datetime import timedelta

import pytest
from django.conf import settings

from handicap.club.imports.taking_back import Undoing, take_back
from handicap.club.models import AuditEntry, Import
from handicap.messages import InputError
from measurement.boats.operations import save_boat
from measurement.erasing.operations import erase_owner
from measurement.merging.operations import merge_boats
from races.entries.operations import remove_entry
from races.events.operations import remove_event
from races.hearings.erasing import erase_old_cases
from races.models.hearings import Case, StatedLimit
from races.starts.operations import remove_race
from tests.builders import RACE_DAY, Regatta
from tests.forms import import_file, submit
from tests.races.hearings.cases import TYPED, board, decide, own_page, schedule, send
from tests.reading import page_text, public_race


def private(case):
    return Case.objects.values_list(*Case.PRIVATE).get(pk=case.pk)


def test_a_decision_follows_a_boat_whose_two_entries_are_joined(admin, regatta, race, client, staff):
    regatta.enter({"A2": "1.004"})
    for _ in range(2):  # so that the entry without the penalty is the one that stays
        regatta.sail({"A2": "15:00:00"})
    case = send(client, race)
    decide(staff, case, "A DSQ")
    merge_boats(admin, regatta.entry("A").boat, regatta.entry("A2").boat)
    assert "against A2 Boat A2" in board(client, race) and "No longer" not in board(client, race)
    decide(staff, case)
    assert public_race(client, race)["A2"] == "1"


def test_the_board_keeps_the_name_that_she_raced_under(admin, regatta, race, client, staff):
    schedule(staff, send(client, race))
    sold = regatta.entry("A").boat
    sold.name = "Renamed"
    save_boat(admin, sold)
    assert "B Boat B against A Boat A" in board(client, race)


def test_a_removed_entry_is_still_named_and_the_case_can_be_closed(admin, regatta, race, client, staff):
    regatta.enter({"E": None})
    case = send(client, race, "E")
    remove_entry(admin, regatta.entry("E"))
    decide(staff, case, outcome="invalid")
    assert "E Boat E against A Boat A Invalid" in board(client, race)


def test_taking_back_an_import_leaves_no_other_boat_in_her_place(admin, regatta, race, client, staff):
    import_file(staff, f"/events/{race.event_id}/import/entries/", b"sail,name,type\nE,Imported,boeier")
    schedule(staff, send(client, race, "B", "E"))
    imported = Import.objects.get()
    take_back(admin, imported, Undoing.of(admin, imported).digest)
    regatta.enter({"F": None})
    assert "B Boat B against a boat that has been removed" in board(client, race)


def test_a_race_or_event_is_not_removed_from_under_a_case(admin, client, staff):
    regatta = Regatta.of(admin, {"A": None, "B": None})
    race = regatta.race()
    case = send(client, race)
    submit(staff, f"/races/{race.pk}/protest-time/", **{f"limit_{regatta.fleet.pk}": "18:00"})
    for remove, record in ((remove_race, race), (remove_event, regatta.event)):
        with pytest.raises(InputError, match="Race 1 has an inquiry, protest or request for redress"):
            remove(admin, record)
    assert (Case.objects.count(), StatedLimit.objects.count()) == (1, 1)
    submit(staff, f"/hearings/{case.pk}/remove/")
    remove_event(admin, regatta.event)
    assert not StatedLimit.objects.exists()


def test_her_words_are_erased_sixty_days_after_the_event_and_the_decision_stays(
    race, client, staff, set_clock
):
    assert "races.hearings.erasing.erase_old_cases" in settings.CHORES
    set_clock("16:00:00")
    case = send(client, race)
    decide(staff, case, "A DSQ")
    for days, left in ((60, tuple(TYPED.values())), (61, ("",) * 4)):
        set_clock("20:00:00", RACE_DAY + timedelta(days=days))
        erase_old_cases()
        assert private(case) == left
    assert "A Boat A: DSQ" in own_page(client, case)


def test_erasing_an_owner_reaches_his_cases_and_his_name_in_those_of_others(
    admin, regatta, race, client, staff
):
    his = regatta.entry("B").boat
    his.owner = TYPED["name"]
    save_boat(admin, his)
    other = {"name": "Another", "email": "", "phone": ""}
    signed, misspelt = send(client, race), send(client, race, name="S. Sailor")
    rivals = send(client, race, "A", "B", statement="Secret Sailor hit us", **other)
    decide(staff, misspelt, grounds="Secret Sailor did not hail")
    erase_owner(admin, his)
    assert private(signed) == private(misspelt) == ("",) * 4
    assert private(rivals) == ("… hit us", "Another", "", "")
    assert "… did not hail" in page_text(staff.get(misspelt.get_absolute_url()))
    assert TYPED["name"] not in repr(list(AuditEntry.objects.values()))
