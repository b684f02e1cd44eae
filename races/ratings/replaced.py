"""Ratings that a race kept, and that are no longer the ones on record for its day."""

from collections.abc import Iterator, Mapping, Sequence

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.messages import say
from handicap.toolkit.wording import figure
from races.common.concerns import Concern
from races.models import Entry, Race
from races.models.finish_facts import FinishFacts
from races.models.results import KeptRating, Source
from races.ratings.book import RatingBook, rating_in
from races.ratings.papers import Papers


def replaced_ratings(
    race: Race, book: RatingBook, finishes: Mapping[int, FinishFacts]
) -> Iterator[tuple[Entry, KeptRating, KeptRating | None]]:
    """Each boat once, with what the race kept and what is on record now. `finishes` is by entry."""
    if race.method != Race.Method.HANDICAP:
        return
    for entry in book.entries:
        finish = finishes.get(entry.pk)
        if finish is None or not finish.has_finished:
            continue
        for fleet in (fleet for fleet in book.fleets if fleet.scores(entry, race.number)):
            kept, now = rating_in(fleet, finish.kept_ratings), rating_in(fleet, book.on(race.date, entry))
            if kept and is_replaced(kept, now, race, entry, book.papers):
                yield entry, kept, now
                break


def is_replaced(kept: KeptRating, now: KeptRating | None, race: Race, entry: Entry, papers: Papers) -> bool:
    if now and now.in_band(race.wind_band) == kept.in_band(race.wind_band):
        return False
    if now and now.source is kept.source is Source.CERTIFICATE and now.sail_plan == kept.sail_plan:
        return not papers.holds(race.date, entry.boat_id, kept)
    if kept.source is Source.GIVEN:
        # A file can give a rating for one race, and a club can change an event's rating between races.
        return not (kept.reference or race.is_published) and now is not None and now.source is Source.GIVEN
    return not (now and now.source is kept.source is Source.HIGHEST)


def described(race: Race, entry: Entry, kept: KeptRating, now: KeptRating | None) -> str:
    change = f"{figure(kept.in_band(race.wind_band))} → {figure(now.in_band(race.wind_band)) if now else '–'}"
    is_other_plan = kept.source in (Source.CERTIFICATE, Source.DECLARED) and kept.sail_plan != entry.sail_plan
    return f"{change}, {_('as her entry now has another sail plan')}" if is_other_plan else change


def rating_warnings(race: Race, book: RatingBook, finishes: Mapping[int, FinishFacts]) -> Iterator[Concern]:
    replaced = replaced_ratings(race, book, finishes)
    if changes := [f"{entry.boat} ({described(race, entry, kept, now)})" for entry, kept, now in replaced]:
        message = say(
            "A certificate or rating for the day of race %(number)s has been replaced: %(boats)s. "
            "The race still uses the old one.",
            number=race.number,
            boats=", ".join(changes),
        )
        yield Concern(message, reverse("race-ratings", args=[race.pk]), _("Look up the ratings again"))


def outdated_races(races: Sequence[Race], book: RatingBook) -> Iterator[Concern]:
    """Of one event, where the register is the cause."""
    numbers = [
        str(race.number)
        for race in races
        if any(
            kept.source is not Source.GIVEN
            for _e, kept, _now in replaced_ratings(race, book, book.all_finishes[race.pk])
        )
    ]
    if numbers:
        message = say(
            "A rating has been corrected since it was used in race %(numbers)s.", numbers=", ".join(numbers)
        )
        url = f"{reverse('rescore')}?event={races[0].event_id}"
        yield Concern(message, url, _("See what scoring them again changes"))
