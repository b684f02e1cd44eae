from collections import Counter
from datetime import UTC, datetime

import pytest
from django.utils import timezone

from handicap.club.jobs.progress import unwatched
from handicap.club.models import User
from handicap.site.demo import build_demo
from measurement.models import SpeedCheck
from measurement.speed.tasks import check_speeds
from races.models import Championship, Event, Study
from races.publishing.outcome import outcome_of
from tests.races.studies.reports import START, answer_on, chart_texts
from tests.reading import page_text


# Its series then runs over the new year, or over the change to summer time.
@pytest.mark.parametrize(
    "now", [datetime(2027, 1, 10, 23, 30, tzinfo=UTC), datetime(2028, 4, 15, 9, tzinfo=UTC)]
)
def test_the_demos_report_finds_the_one_bias_that_it_declares(db, client, monkeypatch, now):
    monkeypatch.setattr(timezone, "now", lambda: now)
    build_demo()
    client.force_login(User.objects.get(username="measurer"))
    path = Study.objects.get().get_absolute_url()
    assert path in client.get(START).content.decode()
    page = client.get(path, {"lang": "en"})
    assert answer_on(page)[:2] == [
        "The rule seems to favour schouwen: they get about 3 minutes an hour too much.",
        "No other bias was found.",
    ]
    assert "its schouwen sail about 3 minutes an hour faster than their TCF" in page_text(page)
    assert {"Polderkind", "Kroos", "Dwarsligger", "Koppige Kees"} <= chart_texts(page).keys()
    assert "Make a draft" in page_text(page)
    finished = Event.objects.exclude(publications=None)
    assert [outcome_of(event).has_changes for event in finished] == [False] * 5
    year = page_text(client.get(Championship.objects.get().get_absolute_url(), {"lang": "en"}))
    assert "Final, version 1" in year and year.count("Events sailed: 3. Counted: 2.") == 2
    assert "3 minuten per uur sneller" in page_text(
        client.get(finished[0].get_absolute_url(), {"lang": "nl"})
    )


def test_the_demos_standard_ships_agree_and_few_boats_differ(db):
    build_demo()
    check_speeds(User.objects.get(username="measurer"), unwatched)
    verdicts = {each.boat.sail_number: each.judged("circular").verdict for each in SpeedCheck.objects.all()}
    assert [verdicts[f"S {number}"] for number in range(1, 7)] == ["agrees"] * 6
    counted = Counter(verdicts.values())
    assert counted["agrees"] > counted["cannot_tell"] > counted["differs"] > 0
