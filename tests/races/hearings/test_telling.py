"""Who hears of a hearing, and where."""

from races.models import EntryRequest
from tests.forms import values_on
from tests.races.hearings.cases import decide, schedule, send
from tests.reading import page_text


def test_the_protested_boat_is_mailed_what_is_on_the_board_and_no_more(regatta, race, client, staff, outbox):
    rival = regatta.entry("A").boat
    EntryRequest.objects.create(
        event=race.event, boat=rival, state="accepted", email="a@example.org", token="t", language="en"
    )
    case = send(client, race, statement="Her own words")
    assert outbox.to("a@example.org") == []
    assert "gets no mail" not in page_text(schedule(staff, case))
    decide(staff, case, "A DSQ")
    hearing, decision = (mail.body for mail in outbox.to("a@example.org"))
    assert "23:59:59, Loft" in hearing and "has decided" in decision and "/notices/" in decision
    assert case.token not in hearing + decision and "Her own words" not in hearing + decision


def test_the_committee_hears_whom_to_tell_itself_and_of_a_clash(race, client, staff):
    first = page_text(schedule(staff, send(client, race)))
    assert "A Boat A gets no mail" in first and "same time and place" not in first
    assert "same time and place" in page_text(schedule(staff, send(client, race, "C", "D"), place="loft"))


def test_the_clubhouse_screen_has_a_running_limit_and_the_schedule(race, client, staff, set_clock):
    set_clock("15:30:00")
    screen, case = f"/events/{race.event_id}/screen/", send(client, race)
    assert "Protest time limit" in page_text(client.get(screen))
    assert "against" not in page_text(client.get(screen))
    schedule(staff, case, time="19:00")
    set_clock("18:00:00")
    shown = page_text(client.get(screen))
    assert "19:00, Loft · B Boat B against A Boat A" in shown and "Protest time limit" not in shown


def test_a_card_has_her_own_case_and_a_hearing_about_her_boat_once_that_is_public(
    regatta, race, client, staff
):
    rival = type(client)()
    rival.post("/my-boat/", {"boat": regatta.entry("A").boat_id})
    assert values_on(rival.get(f"/races/{race.pk}/ask/"))["boat"] == [str(regatta.entry("A").boat_id)]
    case = send(client, race)
    assert case.token in client.get("/my-boat/").content.decode()
    assert "hearing" not in page_text(rival.get("/my-boat/"))
    schedule(staff, case)
    card = rival.get("/my-boat/")
    above_her_card = page_text(card).partition("My boat · A")[0]
    assert "Protest · Test series, Race 1 A hearing concerns your boat" in above_her_card
    assert "My boat · A" in page_text(card) and case.token not in card.content.decode()
