"""A working path for every route."""

import re
from datetime import timedelta

from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone

from handicap.club.access.strangers import new_token
from handicap.club.models import Import, Job, Reader
from handicap.rule.version import RULE_1963
from measurement.models import RuleVersion
from measurement.rules.operations import save_rule_draft
from races.championships.operations import publish_championship, save_championship
from races.hearings.operations import save_case, schedule_hearing
from races.models import (
    Case,
    Championship,
    CountedEvent,
    EntryRequest,
    Event,
    NoticeFile,
    Prize,
    Study,
    Subscription,
    VoidAttempt,
)
from races.notices.operations import Content, post_notice
from races.prizes.operations import save_prize
from races.studies.tasks import carry_out_study
from tests.builders import LAST_DAY, declare, measure
from tests.own_rules import adopt, own_draft
from tests.races.notices.pdfs import pdf

MARKUP = "<b>&Łódź"


def routes(patterns=None):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        yield from routes(pattern.url_patterns) if isinstance(pattern, URLResolver) else [pattern]


def sent_in(admin, race):
    """What strangers typed, all of it private, and a notice."""
    event, (entry, rival) = race.event, race.event.entries.all()[:2]
    Event.objects.filter(pk=event.pk).update(takes_entries=True)
    private = {"email": "secret@example.org", "phone": "060000secret"}
    asked = EntryRequest.objects.create(
        event=event,
        fleet=entry.fleet,
        token=new_token(),
        **dict.fromkeys(("sail_number", "name", "helm", "club", "remark"), f"secret {MARKUP}") | private,
    )
    case = Case(event=event, race=race, kind="protest", boat=entry.boat, against=rival.boat, **private)
    case.statement, case.name, case.received_at = f"secret {MARKUP}", f"secret {MARKUP}", timezone.now()
    schedule_hearing(admin, save_case(admin, case), case.received_at + timedelta(hours=1), MARKUP)
    content = pdf()
    file = NoticeFile(content=content, size=len(content), pages=1, digest="digest")
    reader = Reader.objects.create(kind="results", address=private["email"], language="nl", token=new_token())
    Subscription.objects.create(event=event, reader=reader)
    return asked, case, post_notice(admin, event, Content(MARKUP, MARKUP, file)), reader


def every_path(admin, race):
    """By route name. `race` is published; what else a route needs is added."""
    entry = race.event.entries.first()
    yacht = entry.boat
    draft = save_rule_draft(admin, RuleVersion(name="A secret draft", effective_from=LAST_DAY), RULE_1963)
    measurement = measure(admin, yacht, notes="A secret remark")
    job, study = Job.objects.create(actor=admin, kind="study"), Study.objects.create()
    carry_out_study(admin, lambda done, total: None, study.pk)
    own = RuleVersion.adopted().exclude(own_rule=None).first() or adopt(admin)
    year = save_championship(admin, Championship(name=race.event.name), [CountedEvent(event=race.event)])
    if race.event.publications.exists():
        publish_championship(admin, year)
    cup = Prize(championship=year, name=f"{race.event.name} {year.pk}", fleet_name=entry.fleet.name)
    asked, case, notice, reader = sent_in(admin, race)
    tokens = {"own-entry": asked.token, "own-case": case.token, "by-mail|mail-": reader.token, "": "used"}
    keys = {
        "request-": asked,
        "case": case,
        "notice": notice,
        "championship": year,
        "prize-": save_prize(admin, cup, is_trophy=True),
        "trophy": cup.trophy,
        "rule-own-(edit|try)": own_draft(admin, own_rule=own.own_rule, name="A secret formula"),
        "rule-(file|sizes|reissue)": own,
        "rating-list-own|register-import-own": own.own_rule,
        "job": job,
        "import-": Import.objects.create(actor=admin, permission="edit_boats", page="/boats/", changes="[]"),
        "study": study,
        "rule-version": RuleVersion.adopted().get(own_rule=None),
        "rule-": draft,
        "declared-": declare(admin, yacht, "0.95"),
        "measurement-|certificate-": measurement,
        "person-|welcome": admin,
        "fleet-": entry.fleet,
        "entry-": entry,
        "attempt-": VoidAttempt.objects.create(start=race.starts.first(), attempt=9, state="abandoned"),
        "event": race.event,
        "race|finish|line": race,
        "": yacht,
    }
    found, number = {}, yacht.certificates.first().number
    for route in routes():
        if hasattr(route.callback, "cls") and not hasattr(route.callback, "permission"):
            continue  # the API's resources: see test_api.py
        record = next(record for pattern, record in keys.items() if re.match(pattern, route.name))
        values = {"pk": record.pk, "boat_pk": yacht.pk, "event_pk": race.event.pk, "entry_pk": entry.pk}
        values |= {
            "number": number,
            "version": 1,
            "token": next(token for pattern, token in tokens.items() if re.match(pattern, route.name)),
            "extension": "csv",
            "language": "nl",
        }
        found[route.name] = reverse(
            route.name, kwargs={name: values[name] for name in route.pattern.converters}
        )
    return found
