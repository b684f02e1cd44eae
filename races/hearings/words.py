"""Cases, limits and measures in the language of the page."""

from datetime import datetime, timedelta

from django.utils.translation import gettext as _

from handicap.scoring.codes import Code, find_code
from handicap.toolkit.wording import clock, day, duration, figure
from races.common.labels import CODE_MEANINGS
from races.hearings.limits import Limit
from races.models import Entry, Race
from races.models.hearings import Measure


def name_in(race: Race, entry: Entry) -> str:
    return " ".join(entry.raced_as([race.pk]))


def exact_moment(value: datetime) -> str:
    """With its seconds, because they can decide whether a protest is in time."""
    return f"{day(value)}, {clock(value).removesuffix(':00')}"


def limit_text(limit: Limit) -> str:
    if limit.at:
        return exact_moment(limit.at)
    return _("%(minutes)s minutes after the last boat finishes") % {"minutes": limit.minutes}


def late_text(late_s: int) -> str:
    days = timedelta(seconds=late_s).days
    if days > 1:
        return _("Late by %(days)s days") % {"days": days}
    return _("Late by %(time)s") % {"time": duration(late_s)}


def code_text(code: str) -> str:
    standard = find_code(code)
    return f"{code} ({CODE_MEANINGS[standard]})" if standard else code


def measure_text(measure: Measure) -> str:
    values = {
        "amount": figure(measure.amount, 0),
        "time": duration(int(measure.amount or 0)),
        "finish": clock(measure.finished_at),
    }
    if measure.action == Measure.Action.CODE:
        is_stated = measure.code == Code.RDG
        return _("RDG (redress: a score of %(amount)s)") % values if is_stated else code_text(measure.code)
    if measure.action == Measure.Action.ADD_PERCENT and measure.amount is None:
        return code_text(Code.SCP)
    sentences = {
        Measure.Action.ADD_POINTS: _("DPI (%(amount)s added to her score)"),
        Measure.Action.ADD_PERCENT: _("SCP (a scoring penalty of %(amount)s per cent)"),
        Measure.Action.ADD_TIME: _("DPI (%(time)s added to her elapsed time)"),
        Measure.Action.TAKE_OFF_TIME: _("redress: %(time)s off her elapsed time"),
        Measure.Action.FINISH: _("finish time %(finish)s"),
        Measure.Action.REINSTATE: _("her code is taken away"),
    }
    return sentences[Measure.Action(measure.action)] % values
