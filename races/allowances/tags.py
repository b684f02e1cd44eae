from decimal import Decimal
from operator import itemgetter

from django import template
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from handicap.toolkit.wording import NOTHING
from races.allowances import words
from races.allowances.comparison import Comparison, Opponent
from races.allowances.finishing import Chaser, FinishingFleet, Target, finishing_fleets
from races.allowances.ratings import is_withheld, why_no_allowance
from races.common.finding import is_committee
from races.models import Event, Race
from races.ratings.book import RatingBook
from races.results.tables import RaceTable

BOATS_ON_SCREEN, RIVALS_ON_SCREEN = 10, 3

register = template.Library()
for function in (words.allowance_sum, words.direction, words.minutes, words.remarks):
    register.filter(function)


@register.filter
def size(given_s: Decimal) -> Decimal:
    return abs(given_s)


@register.simple_tag
def over_the_course(comparison: Comparison, opponent: Opponent) -> str:
    return words.minutes(comparison.given_s(opponent, comparison.distance_nm))


@register.inclusion_tag("races/allowances/entry_list.html", takes_context=True)
def entry_list(context: template.Context, event: Event) -> dict[str, object]:
    """With the rating in still water that each boat has for the next race."""
    book, as_committee = RatingBook(event), is_committee(context["request"])
    fleets = []
    for fleet in book.fleets:
        if entries := [entry for entry in book.entries if entry.fleet_id == fleet.pk]:
            is_rated = bool(fleet.rating_keys) and not is_withheld(fleet, event.next_race(), as_committee)
            rows = [(entry, book.coming(entry, fleet) if is_rated else None) for entry in entries]
            fleets.append((fleet, is_rated, rows))
    return {"fleets": fleets, "tables": context.get("tables")}


@register.inclusion_tag("races/allowances/on_race_page.html", takes_context=True)
def times_to_beat(context: template.Context, race: Race) -> dict[str, object]:
    tables: list[RaceTable] = context["tables"]
    fleets = [(fleet, fleet.chasers()) for fleet in finishing_fleets(race, tables, context.get("book"))]
    url = reverse("race-times-to-beat", args=[race.pk, 0]).removesuffix("0/")
    return {
        "race": race,
        "fleets": [(fleet, _lines(fleet, chasers, url)) for fleet, chasers in fleets if chasers],
        "waiting": _waiting(race, {table.fleet.fleet_id for table in tables}),
    }


def _lines(fleet: FinishingFleet, chasers: list[Chaser], url: str) -> SafeString:
    """Not in the template, because the page is made every second. `url` lacks only her entry."""
    return format_html_join(
        "",
        '<tr data-boat="{}"><th scope="row"><a class="cell" href="{}{}/">{}<small>{}</small></a></th>{}</tr>',
        (
            (c.boat.boat_id, url, c.entry, c.boat.name, c.boat.sail_number, _cell(c, fleet.targets(c, 1)))
            for c in chasers
        ),
    )


def _cell(chaser: Chaser, targets: list[Target]) -> SafeString:
    if not targets:
        return format_html('<td class="by">{}</td>', chaser.obstacle)
    target = targets[0]
    name, place = target.rival.boat.name, target.rival.result.place
    whom = _("to beat %(rival)s") % {"rival": f"{name} ({place})" if place else name}
    return format_html(
        '<td class="by{}"><strong>{}</strong><small>{}</small></td>',
        " passed" if target.has_passed else "",
        f"{target.at:%H:%M:%S}" if target.at else NOTHING,
        ", ".join(filter(None, (whom, target.remark))),
    )


def _waiting(race: Race, scored: set[int]) -> list[tuple[int, str, str]]:
    """The boats that race on ratings, in the fleets that have no results to show yet."""
    starts = race.starts.filter(is_final=False).exclude(fleet__in=scored).select_related("fleet")
    rated = {start.fleet_id for start in starts if not why_no_allowance(start.fleet, race)}
    return [
        (entry.boat_id, entry.boat.sail_number, entry.boat.name)
        for entry in (race.event.entries.select_related("boat") if rated else ())
        if entry.fleet_in(race.number) in rated and not entry.has_left(race.number)
    ]


@register.inclusion_tag("races/allowances/on_screen.html", takes_context=True)
def times_to_beat_on_screen(context: template.Context, race: Race | None) -> dict[str, object]:
    fleets = finishing_fleets(race, context["tables"], context.get("book")) if race else []
    return {"boards": [board for board in map(_board, fleets) if board["lines"]]}


def _board(fleet: FinishingFleet) -> dict[str, object]:
    """The soonest. Where some are checked in, or can still beat a boat, only those."""
    checked_in = set(fleet.table.sheet.checked_in)
    chasers = [c for c in fleet.chasers() if c.chase and (c.entry in checked_in or not checked_in)]

    nearest = [(fleet.targets(chaser, 1)[0], chaser) for chaser in chasers]
    in_reach = [(target, chaser) for target, chaser in nearest if not target.has_passed]
    moments = [(target.at, chaser) for target, chaser in in_reach or nearest if target.at]
    soonest = [chaser for _at, chaser in sorted(moments, key=itemgetter(0))[:BOATS_ON_SCREEN]]
    columns = min(RIVALS_ON_SCREEN, len(fleet.boats_in.rivals))
    lines = [(c, [*fleet.targets(c, columns), *[None] * columns][:columns]) for c in soonest]
    return {"fleet": fleet, "lines": lines, "more": len(chasers) - len(soonest)}
