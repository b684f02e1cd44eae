from decimal import Decimal
from pathlib import Path

import pytest

from handicap.messages import InputError
from handicap.scoring.model import Options
from races.models import Event, Publication, Start
from races.starts.operations import set_start
from tests.builders import Regatta
from tests.built_once import built_once
from tests.forms import submit
from tests.reading import page_text, pdf_pages, pdf_text

FIRST_RACE = {"A": "15:00:00", "B": "15:15:00"}


@built_once
def regatta(admin):
    return Regatta.of(admin, {"A": "1.004", "B": "0.784", "C": "0.921"}, Options(discards_from=(3,)))


def test_a_result_opens_to_its_sum(regatta, client):
    race = regatta.sail(FIRST_RACE, water="tidal", current_speed=Decimal("-0.75"))
    regatta.publish(race)
    text = page_text(client.get(race.get_absolute_url()))
    # B: 4500 × 0.746 = 3357. A beats that with 3339 s (3355.695), but not with 3340 (3356.7).
    for line in (
        "15:00:00 − 14:00:00 = 1:00:00 = 3600 s",
        "1.004, from certificate 2025-001",
        "0.75 kn against: TCF′ = 1 − (1 − 1.004) / 0.85 = 1.005",
        "3600 × 1.005 = 3618 s, rounded 3618 s = 1:00:18",
        "She had to finish 261 seconds sooner to beat B Boat B",
        "DNC: did not come to the starting area. She scores the number of entries (3) + 1.",
    ):
        assert line in text
    assert "1 B Boat B 15:15:00 1:15:00 0.784 0.746 0:55:57 1" in pdf_text(
        client.get(f"/races/{race.pk}/results.pdf").content
    )


def test_provisional_results_are_public_only_if_the_event_says_so(regatta, client, staff):
    race = regatta.sail(FIRST_RACE | {"C": "DNF"})
    pages = race.get_absolute_url(), regatta.event.get_absolute_url()
    assert all("Provisional" in page_text(client.get(page)) for page in pages)
    Event.objects.update(live_results=False)
    assert "no results of this race yet" in page_text(client.get(pages[0]))
    assert "standings appear here" in page_text(client.get(pages[1]))
    assert client.get(f"/races/{race.pk}/results.pdf").status_code == 404
    assert "Only the committee sees this" in page_text(staff.get(pages[0]))


def test_boats_on_the_water_are_not_shown_as_dnc(regatta, client):
    race = regatta.sail(FIRST_RACE)
    text = page_text(client.get(race.get_absolute_url()))
    assert "No result yet: C Boat C" in text
    assert "DNC" not in text
    assert "standings appear here" in page_text(client.get(regatta.event.get_absolute_url()))


def test_a_final_result_is_frozen_until_a_correction_with_a_reason(regatta, client, staff):
    race = regatta.sail(FIRST_RACE)
    first = regatta.publish(race)
    regatta.finish(race, {"B": "15:15:00 DSQ"})
    later = regatta.sail(FIRST_RACE | {"C": "DNF"})
    assert "DSQ" not in page_text(client.get(race.get_absolute_url())) + page_text(
        client.get(regatta.event.get_absolute_url())
    )
    with pytest.raises(InputError, match="give the reason"):
        regatta.publish(later)
    submit(staff, f"/events/{race.event_id}/publish/", reason="Protest upheld", races=None)
    assert "Corrected in version 2: Protest upheld" in page_text(client.get(race.get_absolute_url()))
    changes = page_text(client.get(f"/events/{race.event_id}/v2/"))
    assert (
        "A Boat A Place 2 1 Points 2 1 B Boat B Corrected time 0:58:48 – Place 1 – Code – DSQ Points 1 4"
        in changes
    )
    assert "DSQ" not in page_text(client.get(f"/races/{race.pk}/v1/"))
    assert Publication.objects.get(version=1).document == first.document


