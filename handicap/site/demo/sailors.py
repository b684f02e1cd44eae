"""Made-up notices, a protest, and an event that takes entries. No address is given, so nobody is mailed."""

from datetime import datetime, time, timedelta

from django.utils import timezone

from handicap.club.access.strangers import new_token
from handicap.club.models import Club, User
from handicap.site.demo.racing import VENUE, plan
from measurement.models import Boat
from races.entering.operations import accept_request, mark_paid
from races.events.operations import create_event
from races.hearings.deciding import Decision, record_decision
from races.hearings.operations import save_case
from races.models import Case, EntryRequest, Event, Notice, Race
from races.notices.operations import Content, post_notice

INSTRUCTIONS = (
    "De kleine klasse start eerst, de grote klasse tien minuten later.\n\n"
    "De baan is een driehoek, met alle tonnen aan bakboord."
)


def add_notices(committee: User, event: Event) -> None:
    post_notice(committee, event, Content(text=INSTRUCTIONS), Notice.Kind.INSTRUCTIONS)
    post_notice(committee, event, Content("Ton 2 is verlegd", "Hij ligt nu 200 meter oostelijker."))


def add_protest(committee: User, event: Event) -> None:
    race = event.races.latest("number")
    one, other = race.finishes.exclude(finished_at=None).order_by("finished_at")[:2]
    case = Case(event=event, race=race, kind=Case.Kind.PROTEST, boat=other.entry.boat, against=one.entry.boat)
    case.statement = "Verzonnen: geen ruimte gekregen bij de benedenton."
    case.received_at = (other.finished_at or timezone.now()) + timedelta(minutes=40)
    decision = Decision(Case.Outcome.DISMISSED, "Er was geen overlap bij het ingaan van de zone.")
    record_decision(committee, save_case(committee, case), decision)


def add_event_to_enter(committee: User, club: Club, boats: list[Boat]) -> None:
    day = club.today() + timedelta(weeks=4)
    new = Event(name="Langeafstandstocht", venue=VENUE, takes_entries=True, most_entries=20)
    new.entries_close_on = day - timedelta(days=2)
    event = create_event(committee, new, ["Alle schepen"])
    plan(committee, Race(event=event, number=1, date=day), datetime.combine(day, time(10), club.zone))
    for number, boat in enumerate(boats[:6], 1):
        asked = EntryRequest(event=event, fleet=event.fleets.get(), boat=boat, token=new_token())
        asked.sail_number, asked.name = boat.sail_number, boat.name
        asked.helm = f"Verzonnen schipper {number}"
        asked.save()
        if number <= 4:
            mark_paid(committee, accept_request(committee, asked), number <= 2)
