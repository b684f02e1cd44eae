"""From the sailor's form to the hearing, and who gets to see what."""

from datetime import timedelta

import pytest
from django.test import Client

from handicap.club.access import strangers
from handicap.club.models import AuditEntry
from races.models import Event
from races.models.hearings import Case
from tests.builders import at, today
from tests.forms import submit, values_on
from tests.mailing import paths_in
from tests.races.hearings.cases import TYPED, board, boat_pk, decide, own_page, parties, schedule, send
from tests.reading import page_text


def test_her_row_leads_to_a_form_for_her_boat_and_then_to_her_own_page(regatta, race, client, set_clock):
    set_clock("16:10:07")
    path = f"/races/{race.pk}/ask/?entry={regatta.entry('B').pk}"
    assert path in client.get(race.get_absolute_url()).content.decode()
    page = submit(client, path, kind="protest", against=boat_pk(race, "A"), **TYPED)
    assert "Protest B Boat B against A Boat A" in page_text(page)
    assert "Received 14 June 2025, 16:10:07 In time Protest time limit 14 June 2025, 17:03" in page_text(page)
    assert "no-store" in page["Cache-Control"] and page["X-Robots-Tag"] == "noindex"


def test_she_can_ask_without_a_row_while_results_are_hidden(regatta, client):
    Event.objects.update(live_results=False)
    race = regatta.sail({"A": "15:11:12"})
    assert f'href="/races/{race.pk}/ask/"' in client.get(race.get_absolute_url()).content.decode()
    text = own_page(client, send(client, race, "A", "B", "inquiry"))
    assert "Scoring inquiry A Boat A The committee has received this" in text and "15:11:12" not in text


def test_a_race_that_is_still_to_come_offers_nothing_and_takes_nothing(regatta, client):
    race = regatta.race(day=today() + timedelta(days=2))
    assert "rotest" not in page_text(client.get(race.get_absolute_url()))
    assert "not been sailed yet" in page_text(client.post(f"/races/{race.pk}/ask/", parties(race) | TYPED))
    assert not Case.objects.exists()


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"against": ""}, "against", "Choose the boat that is protested"),
        ({"against": "B"}, "against", "cannot protest herself"),
        ({"boat": "0"}, "boat", "Select a valid choice"),
        ({"statement": " "}, "statement", "required"),
        ({"statement": "x" * 3001}, "statement", "at most 3000"),
        ({"email": "nowhere"}, "email", "valid email"),
    ],
)
def test_a_mistake_stands_beside_its_field_and_keeps_the_rest(race, client, changes, field, cause):
    changes = {name: boat_pk(race, value) if value == "B" else value for name, value in changes.items()}
    page = submit(client, f"/races/{race.pk}/ask/", **parties(race) | TYPED | changes)
    assert cause in page.context["form"].errors[field][0]
    assert values_on(page)["name"] == [TYPED["name"]] and not Case.objects.exists()


def test_a_double_tap_and_going_back_send_it_once(race, client, outbox):
    page, typed = client.get(f"/races/{race.pk}/ask/"), parties(race) | TYPED
    arrived = {
        submit(client, each, **typed).wsgi_request.path for each in (page, page, page.wsgi_request.path)
    }
    assert arrived == {Case.objects.get().private_path} and len(outbox.all()) == 1


def test_one_that_is_sent_again_in_other_words_is_pointed_out_to_the_committee_alone(
    race, client, staff, set_clock
):
    set_clock("16:00:05")
    first, unrelated = send(client, race), send(client, race, "A", "B")
    set_clock("16:04:00")
    again = send(client, race, statement="As I said, no room")
    assert page_text(staff.get(f"/events/{race.event_id}/hearings/")).count("Sent twice?") == 2
    assert "decide the first" not in page_text(staff.get(unrelated.get_absolute_url()))
    assert "16:00:05" not in own_page(client, again)
    decide(staff, first, "A DSQ")
    assert "Protest, 14 June 2025, 16:00:05 · Upheld" in page_text(staff.get(f"/hearings/{again.pk}/decide/"))
    assert "link stops working" in page_text(staff.get(f"/hearings/{again.pk}/remove/"))
    decide(staff, again, outcome="withdrawn")
    assert "Withdrawn" in own_page(client, again) and "Withdrawn" not in board(client, race)


def test_the_form_shows_what_this_device_has_sent_about_the_race(regatta, race, client):
    link, other = send(client, race).private_path.encode(), regatta.sail({"A": "15:11:12"})
    assert link in client.get(f"/races/{race.pk}/ask/").content
    assert link not in Client().get(f"/races/{race.pk}/ask/").content
    assert link not in client.get(f"/races/{other.pk}/ask/").content


@pytest.mark.parametrize(("row", "against"), [("A", "A"), ("B", None)])
def test_a_rivals_row_does_not_make_that_boat_hers(regatta, race, client, row, against):
    client.post("/my-boat/", {"boat": boat_pk(race, "B")})
    form = client.get(f"/races/{race.pk}/ask/?entry={regatta.entry(row).pk}").context["form"]
    assert form["boat"].value() == boat_pk(race, "B")
    assert form["against"].value() == (against and boat_pk(race, against))


def test_a_flood_is_refused_with_her_text_kept(race, client, monkeypatch):
    monkeypatch.setattr(strangers, "MOST_FROM_ONE", {timedelta(minutes=10): 1})
    send(client, race)
    page = submit(client, f"/races/{race.pk}/ask/", **parties(race, "C") | TYPED)
    assert (page.status_code, values_on(page)["statement"]) == (429, [TYPED["statement"]])


