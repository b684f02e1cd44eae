"""The card for the cockpit: what she gives or gets after so many minutes or miles."""

from datetime import datetime
from decimal import Decimal

from django.utils.translation import gettext as _

from handicap.club.models import Club
from handicap.toolkit.pdf.report import Column, Report
from handicap.toolkit.wording import clock, figure
from races.allowances import words
from races.allowances.comparison import Comparison, Opponent

MINUTES, MILES = (10, 30, 60, 120, 180), (1, 2, 5, 10)
TEXT_SIZE = 12  # it is read at arm's length, in a plastic sleeve


def card_title(comparison: Comparison) -> str:
    return _("Allowances of %(boat)s") % {"boat": comparison.boat}


def card_pdf(club: Club, comparison: Comparison) -> bytes:
    subtitle = " · ".join(filter(None, (comparison.title, words.setting(comparison))))
    report = Report(club, card_title(comparison), subtitle, text_size=TEXT_SIZE)
    if comparison.obstacle or not comparison.opponents:
        report.heading(comparison.obstacle or _("There is no other boat to compare her with."))
        return report.render()
    report.note(" ".join((words.own_rating(comparison), *comparison.notes)))
    if comparison.is_per_mile:
        report.note(_("The times are minutes and seconds, over a course of so many nautical miles."))
    else:
        report.note(_("The times are minutes and seconds, after you yourself have sailed for so long."))
    figured = [(opponent, given_s) for opponent, given_s in comparison.allowances if given_s is not None]
    for other_start in (None, *sorted({each.other_start for each, _s in figured if each.other_start})):
        own = [(opponent, given_s) for opponent, given_s in figured if opponent.other_start == other_start]
        giving, getting = _headings(other_start)
        _part(report, comparison, giving, [opponent for opponent, given_s in own if given_s >= 0])
        _part(report, comparison, getting, [opponent for opponent, given_s in reversed(own) if given_s < 0])
    for opponent, given_s in comparison.allowances:
        if given_s is None:
            report.note(f"{opponent.sail_number} {opponent.name}: {opponent.rating.lacking}")
    return report.render()


def _headings(other_start: datetime | None) -> tuple[str, str]:
    """Between boats of two starts, the gap at the finish is not the gap in elapsed time."""
    if other_start is None:
        return _("You give time: finish more than this ahead"), _(
            "You get time: finish less than this behind"
        )
    gun = {"time": clock(other_start)}
    return (
        _("Start at %(time)s. You give this much on elapsed time") % gun,
        _("Start at %(time)s. You get this much on elapsed time") % gun,
    )


def _part(report: Report, comparison: Comparison, heading: str, opponents: list[Opponent]) -> None:
    if not opponents:
        return
    stretches = _stretches(comparison)
    columns = [
        Column(_("Boat"), 68, strong=True),
        Column(comparison.rating_name, 17, figures=True),
        Column(_("s a mile") if comparison.is_per_mile else _("s an hour"), 17, figures=True, strong=True),
        *(Column(name, 18, figures=True) for name in stretches),
    ]
    rows = [
        (
            " · ".join(filter(None, (f"{opponent.sail_number} {opponent.name}", opponent.remark))),
            figure(opponent.rating.value),
            figure(abs(comparison.given_s(opponent) or Decimal(0))),
            *(words.minutes(comparison.given_s(opponent, over)) for over in stretches.values()),
        )
        for opponent in opponents
    ]
    report.heading(heading)
    report.table(columns, rows)


def _stretches(comparison: Comparison) -> dict[str, Decimal | int]:
    """By heading, in seconds or in miles."""
    if not comparison.is_per_mile:
        return {_("%(count)s min") % {"count": count}: 60 * count for count in MINUTES}
    course = [comparison.distance_nm] if comparison.distance_nm else []
    miles: list[Decimal | int] = [*MILES, *course]
    return {_("%(count)s nm") % {"count": figure(count)}: count for count in miles}
