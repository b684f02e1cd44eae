"""The results on a screen in the clubhouse."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from reportlab.graphics.barcode.qrencoder import QRCode, QRErrorCorrectLevel

from handicap.club.access.guards import shared
from handicap.toolkit.pages import absolute_url
from races.common.finding import find_event
from races.models import Event, Race, Start
from races.models.order import races_as_sailed
from races.ratings.book import RatingBook
from races.results.shown import shown_race, shown_standings
from races.results.standings import standings_tables
from races.results.tables import RaceTable, publication_of, race_tables

QUIET_ZONE = 3


@shared
def screen(request: HttpRequest, pk: int) -> HttpResponse:
    """Shows what a sailor may see, whoever is logged in on the clubhouse computer."""
    event = find_event(request, pk)
    book = RatingBook(event)
    (race, tables), standings = _latest_race(event, book), shown_standings(event, False, book)
    context = {
        "event": event,
        "race": race,
        "book": book,
        "publication": publication_of(tables),
        "tables": tables,
        "standings_shown": standings,
        "standings": standings_tables(standings.results) if standings else [],
        "qr": _qr_drawing(absolute_url(request, event.get_absolute_url())),
    }
    return render(request, "races/results/screen.html", context)


def _latest_race(event: Event, book: RatingBook) -> tuple[Race | None, list[RaceTable]]:
    """Of those that have something to show: one that nobody finished has not."""
    starts = list(Start.objects.filter(race__event=event, has_results=True, state=Start.State.SET))
    live = {start.race_id for start in starts} if event.live_results else set()
    races = [race for race in event.races.all() if race.is_published or race.pk in live]
    for race in reversed(races_as_sailed(event, races, starts)):
        shown = shown_race(race, False, book)
        if shown and (tables := race_tables(shown, race.pk)):
            return race, tables
    return None, []


def _qr_drawing(url: str) -> dict[str, object]:
    code = QRCode(None, QRErrorCorrectLevel.M)
    code.addData(url)
    code.make()
    size = code.getModuleCount()
    dark = ((x, y) for y in range(size) for x in range(size) if code.isDark(y, x))
    path = "".join(f"M{x + QUIET_ZONE} {y + QUIET_ZONE}h1v1h-1z" for x, y in dark)
    return {"path": path, "size": size + 2 * QUIET_ZONE}
