"""What sailors send in, what the committee makes of it, and the notice board."""

from datetime import timedelta
from decimal import Decimal
from unittest.mock import patch

from django.utils import timezone, translation

from handicap.club.access.strangers import Sender, new_token
from handicap.club.mail.lists import stop_mailing
from handicap.club.models import Club, Reader
from measurement.reminders.operations import _remind
from races.entering import asking
from races.entering import operations as answers
from races.events.operations import create_event
from races.hearings import operations as hearings
from races.hearings.deciding import Decision, record_decision
from races.models import Case, EntryRequest, Event, Measure, Notice
from races.notices.operations import Content, change_notice, post_notice, remove_content, withdraw_notice
from races.notices.uploads import checked_pdf
from races.starts.operations import resail
from races.subscriptions.operations import ask_for_results, confirm_subscription
from tests.builders import Regatta, at, boat, certify, declare, today
from tests.races.notices.pdfs import pdf, upload
from tests.released.club.racing import days_ago

SENDER = Sender("made up")
CONTACT = {"email": "schipper@example.org", "phone": "06-00000000"}


def add_cases(admin, regatta):
    """In one more race of `regatta`, which is then published."""
    day, now = days_ago(1), timezone.now()
    race = regatta.race("09:00", day)
    resailed = race.starts.first()
    hearings.set_protest_minutes(admin, regatta.event, 90)
    racing = {"W 1": "11:00:00", "W 2": "11:04:00", "W 33": "11:10:00", "W 5": "11:19:00 OCS"}
    regatta.finish(race, {"W 1": "09:55:00"})
    resailed = resail(admin, resailed, at("10:00", day))
    regatta.finish(race, racing | {"W 4": "09:58:00", "B 1": "DNF"})
    hearings.state_limits(admin, {resailed: at("18:00", day)})

    def case(kind, sail_number, against=None, **fields):
        boats = {"boat": sail_number, "against": against}
        fields |= {name: regatta.entry(number).boat for name, number in boats.items() if number}
        return Case(event=regatta.event, race=race, kind=kind, statement="Verzonnen verhaal.", **fields)

    def sent_in(*parties):
        signed = {"name": "Verzonnen indiener", "language": "en", "token": new_token(), **CONTACT}
        return hearings.receive_case(SENDER, case(*parties, **signed))

    def uphold(upheld, *measures):
        made = [Measure(boat=regatta.entry(n).boat, action=action, **terms) for n, action, terms in measures]
        record_decision(admin, upheld, Decision(Case.Outcome.UPHELD, "Verzonnen gronden.", made))

    action = Measure.Action
    protest = sent_in(Case.Kind.PROTEST, "W 2", "W 1")
    hearings.schedule_hearing(admin, protest, now + timedelta(hours=1), "Clubhuis")
    uphold(protest, ("W 1", action.CODE, {"code": "DSQ"}))
    uphold(
        protest,
        ("W 1", action.ADD_PERCENT, {"amount": Decimal(30)}),
        ("W 2", action.ADD_TIME, {"amount": Decimal(60)}),
    )
    uphold(
        sent_in(Case.Kind.REDRESS, "B 1"),
        ("B 1", action.CODE, {"code": "RDG", "amount": Decimal("1.5")}),
        ("W 4", action.TAKE_OFF_TIME, {"amount": Decimal(45)}),
    )
    uphold(
        sent_in(Case.Kind.INQUIRY, "W 5"),
        ("W 5", action.REINSTATE, {}),
        ("W 5", action.FINISH, {"finished_at": at("11:18:00", day)}),
    )
    on_paper = case(Case.Kind.PROTEST, None, "W 33", is_by_committee=True, received_at=at("12:00", day))
    uphold(hearings.save_case(admin, on_paper), ("W 33", action.ADD_POINTS, {"amount": Decimal(1)}))
    record_decision(admin, sent_in(Case.Kind.PROTEST, "W 5", "W 2"), Decision(Case.Outcome.INVALID))
    record_decision(admin, sent_in(Case.Kind.REDRESS, "W 2"), Decision(Case.Outcome.WITHDRAWN))
    regatta.publish(race)
    hearings.ask_to_withdraw(SENDER, sent_in(Case.Kind.INQUIRY, "W 1"))


def add_notices(admin, event):
    def with_pdf(title, *pages):
        return Content(title, file=checked_pdf(upload(pdf(*pages))))

    first = post_notice(admin, event, with_pdf("", "Bepalingen", "Banen"), Notice.Kind.INSTRUCTIONS)
    change_notice(admin, first, with_pdf("Herzien", "Bepalingen", "Nieuwe banen"))
    post_notice(admin, event, Content(text="Open voor alle platbodems."), Notice.Kind.NOTICE_OF_RACE)
    withdraw_notice(admin, post_notice(admin, event, Content("Start uitgesteld", "Een uur later.")))
    mistake = post_notice(admin, event, with_pdf("Verkeerde lijst", "Niet voor het bord"))
    version = mistake.versions.get()
    change_notice(admin, mistake, Content("Palaver", "Om negen uur."))
    remove_content(admin, mistake, [version.pk], [version.file_id])


def add_readers(admin, event):
    """Nothing is mailed: there is no mail server, and the outbox is in no backup."""
    with patch("races.subscriptions.operations.post_mail", return_value=True):
        for address in ("lezer@example.org", "twijfelaar@example.org"):
            ask_for_results(SENDER, event, address)
    confirm_subscription(SENDER, event.subscriptions.earliest("pk"))
    for number in (1, 2):
        expiring = boat(admin, f"M {number}", owner_email=f"herinnerd{number}@example.org")
        # The chore itself passes a demo over.
        _remind(certify(admin, expiring, last=today() + timedelta(days=20)), Club.current())
    stop_mailing(Reader.objects.latest("pk"))


def add_requests(admin):
    """One in each state, and an accepted one that she has changed since."""
    day = today() + timedelta(weeks=3)
    event = Event(name="Najaarstocht", takes_entries=True, entries_close_on=day, most_entries=8)
    Regatta(admin, create_event(admin, event, ["Toerklasse"])).race(day=day)

    def ask(number, **fields):
        described = {"sail_number": f"A {number}0{number}", "name": f"Aanmelder {number}", "type": "schouw"}
        asked = EntryRequest(event=event, token=new_token(), helm=f"Verzonnen schipper {number}", **CONTACT)
        for name, value in (described | {"club": "WV Verzonnen"} | fields).items():
            setattr(asked, name, value)
        with translation.override("en" if number == 1 else "nl"):
            return asking.ask_to_enter(SENDER, asked)

    declare(admin, known := boat(admin, "A 1"), "0.98", sail_plan="Met halfwinder")
    ask(1, boat=known, sail_plan="Met halfwinder", remark="We komen een dag eerder.")
    answers.mark_paid(admin, answers.accept_request(admin, ask(2), as_new_boat=True), True)
    changed = answers.accept_request(admin, ask(3), as_new_boat=True)
    asking.change_request(SENDER, changed, {"helm": "Verzonnen invaller"})
    answers.put_on_waiting_list(admin, ask(4))
    declined = ask(5)
    declined.answer = "Alleen voor platbodems."
    answers.decline_request(admin, answers.amend_request(admin, declined))
    asking.withdraw_request(SENDER, ask(6))
    assert set(event.entry_requests.values_list("state", flat=True)) == set(EntryRequest.State)
