from handicap.sheets.writing import Cell, Sheet
from races.models import Event
from races.ratings.book import RatingBook

SAILWAVE_COLUMNS = ("SailNo", "Boat", "Class", "Fleet", "HelmName", "Rating", "Club")


def competitors_sheet(event: Event) -> Sheet:
    """In Sailwave's field names, a row per boat and fleet, with the ratings for the next race."""
    entries = event.loaded_entries()
    book = RatingBook(event, entries)
    rows: list[list[Cell]] = []
    next_number = race.number if (race := event.next_race()) else 1
    for fleet in sorted(event.fleets.all(), key=lambda fleet: not fleet.has_start):
        for entry in (entry for entry in entries if fleet.scores(entry, next_number)):
            boat, rating = entry.boat, book.coming(entry, fleet)
            rows.append(
                [
                    boat.sail_number,
                    boat.name,
                    boat.type,
                    fleet.name,
                    entry.helm,
                    rating.value if rating else None,
                    entry.club,
                ]
            )
    return Sheet("", SAILWAVE_COLUMNS, rows)
