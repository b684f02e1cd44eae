"""The committee's part."""

from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from handicap.club.jobs.chores import do_chores
from handicap.club.models import AuditEntry
from measurement.erasing.operations import erase_owner
from measurement.merging.operations import merge_boats
from measurement.models import Boat
from races.entries.operations import remove_entry, save_entry
from races.models import EntryRequest, Event, Race, Start
from tests.builders import boat, today
from tests.forms import submit
from tests.reading import page_text, public_standings


def entered(regatta):
    return {str(entry.boat): entry.helm for entry in regatta.event.entries.exclude(boat__sail_number="A 1")}


def own_page(client, asked):
    return page_text(client.get(asked.get_absolute_url()))


def test_the_committee_opens_entry_from_the_events_page(staff, client, regatta):
    Event.objects.update(takes_entries=False)
    terms = f"/events/{regatta.event.pk}/requests/terms/"
    assert terms in staff.get(f"/events/{regatta.event.pk}/manage/").content.decode()
    assert "Entered: 1 of at most 30" in page_text(
        submit(staff, terms, takes_entries="on", most_entries="30")
    )
    assert "Places left: 29 of 30" in page_text(client.get(regatta.event.get_absolute_url()))


def test_requests_are_accepted_together_and_a_new_boat_is_registered(
    staff, client, regatta, zwaluw, ask, answer
):
    known, new = ask(zwaluw, helm="One"), ask(sail_number="X 9", name="New", type="tjotter", helm="Two")
    for path in ("/", f"/events/{regatta.event.pk}/manage/"):
        assert "2 requests to enter wait for an answer" in page_text(staff.get(path))
    assert "Accepted: VB 12 Zwaluw, X 9 New." in page_text(answer("accept", known, new))
    assert entered(regatta) == {"VB 12 Zwaluw": "One", "X 9 New": "Two"}
    assert (new.boat.type, new.boat.owner, new.boat.owner_email) == ("tjotter", "", "")
    assert "You are entered." in own_page(client, new) and "no valid rating" in own_page(client, new)
    answer("paid", new)
    assert "Paid Yes" in own_page(client, new)
    assert "example.org" not in str(list(AuditEntry.objects.values()))


def test_the_maximum_holds_in_order_of_receipt_and_a_free_place_is_pointed_out(
    staff, client, regatta, ask, answer
):
    Event.objects.update(most_entries=2)
    first, second = ask(sail_number="X 1", name="First"), ask(sail_number="X 2", name="Second")
    assert "X 2 Second: The event is full, with 2 boats" in page_text(answer("accept", second, first))
    assert list(entered(regatta)) == ["X 1 First"] and not Boat.objects.filter(name="Second").exists()
    submit(client, f"{first.get_absolute_url()}withdraw/")
    first.refresh_from_db()
    assert "room for a boat from the waiting list" in page_text(answer("accept", first))
    assert ask(sail_number="X 3", name="Third").state == "waiting"
    answer("accept", second)
    assert list(entered(regatta)) == ["X 2 Second"]


def test_text_that_she_changed_while_the_list_was_open_is_not_accepted_unseen(
    staff, client, regatta, ask, answer
):
    asked = ask(sail_number="X 9", name="Decent")
    single = staff.get(f"/entry-requests/{asked.pk}/")
    submit(client, f"{asked.get_absolute_url()}change/", name="Rude")
    assert "changed or answered meanwhile" in page_text(answer("accept", asked))
    assert "changed or answered meanwhile" in page_text(submit(staff, single, do="accept"))
    assert entered(regatta) == {} and not Boat.objects.filter(sail_number="X 9").exists()


def test_a_known_sail_number_under_another_name_is_asked_about(staff, regatta, zwaluw, ask, answer):
    slip, other = ask(sail_number="12", name="Zwaluv"), ask(sail_number="VB 12", name="Other")
    said = page_text(answer("accept", slip))
    assert "The register has VB 12 Zwaluw" in said and "Is this VB 12 Zwaluw?" in said
    submit(staff, f"/entry-requests/{slip.pk}/", which_boat=zwaluw.pk, helm="Mended", do="accept")
    submit(staff, f"/entry-requests/{other.pk}/", which_boat="new", do="accept")
    assert entered(regatta) == {"VB 12 Zwaluw": "Mended", "VB 12 Other": "The helm"}


