"""The club that `benchmarks.pages` visits, and its addresses. Import this after `django.setup()`."""

import re
from collections.abc import Iterator
from datetime import timedelta

from django.db.models import Model
from django.test import Client
from django.urls import get_resolver, reverse

from benchmarks.clubs import MadeUpClub
from handicap.club.jobs.progress import unwatched
from handicap.club.models import Job, User
from handicap.club.tokens.operations import make_token
from handicap.rule.version import RULE_1963
from measurement.declared.operations import declare_ratings
from measurement.imports.operations import import_fleet
from measurement.models import DeclaredRating, RuleVersion
from measurement.rules.operations import save_rule_draft
from races.championships.operations import publish_championship, save_championship
from races.models import Championship, CountedEvent, Event, Fleet, Prize, Study, Trophy
from races.prizes.operations import save_prize
from races.studies.tasks import carry_out_study

BOATS, EVENTS, ENTRIES, RACES = 10_000, 250, 200, 10
DAYS_BETWEEN_EVENTS = 30
SEARCHES = (
    *("/boats/?q=boat+77", "/boats/?sort=-tcf", "/boats/?standing=unrated", "/boats/?page=200"),
    *("/club/audit/?q=boat+7777", "/club/audit/?kind=races.finish", "/club/audit/?before=250000"),
    *("/certificates/renew/?q=schouw", "/boats/speed/?page=100", "/api/v1/finishes/?race=2000"),
)


def build() -> None:
    """The last two events have one race still to publish, and the last is on a personal handicap."""
    made = MadeUpClub(BOATS)
    today = made.club.today()
    for to_come in reversed(range(EVENTS)):
        event = made.event(ENTRIES, Fleet.System.TCF if to_come else Fleet.System.PERSONAL)
        last_day = today - timedelta(days=DAYS_BETWEEN_EVENTS * max(to_come - 1, 0))
        races = [made.race(event, last_day - timedelta(days=n), ENTRIES) for n in reversed(range(RACES))]
        made.publish(races if to_come > 1 else races[:-1])
    import_fleet(made.admin, [], list(map(made.measured, made.boats[::10])), [])
    period = {"valid_from": today, "valid_until": today + timedelta(days=365)}
    declare_ratings(
        made.admin, [DeclaredRating(boat=b, issuer="Elsewhere", value=1, **period) for b in made.boats[::10]]
    )
    save_rule_draft(made.admin, RuleVersion(name="A draft", effective_from=period["valid_until"]), RULE_1963)
    for under in ("", Study.BEFORE_1963):
        carry_out_study(made.admin, unwatched, Study.objects.create(season=today.year, under=under).pk)


def log_in(client: Client) -> dict[str, str]:
    """Headers of the administrator. No page that she gets is shared or cached."""
    admin = User.objects.get()
    client.force_login(admin)
    token = make_token(admin, "benchmark")
    return {"Cookie": f"sessionid={client.session.session_key}", "Authorization": f"Bearer {token}"}


def paths() -> list[str]:
    """Every route, for the newest records; those of events and races for each of the last three events."""
    found = [path for event in Event.objects.all()[:3] for path in _paths_for(event)]
    found += [study.get_absolute_url() for study in Study.objects.all()]
    return list(dict.fromkeys([*found, *SEARCHES]))


def _paths_for(event: Event) -> Iterator[str]:
    entry, race = event.entries.all()[0], event.races.latest("number")
    rated = DeclaredRating.objects.all()[0]
    boat, admin = rated.boat, User.objects.get()
    prize = Prize.objects.first() or _trophy_of_the_last_events(admin)
    records: dict[str, Model] = {
        "job|api-job": Job.objects.get_or_create(actor=admin, kind="study", state=Job.State.DONE)[0],
        "study|api-studies": Study.objects.all()[0],
        "rule-": RuleVersion.objects.all()[0],
        "declared-": rated,
        "measurement-|certificate-": boat.measurements.all()[0],
        "person-": admin,
        "(api-)?championship": prize.contest,
        "prize-": prize,
        "trophy": Trophy.objects.all()[0],
        "fleet-": entry.fleet,
        "entry-": entry,
        "(api-)?event": event,
        "(api-)?race|finish|line": race,
        "": boat,
    }
    known = {"boat_pk": boat.pk, "event_pk": event.pk, "entry_pk": entry.pk, "version": 1, "language": "nl"}
    known |= {"number": boat.certificates.all()[0].number, "extension": "xlsx", "token": "used"}
    for name in get_resolver().reverse_dict:
        if isinstance(name, str):
            values = known | {"pk": next(r.pk for start, r in records.items() if re.match(start, name))}
            for form in get_resolver().reverse_dict.getlist(name):
                yield reverse(name, kwargs={key: values[key] for key in form[0][0][1]})


def _trophy_of_the_last_events(admin: User) -> Prize:
    counted = [CountedEvent(event=event) for event in Event.objects.exclude(publications=None)[:3]]
    publish_championship(admin, year := save_championship(admin, Championship(name="The year"), counted))
    return save_prize(admin, Prize(championship=year, name="The cup", fleet_name="Open"), is_trophy=True)
