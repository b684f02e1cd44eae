"""Who wins each prize, in the order in which they are read out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.scoring.codes import Code
from handicap.scoring.model import RaceScore
from handicap.text import fleet_key, squeezed
from handicap.toolkit.wording import clock, duration
from measurement.common.working import type_name
from measurement.models import Boat
from races.models import Fleet, Prize
from races.models.results import EnteredBoat, EventResults, FleetResults, Sheet
from races.results.explain import explain_tie, points_text

Ranked = list[tuple[str, int, str]]  # the best first: her entry, her rank, and what she did


@dataclass(frozen=True)
class Winner:
    place: int
    boat: EnteredBoat
    name: str  # the boat's, or in standings by helm the helm's
    details: str
    merit: str
    is_shared: bool

    @property
    def place_text(self) -> str:
        return _("%(place)s, shared") % {"place": self.place} if self.is_shared else str(self.place)


@dataclass(frozen=True)
class Award:
    """One prize in one fleet. The winner is read out last."""

    title: str
    terms: str
    winners: list[Winner]
    prize: Prize | None = None  # None: the usual prizes of the fleet
    ties: Sequence[str] = ()  # why boats on equal points stand as they do


class Jury:
    def __init__(self, results: EventResults) -> None:
        self.fleets = [fleet for fleet in results.fleets if fleet.sheets]

    def prize_list(self, places: int, prizes: Sequence[Prize]) -> list[Award]:
        """Special prizes first, then each fleet from its last prize up, and the trophies to end with."""
        usual = [
            Award(fleet.fleet.name, "", _winners(fleet, _standings(fleet), places), ties=_ties(fleet, places))
            for fleet in (self.fleets if places else ())
        ]
        special = [award for prize in prizes if not prize.trophy_id for award in self.awards(prize)]
        trophies = [award for prize in prizes if prize.trophy_id for award in self.awards(prize)]
        return [*special, *usual, *trophies]

    def awards(self, prize: Prize) -> list[Award]:
        """One for each fleet in which it is won. A prize that nobody wins is listed too, with the cause."""
        fleets = [
            each for each in self.fleets if not prize.fleet_name or self._is_named(each, prize.fleet_name)
        ]
        by_fleet = {
            each.fleet.name: _winners(each, self._ranked(prize, each), prize.places) for each in fleets
        }
        won = {name: winners for name, winners in by_fleet.items() if winners}
        if not won:
            cause = "" if fleets else _("No fleet of that name has results.")
            return [Award(prize.name, f"{terms_of(prize, prize.fleet_name)} {cause}".strip(), [], prize)]
        if len(won) > 1:
            return [Award(f"{prize.name}, {name}", terms_of(prize, ""), won[name], prize) for name in won]
        [(name, winners)] = won.items()
        return [Award(prize.name, terms_of(prize, name if len(self.fleets) > 1 else ""), winners, prize)]

    def _ranked(self, prize: Prize, results: FleetResults) -> Ranked:
        boats = results.fleet.boats
        eligible = {
            e for e, boat in boats.items() if not prize.boat_type or self._is_a(boat, prize.boat_type)
        }
        races = [
            race
            for race in results.races().values()
            if prize.race_number in (None, race[0].conditions.number)
        ]
        if prize.kind == Prize.Kind.FIRST_HOME:
            return _first_home(races, eligible)
        ranked = (
            _standings(results)
            if prize.race_number is None
            else [r for _s, score in races for r in _places(score)]
        )
        return [each for each in ranked if each[0] in eligible]

    def _is_named(self, results: FleetResults, name: str) -> bool:
        """As it was published, or as it has been renamed since."""
        fleet = results.fleet
        return fleet_key(name) in map(
            fleet_key, (fleet.name, self._present_names.get(fleet.fleet_id, fleet.name))
        )

    @cached_property
    def _present_names(self) -> dict[int, str]:
        found = Fleet.objects.filter(
            pk__in=[each.fleet.fleet_id for each in self.fleets if each.rules is None]
        )
        return dict(found.values_list("pk", "name"))

    def _is_a(self, boat: EnteredBoat, boat_type: str) -> bool:
        return squeezed(boat_type) in self._types.get(boat.boat_id, ())

    @cached_property
    def _types(self) -> dict[int, set[str]]:
        """As the register has them now, so that a corrected type counts."""
        pks = {boat.boat_id for fleet in self.fleets for boat in fleet.fleet.boats.values()}
        rows = Boat.objects.filter(pk__in=pks).values_list("pk", "type", "own_type")
        return {pk: set(map(squeezed, names)) for pk, *names in rows}


def terms_of(prize: Prize, fleet_name: str) -> str:
    in_race = {"number": prize.race_number}
    if prize.kind == Prize.Kind.FIRST_HOME:
        basis = (
            _("First across the line in race %(number)s") % in_race
            if prize.race_number
            else _("First across the line")
        )
    else:
        basis = _("Best in race %(number)s") % in_race if prize.race_number else _("Best in the standings")
    only = prize.boat_type and _("Only for the type %(type)s.") % {"type": type_name(prize.boat_type)}
    return f"{', '.join(filter(None, (basis, fleet_name)))}. {only}".strip()


def _winners(results: FleetResults, ranked: Ranked, places: int) -> list[Winner]:
    """Boats that share a place all get its prize."""
    ranks = [rank for _entry, rank, _merit in ranked]
    winners = []
    for entry, rank, merit in ranked:
        if (place := ranks.index(rank) + 1) > places:
            break
        winners.append(
            Winner(place, results.fleet.boats[entry], *results.billing(entry), merit, ranks.count(rank) > 1)
        )
    return winners[::-1]


def _ties(results: FleetResults, places: int) -> list[str]:
    """Also of the first boat without a prize."""
    tied = (each for each in results.score.standings[: places + 1] if each.tie_break)
    return [explain_tie(each, results) for each in tied if each.entry not in results.score.absent]


def _standings(results: FleetResults) -> Ranked:
    """A boat that never came wins nothing, however small the fleet."""
    absent = set(results.score.absent)
    return [
        (
            each.entry,
            each.rank,
            _("%(points)s points") % {"points": points_text(each.net)} if each.net != 1 else _("1 point"),
        )
        for each in results.score.standings
        if each.qualifies and each.entry not in absent
    ]


def _places(score: RaceScore) -> Ranked:
    """By points, so that a penalty or redress counts."""
    placed = [
        (r.points, e, r)
        for e, r in score.results.items()
        if r.points is not None and (r.place or r.code is Code.RDG)
    ]
    points = sorted(each[0] for each in placed)
    return [
        (entry, points.index(own), " ".join(filter(None, (duration(result.corrected_s), result.shown_code))))
        for own, entry, result in sorted(placed, key=lambda each: each[0])
    ]


def _first_home(races: list[tuple[Sheet, RaceScore]], eligible: set[str]) -> Ranked:
    """Over several races: the boat that was first most often."""
    arrivals = [_arrivals(sheet, score, eligible) for sheet, score in races]
    if len(arrivals) == 1:
        return arrivals[0]
    firsts = [entry for order in arrivals for entry, rank, _merit in order if rank == order[0][1]]
    counts = sorted(
        ((firsts.count(entry), entry) for entry in dict.fromkeys(firsts)), key=lambda each: -each[0]
    )
    return [
        (
            entry,
            -count,
            ngettext("first in %(count)s race", "first in %(count)s races", count) % {"count": count},
        )
        for count, entry in counts
    ]


def _arrivals(sheet: Sheet, score: RaceScore, eligible: Iterable[str]) -> Ranked:
    """Of the boats with a place: by laps, then by the clock, or else by elapsed time or stated place."""
    placed = [entry for entry in eligible if score.results[entry].place]
    times = {entry: at for entry in placed if (at := sheet.timings[entry].finished_at)}
    crossings = []
    for entry in placed:
        finish = sheet.race.finishes[entry]
        if len(times) == len(placed):
            when, merit = times[entry].timestamp(), clock(times[entry])
        else:
            when, merit = finish.elapsed_s or finish.position or 0, duration(finish.elapsed_s)
        crossings.append(((-(finish.laps or 0), when), entry, merit))
    order = sorted(moment for moment, _entry, _merit in crossings)
    return [(entry, order.index(moment), merit) for moment, entry, merit in sorted(crossings)]
