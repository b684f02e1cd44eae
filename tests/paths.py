"""A working path for every route."""

import re

from django.urls import URLResolver, get_resolver, reverse

from handicap.club.models import Import, Job
from handicap.rule.version import RULE_1963
from measurement.models import RuleVersion
from measurement.rules.operations import save_rule_draft
from races.championships.operations import publish_championship, save_championship
from races.models import Championship, CountedEvent, Prize, Study, VoidAttempt
from races.prizes.operations import save_prize
from races.studies.tasks import carry_out_study
from tests.builders import LAST_DAY, declare, measure
from tests.own_rules import adopt, own_draft


def routes(patterns=None):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        yield from routes(pattern.url_patterns) if isinstance(pattern, URLResolver) else [pattern]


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
    keys = {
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
            "token": "used",
            "extension": "csv",
            "language": "nl",
        }
        found[route.name] = reverse(
            route.name, kwargs={name: values[name] for name in route.pattern.converters}
        )
    return found