def test_a_second_request_for_a_boat_cannot_take_over_her_entry(client, regatta, zwaluw, ask, answer):
    hers, his = ask(zwaluw, helm="Owner"), ask(zwaluw, helm="Stranger")
    assert "through another request" in page_text(answer("accept", hers, his))
    answer("decline", his)
    submit(client, f"{his.get_absolute_url()}withdraw/")
    assert entered(regatta) == {"VB 12 Zwaluw": "Owner"}
    assert "entered already. Only this request is declined" in own_page(client, his)


def test_a_change_after_acceptance_waits_for_the_committee(client, regatta, zwaluw, ask, answer):
    answer("accept", asked := ask(zwaluw, helm="One"))
    change = f"{asked.get_absolute_url()}change/"
    assert "waits for the race committee" not in page_text(submit(client, change, phone="0612345678"))
    for button, helm in (("decline", "One"), ("accept", "Two")):
        assert "waits for the race committee" in page_text(submit(client, change, helm="Two"))
        asked.refresh_from_db()
        assert "Helm: One → Two" in page_text(answer("unpaid", asked))
        assert entered(regatta) == {"VB 12 Zwaluw": "One"}
        answer(button, asked)
        assert entered(regatta) == {"VB 12 Zwaluw": helm} and f"Helm {helm}" in own_page(client, asked)
        assert ("Your change is declined" in own_page(client, asked)) == (button == "decline")


def test_her_page_follows_what_the_committee_does_to_the_entry_itself(
    admin, client, regatta, zwaluw, ask, answer
):
    answer("accept", asked := ask(zwaluw))
    entry = regatta.entry("VB 12")
    entry.fleet = regatta.add_fleet("Small", {})
    save_entry(admin, entry)
    assert "Fleet Small" in own_page(client, asked)
    submit(client, f"{asked.get_absolute_url()}change/", helm="Two")
    asked.refresh_from_db()
    answer("accept", asked)
    assert regatta.entry("VB 12").fleet.name == "Small"
    remove_entry(admin, entry)
    assert "has taken her off the entry list" in own_page(client, asked)


def test_withdrawing_in_the_middle_of_a_series_keeps_her_results(client, regatta, zwaluw, ask, answer):
    answer("accept", asked := ask(zwaluw))
    regatta.finish(regatta.event.races.get(), {"A 1": "15:00:00", "VB 12": "15:00:00"})
    submit(client, f"{asked.get_absolute_url()}withdraw/")
    assert "You are entered" in page_text(submit(client, asked.get_absolute_url(), do="renew"))
    submit(client, f"{asked.get_absolute_url()}withdraw/")
    asked.refresh_from_db()
    answer("accept", asked)
    regatta.sail({"A 1": "15:00:00"}, day=today() + timedelta(weeks=2))
    assert public_standings(client, regatta.event)["Open"] == ["A 1: 2, 1 = 3", "VB 12: 1, 3 DNC = 4"]


def test_she_leaves_whole_before_the_first_race_although_another_has_a_code(
    client, regatta, zwaluw, ask, answer
):
    answer("accept", asked := ask(zwaluw))
    regatta.finish(regatta.event.races.get(), {"A 1": "DNC"})
    submit(client, f"{asked.get_absolute_url()}withdraw/")
    asked.refresh_from_db()
    answer("accept", asked)
    assert not regatta.event.entries.filter(boat=zwaluw).exists()  # or she would raise the score for DNC


def test_a_change_of_fleet_leaves_a_sailed_race_where_it_was(client, regatta, zwaluw, ask, answer):
    answer("accept", asked := ask(zwaluw))
    regatta.finish(regatta.event.races.get(), {"VB 12": "15:00:00"})
    small = regatta.add_fleet("Small", {})
    submit(client, f"{asked.get_absolute_url()}change/", fleet=small.pk)
    asked.refresh_from_db()
    assert "She will stand in both fleets" in page_text(answer("unpaid", asked))
    answer("accept", asked)
    assert [regatta.entry("VB 12").fleet_in(number) for number in (1, 2)] == [regatta.fleet.pk, small.pk]


