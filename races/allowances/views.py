"""A boat's allowances, her card, and her times to beat."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from handicap.club.access.guards import public
from handicap.club.access.middleware import club_of
from handicap.toolkit.downloads import pdf_response
from handicap.toolkit.pages import is_id
from handicap.toolkit.wording import figure
from measurement.boats.finding import boat_or_404
from measurement.models import Boat
from races.allowances import words
from races.allowances.choice import asked_choice, certificates_by_rule, fleets_to_choose
from races.allowances.comparison import Comparison, compare
from races.allowances.finishing import Chaser, FinishingFleet, finishing_fleets
from races.allowances.pdf import card_pdf, card_title
from races.allowances.ratings import shows_live_results, why_no_allowance
from races.common.finding import find_race, is_committee
from races.models import Entry, Race, Start
from races.ratings.book import RatingBook
from races.results.shown import shown_race
from races.results.sums import sum_text
from races.results.tables import RaceTable, race_tables

MOST_LAP_CHOICES = 8


def _after_a_merge(request: HttpRequest, route: str, pk: int) -> HttpResponse:
    return redirect(reverse(route, args=[boat_or_404(pk).pk], query=request.GET))


@public
def allowances(request: HttpRequest, pk: int) -> HttpResponse:
    boat = Boat.objects.filter(pk=pk).first()
    if boat is None:
        return _after_a_merge(request, "boat-allowances", pk)
    certificates = certificates_by_rule(boat)
    choice = asked_choice(request, boat, certificates)
    comparison = compare(boat, choice, is_committee(request))
    context = {
        "boat": boat,
        "choice": choice,
        "comparison": comparison,
        "query": urlencode({"fleet": choice.fleet_key} | ({"race": choice.race.pk} if choice.race else {})),
        "certificates": certificates,
        "fleets": fleets_to_choose(request, choice),
        "races": choice.fleet.event.races.all() if choice.fleet else (),
        "setting": words.setting(comparison),
        "own_rating": words.own_rating(comparison),
        "meaning": words.meaning(comparison),
        "is_sailing": _is_sailing(request, comparison),
    }
    return render(request, "races/allowances/allowances.html", context)


def _is_sailing(request: HttpRequest, comparison: Comparison) -> bool:
    entry, start = comparison.entry, comparison.start
    if entry is None or start is None or start.counted_at is None or start.is_closed:
        return False
    return start.day <= timezone.localdate() and shows_live_results(entry.event, is_committee(request))


@public
def card(request: HttpRequest, pk: int) -> HttpResponse:
    boat = Boat.objects.filter(pk=pk).first()
    if boat is None:
        return _after_a_merge(request, "boat-allowances-pdf", pk)
    choice = asked_choice(request, boat, certificates_by_rule(boat))
    comparison = compare(boat, choice, is_committee(request))
    return pdf_response(card_pdf(club_of(request), comparison), card_title(comparison))


@public  # one for each boat, so sharing would only hold up the race's own page
def times_to_beat(request: HttpRequest, pk: int, entry_pk: int) -> HttpResponse:
    race = find_race(request, pk)
    entry = get_object_or_404(race.event.entries.select_related("boat"), pk=entry_pk)
    start = race.starts.select_related("fleet").get(fleet=entry.fleet_in(race.number))
    book, asked = RatingBook(race.event), request.GET.get("laps", "")
    shown = shown_race(race, is_committee(request), book)
    tables = [t for t in (race_tables(shown, race.pk) if shown else ()) if str(entry.pk) in t.fleet.boats]
    fleets = finishing_fleets(race, tables, book, int(asked) if is_id(asked) else None)
    parts = [_part(fleet, chaser) for fleet in fleets if (chaser := fleet.chaser(str(entry.pk)))]
    context = {
        "race": race,
        "entry": entry,
        "is_live": not start.is_final,
        "parts": parts,
        "obstacle": "" if parts else _why_no_times(request, race, entry, start, tables),
    }
    return render(request, "races/allowances/times_to_beat.html", context)


def _part(fleet: FinishingFleet, chaser: Chaser) -> dict[str, object]:
    targets, most_laps = fleet.targets(chaser), fleet.most_laps or 0
    best, worked = next((target for target in targets if not target.has_passed), None), ""
    if best and best.elapsed_s and chaser.chase:
        finish = replace(chaser.so_far, elapsed_s=best.elapsed_s)
        corrected = figure(chaser.chase.corrected_s(best.elapsed_s))
        worked = _("%(sum)s is %(corrected)s s when rounded, against %(rival)s s.") % {
            "sum": sum_text(finish, fleet.boats_in.corrector),
            "corrected": corrected,
            "rival": figure(best.rival.result.corrected_s),
        }
    return {
        "fleet": fleet,
        "chaser": chaser,
        "targets": targets,
        "best": best,
        "worked": worked,
        "lap_choices": range(max(most_laps - MOST_LAP_CHOICES, 0) + 1, most_laps + 1),
    }


def _why_no_times(
    request: HttpRequest, race: Race, entry: Entry, start: Start, tables: list[RaceTable]
) -> str:
    if entry.has_left(race.number):
        return _("She has withdrawn from this race.")
    fleets = (fleet for fleet in race.event.fleets.all() if fleet.scores(entry, race.number))
    if all(why_no_allowance(fleet, race) for fleet in fleets):
        return why_no_allowance(start.fleet, race)
    if not (start.is_final or shows_live_results(race.event, is_committee(request))):
        return _("This event shows no results until they are final.")
    if start.state != Start.State.SET:
        return f"{start.get_state_display()}."
    if not start.is_under_way:
        return _("No start time yet") + "."
    own = (table for table in tables if table.fleet.fleet_id == start.fleet_id)
    if start.is_closed or any(str(entry.pk) in table.sheet.race.finishes for table in own):
        return _("Her race is over. Her result is on the page of the race.")
    return _("The times appear here as soon as a boat of her fleet has a corrected time.")
