"""What can make a championship's standings differ from what the club means."""

from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import combinations

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.messages import say
from handicap.scoring.sail_numbers import SailNumber
from handicap.text import folded, squeezed
from handicap.toolkit.wording import listed
from races.championships.build import Part, competitor, parts_of
from races.championships.season import Season
from races.common.concerns import Concern
from races.common.finding import manage_url
from races.models.results import EnteredBoat
from races.publishing.outcome import outcome_of as event_outcome

MOST_NAMED = 8
ALIKE = 0.8  # the share of letters that two spellings have in common


def warnings(season: Season) -> list[Concern]:
    parts = parts_of(season.championship, season.final)
    found = [
        *_heavy_discards(season),
        *_unmatched_fleets(season, parts),
        *_two_records(parts),
        *_counted_twice(season, parts),
    ]
    return [*found, *_doubtful_helms(season, parts)] if season.championship.by_helm else found


def left_out(season: Season) -> Iterator[Concern]:
    """What its events have not published. This scores each of them afresh, so it is for the review only."""
    for counted in season.counted:
        event = counted.event
        if counted in season.waiting:
            message = say("%(event)s has races that are not final yet. They are left out.", event=event.name)
        elif event_outcome(event).has_changes:
            message = say(
                "%(event)s has a change that is not published yet. It is left out.", event=event.name
            )
        else:
            continue
        yield Concern(message, reverse("event-publish", args=[event.pk]), _("Review and publish"))


def _some(names: list[str]) -> str:
    return listed(names) if len(names) <= MOST_NAMED else ", ".join([*names[:MOST_NAMED], "…"])


def _edit_url(season: Season) -> str:
    return reverse("championship-edit", args=[season.championship.pk])


def _heavy_discards(season: Season) -> Iterator[Concern]:
    championship = season.championship
    if not championship.count_best or championship.rules.points.highest_wins:
        return
    lightest = min(each.weight for each in season.counted)
    if heavy := [each.event.name for each in season.counted if each.discardable and each.weight > lightest]:
        message = say(
            "A heavier weight makes a score higher, and so the first to be discarded: %(events)s. "
            "If it must always count, tick that with its weight.",
            events=_some(heavy),
        )
        yield Concern(message, _edit_url(season), _("Edit"))


def _unmatched_fleets(season: Season, parts: list[Part]) -> Iterator[Concern]:
    events: dict[str, set[int]] = defaultdict(set)
    for part in parts:
        events[part.fleet_name].add(part.origin.event_id)
    every = {part.origin.event_id for part in parts}
    if apart := [name for name, own in events.items() if own != every]:
        message = say(
            "These fleets are not in every event, and each gets standings of its own: %(fleets)s. "
            "Is one of them another name for the same fleet, or should it be left out?",
            fleets=_some(apart),
        )
        yield Concern(message, f"{_edit_url(season)}#fleets", _("Match the fleets"))


def _sailed_boats(part: Part) -> Iterator[EnteredBoat]:
    return (boat for sailed in part.sailed for _entry, boat, placing in sailed.boats() if placing.races)


def _two_records(parts: list[Part]) -> Iterator[Concern]:
    records: dict[str, list[EnteredBoat]] = defaultdict(list)
    fleets = {id(sailed.fleet): sailed.fleet for part in parts for sailed in part.sailed}
    for boat in {boat.boat_id: boat for fleet in fleets.values() for boat in fleet.boats.values()}.values():
        records[SailNumber.of(boat.sail_number).key].append(boat)
    for first, *others in (own for own in records.values() if len(own) > 1):
        message = say(
            "%(boats)s count as different boats. If they are one, an administrator can merge them.",
            boats=listed(list(map(str, (first, *others)))),
        )
        yield Concern(message, reverse("boat", args=[first.boat_id]), str(first))


def _counted_twice(season: Season, parts: list[Part]) -> Iterator[Concern]:
    rules, twice = season.championship.rules, defaultdict[int, dict[str, None]](dict)
    for part in (part for part in parts if rules.by_helm or len(part.sailed) > 1):
        seen = set()
        for boat in _sailed_boats(part):
            if (who := competitor(boat, rules)) in seen:
                twice[part.origin.event_id][boat.helm if isinstance(who, str) else str(boat)] = None
            seen.add(who)
    for event in (counted.event for counted in season.counted if counted.event_id in twice):
        message = say(
            "With two results in %(event)s, of which the better counts: %(names)s.",
            event=event.name,
            names=_some(list(twice[event.pk])),
        )
        yield Concern(message, manage_url(event), event.name)


def _doubtful_helms(season: Season, parts: list[Part]) -> Iterator[Concern]:
    """Boats without a helm, and helms of one boat with the same surname or nearly the same name."""
    nameless: dict[int, dict[str, None]] = defaultdict(dict)
    spellings: dict[int, dict[str, str]] = defaultdict(dict)
    for part in parts:
        for boat in _sailed_boats(part):
            if key := squeezed(boat.helm):
                spellings[boat.boat_id][key] = boat.helm
            else:
                nameless[part.origin.event_id][str(boat)] = None
    for event in (counted.event for counted in season.counted if counted.event_id in nameless):
        message = say(
            "Without a helm in %(event)s, and so ranked as a boat: %(boats)s. "
            "Give the helm in her entry, and publish that event again.",
            event=event.name,
            boats=_some(list(nameless[event.pk])),
        )
        yield Concern(message, manage_url(event), event.name)
    for boat_pk, names in spellings.items():
        for pair in (pair for pair in combinations(names.values(), 2) if _may_be_one(*map(folded, pair))):
            message = say(
                "%(names)s count as different helms. If they are one, spell the name alike in each entry.",
                names=listed(list(pair)),
            )
            yield Concern(message, reverse("boat", args=[boat_pk]), _("Her ratings and results"))


def _may_be_one(name: str, other: str) -> bool:
    return name.split()[-1] == other.split()[-1] or SequenceMatcher(None, name, other).ratio() >= ALIKE
