from collections.abc import Iterable
from datetime import datetime

from django import template
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.toolkit.wording import clock
from races.common import labels
from races.models import Race, Start
from races.models.recorded import laps_text

register = template.Library()
for function in (
    labels.conditions_text,
    labels.course_text,
    labels.current_text,
    labels.origin_text,
    labels.race_title,
    labels.rating_name,
    labels.status_text,
    laps_text,
):
    register.filter(function)


@register.filter
def progress(race: Race) -> tuple[str, str]:
    """A style and a word, for a race from `listed_races`."""
    starts = race.starts.all()
    states = {start.state for start in starts}
    sailed = [start for start in starts if start.is_sailed and start.state == Start.State.SET]
    if race.is_published:
        return "valid", _("Final") if all(start.is_final for start in sailed) else _("Partly final")
    if states == {Start.State.ABANDONED}:
        return "ended", _("Abandoned")
    if sailed and race.event.live_results:
        return ("upcoming", _("Provisional")) if race.is_closed else ("live", _("Finishing"))
    if Start.State.POSTPONED in states:
        return "upcoming", _("Postponed")
    first = min((start.counted_at for start in starts if start.counted_at), default=None)
    return "", f"{timezone.localtime(first):%H:%M}" if first else ""


@register.filter
def start_times(moments: Iterable[datetime]) -> str:
    return ", ".join(clock(at).removesuffix(":00") for at in sorted(set(moments))) or _("No start time yet")


@register.filter
def final_fleets(race: Race) -> str:
    """Their names, if the race is not final for all that sailed it."""
    starts = [start for start in race.starts.select_related("fleet") if start.is_final or start.is_under_way]
    final = [start.fleet.name for start in starts if start.is_final]
    return ", ".join(final) if len(final) < len(starts) else ""