def test_adding_a_race_needs_no_reason_even_when_it_moves_an_average(regatta):
    regatta.publish(regatta.sail(FIRST_RACE | {"C": "RDGa"}))
    second = regatta.publish(regatta.sail({"C": "15:00:00"}))
    assert (second.version, second.differences) == (2, [])
    with pytest.raises(InputError, match="nothing new"):
        regatta.publish(reason="Again")


def test_a_late_entry_shows_what_it_does_to_earlier_dnc_scores(regatta, staff):
    regatta.publish(regatta.sail(FIRST_RACE))
    regatta.enter({"D": "0.846"})
    assert "Open, Race 1 C Boat C Points 4 5" in page_text(staff.get(f"/events/{regatta.event.pk}/publish/"))


def test_corrections_that_were_not_shown_are_not_published(regatta, staff):
    race = regatta.sail(FIRST_RACE)
    regatta.publish(race)
    regatta.finish(race, {"C": "DNF"})
    page = staff.get(f"/events/{race.event_id}/publish/")
    regatta.finish(race, {"B": "DNF"})
    assert "changed while this page was open" in page_text(submit(staff, page, reason="C did come"))
    assert Publication.objects.count() == 1


def test_an_abandoned_or_unsailed_race_brings_no_discard(admin, regatta):
    races = [regatta.sail(FIRST_RACE) for _ in range(3)]
    regatta.race()
    assert regatta.scored().score.standings[0].discarded == (0,)
    set_start(admin, races[1].starts.get(), None, Start.State.ABANDONED)
    assert [sheet.conditions.number for sheet in regatta.scored().sheets] == [1, 3]
    assert regatta.scored().score.standings[0].discarded == ()


def test_standings_explain_discards_and_ties_on_the_page_and_on_paper(regatta, client):
    a_wins = {"A": "14:50:00", "B": "15:15:00"}
    regatta.publish(
        regatta.sail(a_wins),
        regatta.sail(FIRST_RACE),
        regatta.sail({"A": "DNF", "C": "15:00:00", "B": "15:30:00"}),
    )
    # A: 1, 2, (4). B: (2), 1, 2. Both count 1 and 2, and B was better in the last race.
    tie = "B Boat B is ahead of A Boat A on the same 3 points and the same counted scores: in race 3"
    text = page_text(client.get(regatta.event.get_absolute_url()))
    assert tie in text
    assert "A Boat A. Her worst score is discarded: 4 in race 3. Total 7, net 3." in text
    standings = pdf_pages(client.get(f"/events/{regatta.event.pk}/standings.pdf").content)[0]
    assert "1 B Boat B (2) 1 2 5 3 2 A Boat A 1 2 (4 DNF) 7 3" in standings
    assert tie in standings
    assert "Rank 2 of 3, with a net score of 3." in page_text(
        client.get(regatta.entry("A").boat.get_absolute_url())
    )


def test_a_stored_publication_still_opens(regatta, client):
    """The file is a publication as first stored. It must never be edited to make this pass."""
    document = Path(__file__).with_name("publication.json").read_text(encoding="utf-8")
    Publication.objects.create(event=regatta.event, version=1, document=document)
    text = pdf_text(client.get(f"/events/{regatta.event.pk}/v1/standings.pdf").content)
    assert "1 B Boat B 15:15:00 1:15:00 0.784 0.746 0:55:57 1" in text


def test_an_earlier_version_says_on_paper_that_it_is_replaced(admin, client):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "1.004"})
    regatta.publish(race := regatta.sail({"A": "15:00:00", "B": "15:01:00"}))
    first = f"/races/{race.pk}/v1/results.pdf", f"/events/{race.event_id}/v1/standings.pdf"
    assert not any("Replaced" in pdf_text(client.get(path).content) for path in first)
    regatta.finish(race, {"A": "DSQ"})
    regatta.publish(reason="A protest")
    assert all("Replaced by version 2" in pdf_text(client.get(path).content) for path in first)
    assert "Replaced" not in pdf_text(client.get(f"/races/{race.pk}/v2/results.pdf").content)