def test_nothing_is_public_before_the_hearing_and_her_words_never(race, client, staff):
    before = board(client, race), page_text(client.get(race.get_absolute_url()))
    unanswered, case = send(client, race, "D", "C"), send(client, race)
    assert (board(client, race), page_text(client.get(race.get_absolute_url()))) == before
    assert all(text in page_text(staff.get(case.get_absolute_url())) for text in TYPED.values())

    schedule(staff, case)
    assert "23:59, Loft B Boat B against A Boat A 1. Protest · Race 1" in board(client, race)
    assert "23:59, Loft" in own_page(client, case)
    decide(staff, case, "A DSQ", grounds="Rule <18>")
    assert "A Boat A: DSQ (disqualified) Rule <18>" in board(client, race)
    assert "D Boat D" not in board(client, race)
    submit(staff, f"/hearings/{unanswered.pk}/remove/")
    stored = repr(list(AuditEntry.objects.values())) + board(client, race)
    assert [text for text in (*TYPED.values(), case.token, unanswered.token) if text in stored] == []
    assert "so it stays" in page_text(submit(staff, f"/hearings/{case.pk}/remove/"))
    assert list(Case.objects.all()) == [case]


def test_only_the_committee_opens_its_pages(race, client, measurer):
    case, other = send(client, race), Client()
    other.force_login(measurer)
    paths = [f"/hearings/{case.pk}/{more}" for more in ("", "edit/", "schedule/", "decide/", "remove/")]
    paths += [f"/events/{race.event_id}/{more}/" for more in ("hearings", "protest-time")]
    paths += [f"/races/{race.pk}/{more}/" for more in ("hearings/new", "protest-time")]
    assert {(client.get(path).status_code, other.post(path).status_code) for path in paths} == {(302, 403)}
    assert client.get(f"/asked/{'0' * 32}/").status_code == 404
    Event.objects.update(is_public=False)
    assert client.get(f"/races/{race.pk}/ask/").status_code == 404


def test_she_is_mailed_at_each_step_in_her_language_without_any_typed_text(race, staff, outbox, set_clock):
    set_clock("16:00:00")
    case = send(Client(headers={"Accept-Language": "nl"}), race)
    for _ in range(2):
        schedule(staff, case, time="18:30")
    schedule(staff, case, time="")
    decide(staff, case, "A DSQ", grounds="Rule 18")
    decide(staff, case)
    mails = outbox.to(TYPED["email"])
    assert [mail.body.split("\n\n")[1] for mail in mails] == [
        "Het comité heeft dit ontvangen op 14 juni 2025, 16:00.",
        "De behandeling is op 14 juni 2025, 18:30, Loft.",
        "De behandeling is uitgesteld. Een nieuwe tijd volgt.",
        "Het comité heeft uitspraak gedaan.",
        "Het comité heeft zijn uitspraak herzien.",
    ]
    for mail in mails:
        assert paths_in(mail.body) == [case.private_path]
        assert not any(text in mail.subject + mail.body for text in (*TYPED.values(), "Rule 18"))


def test_a_withdrawal_needs_the_committee_and_stays_off_the_board(race, client, staff):
    case = send(client, race)
    assert "You have asked to withdraw" in page_text(submit(client, case.private_path))
    assert "Asks to withdraw" in page_text(staff.get(f"/events/{race.event_id}/hearings/"))
    submit(staff, f"/hearings/{case.pk}/decide/")
    assert "Decision Withdrawn" in own_page(client, case) and "against" not in board(client, race)


def test_what_is_decided_cannot_be_withdrawn_or_scheduled(race, client, staff):
    case = send(client, race)
    page = client.get(case.private_path)
    decide(staff, case)
    assert "cannot be withdrawn" in page_text(submit(client, page))
    assert "decided already" in page_text(schedule(staff, case))


def test_a_hearing_needs_a_time_after_receipt_and_two_tabs_show_each_other(race, client, staff, set_clock):
    set_clock("16:00:00")
    case = send(client, race)
    opened = staff.get(f"/hearings/{case.pk}/schedule/")
    assert "Give the time" in page_text(schedule(staff, case, time=""))
    assert "before it was received" in page_text(schedule(staff, case, time="7:30"))
    schedule(staff, case, time="19:30")
    assert 'changed to "19:30". You have "20:00"' in page_text(submit(staff, opened, time="20:00"))
    assert Case.objects.get().hearing_at == at("19:30")


def test_the_committee_enters_one_from_paper_or_of_its_own_and_mends_a_wrong_boat(race, client, staff):
    page, received = f"/races/{race.pk}/hearings/new/", {"day": "2025-06-14", "time": "17:10"}
    assert "still to come" in page_text(submit(staff, page, **parties(race), day="2199-01-01", time="10:00"))
    entered = submit(staff, page, **parties(race) | received | {"boat": "0"})
    assert "The committee against A Boat A" in page_text(entered)
    assert "14 June 2025, 17:10, on paper Late by 0:07:00" in page_text(entered)
    edit = f"/hearings/{Case.objects.get().pk}/edit/"
    mended = page_text(submit(staff, edit, against=boat_pk(race, "C"), time="17:03"))
    assert "The committee against C Boat C" in mended and "In time" in mended
    assert "boat that it is about" in page_text(submit(staff, edit, kind="redress"))


def test_the_committee_is_told_of_what_waits_until_it_is_decided(race, client, staff):
    pages = "/", f"/events/{race.event_id}/manage/", f"/events/{race.event_id}/publish/"
    case = send(client, race)
    assert ["awaits a decision" in page_text(staff.get(page)) for page in pages] == [True] * 3
    assert "awaits a decision" not in page_text(client.get("/"))
    decide(staff, case)
    assert ["awaits a decision" in page_text(staff.get(page)) for page in pages] == [False] * 3