def test_a_request_follows_a_merged_boat_and_an_erased_owner_leaves_it(admin, client, regatta, ask, answer):
    twice, kept = boat(admin, "X 1", owner="The helm"), boat(admin, "X 01")
    answer("accept", asked := ask(twice, phone="0612345678"))
    merge_boats(admin, twice, kept)
    assert "You are entered" in own_page(client, asked)
    erase_owner(admin, kept)
    assert list(EntryRequest.objects.values_list("helm", "email", "phone")) == [("", "", "")]


def test_erasing_reaches_mail_to_the_address_that_he_gave_only_here(admin, ask, outbox):
    ask(his := boat(admin, "X 1", owner="The helm"))
    assert len(outbox.to("helm@example.org")) == 1
    erase_owner(admin, his)
    assert outbox.all() == []


def test_contact_details_go_sixty_days_after_the_last_start(regatta, zwaluw, ask, answer):
    answer("accept", ask(zwaluw, phone="0612345678", remark="R"))
    ask(sail_number="X 1", name="Never answered")
    EntryRequest.objects.update(received_at=timezone.now() - timedelta(days=100))
    Race.objects.update(date=today() - timedelta(days=90))
    for days, left in (
        (59, [("helm@example.org", "0612345678", "R"), ("helm@example.org", "", "")]),
        (61, [("", "", "")]),
    ):
        Start.objects.update(at=timezone.now() - timedelta(days=days))  # a resail
        do_chores()
        assert list(EntryRequest.objects.values_list("email", "phone", "remark")) == left


def test_the_list_asks_the_database_no_more_often_for_more_requests(admin, staff, regatta, ask, answer):
    counts = []
    for numbers in (range(2), range(2, 8)):
        for number in numbers:
            answer("accept", ask(boat(admin, f"X {number}")))
            ask(sail_number=f"Y {number}", name="New")
        with CaptureQueriesContext(connection) as queries:
            staff.get(f"/events/{regatta.event.pk}/requests/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_an_event_is_not_removed_from_under_a_sailor_who_waits(staff, regatta, zwaluw, ask, answer):
    asked, remove = ask(zwaluw), f"/events/{regatta.event.pk}/remove/"
    assert "Sailors still wait for an answer" in page_text(submit(staff, remove))
    answer("decline", asked)
    assert "is removed" in page_text(submit(staff, remove)) and not EntryRequest.objects.exists()


def test_an_old_tab_or_a_wrong_tick_takes_no_boat_off_the_entry_list(staff, regatta, zwaluw, ask, answer):
    asked = ask(zwaluw)
    old_tab = staff.get(f"/entry-requests/{asked.pk}/")
    answer("accept", asked)
    assert "changed or answered meanwhile" in page_text(submit(staff, old_tab, do="decline"))
    for button in ("decline", "wait"):
        assert "To take her off the entry list, open her request" in page_text(answer(button, asked))
    assert list(entered(regatta)) == ["VB 12 Zwaluw"]


def test_a_new_boat_that_is_taken_off_again_is_said_to_stay_in_the_register(staff, regatta, ask, answer):
    answer("accept", asked := ask(sail_number="X 9", name="Rude"))
    said = page_text(submit(staff, f"/entry-requests/{asked.pk}/", do="decline"))
    assert "X 9 Rude stays in the public register" in said and entered(regatta) == {}


def test_only_a_new_entry_warns_that_it_raises_the_score_for_dnc(client, regatta, zwaluw, ask, answer):
    regatta.publish(regatta.finish(regatta.event.races.get(), {"A 1": "15:00:00"}))
    asked = ask(zwaluw)
    assert "A late entry raises" in page_text(answer("accept", asked))
    submit(client, f"{asked.get_absolute_url()}withdraw/")
    asked.refresh_from_db()
    Start.objects.update(at=timezone.now() - timedelta(hours=1))
    said = page_text(answer("accept", asked))
    assert "A late entry raises" not in said and "VB 12 Zwaluw stays on the list as withdrawn" in said


def test_after_the_gun_her_entry_stays_for_a_time_that_is_still_on_a_phone(
    staff, regatta, zwaluw, ask, answer
):
    answer("accept", asked := ask(zwaluw))
    Start.objects.update(at=timezone.now() - timedelta(hours=1))
    submit(staff, f"/entry-requests/{asked.pk}/", do="decline")
    assert regatta.entry("VB 12").withdrawn_from == 1
