"""One boat against each rival: the seconds that she gives or gets, with the sum behind them."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal

from django.db.models import F
from django.db.models.fields.json import KT
from django.db.models.functions import Abs
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from handicap.exact import trimmed
from handicap.scoring.allowances import HOUR_S, seconds_given, seconds_given_over
from handicap.scoring.corrected import time_factor
from handicap.scoring.model import USUAL_PHRF, Phrf, System
from measurement.models import Boat, Certificate
from races.allowances.choice import Choice
from races.allowances.ratings import Rated, is_withheld, rated, shows_live_results, why_no_allowance
from races.common.labels import race_title, rating_name
from races.models import Entry, Finish, Fleet, Race, Start
from races.models.results import CORRECTED_FOR_CURRENT, Conditions
from races.ratings.arithmetic import ARITHMETIC
from races.ratings.book import RatingBook
from races.results.sheets import conditions_of

MOST_OF_THE_REGISTER = 200


@dataclass(frozen=True)
class Opponent:
    boat_id: int
    sail_number: str
    name: str
    rating: Rated
    remark: str = ""
    other_start: datetime | None = None  # where that differs from hers


@dataclass(frozen=True)
class Comparison:
    boat: Boat
    title: str
    obstacle: str = ""  # why there are no figures at all
    rating: Rated = field(default=Rated(None))
    opponents: tuple[Opponent, ...] = ()
    system: System = System.TIME_ON_TIME
    phrf: Phrf = USUAL_PHRF
    rating_name: str = ""
    conditions: Conditions | None = None
    start: Start | None = None
    distance_nm: Decimal | None = None
    entry: Entry | None = None  # if she races in this fleet
    notes: tuple[str, ...] = ()

    @property
    def is_per_mile(self) -> bool:
        return self.system is System.TIME_ON_DISTANCE

    def given_s(self, opponent: Opponent, over: Decimal | int | None = None) -> Decimal | None:
        """Over so many of her seconds, or else miles: by default an hour or a mile. Below zero, she gets."""
        own, other = self.rating.value, opponent.rating.value
        if own is None or other is None:
            return None
        if self.is_per_mile:
            return trimmed(other - own) if over is None else seconds_given_over(own, other, Decimal(over))
        factor, other_factor = (time_factor(each, self.system, self.phrf) for each in (own, other))
        return seconds_given(factor, other_factor, int(over or HOUR_S)) if factor and other_factor else None

    @cached_property
    def allowances(self) -> list[tuple[Opponent, Decimal | None]]:
        """From the fastest rival to the slowest, and then those without a figure."""
        pairs = [(opponent, self.given_s(opponent)) for opponent in self.opponents]
        return sorted(pairs, key=lambda pair: (pair[1] is None, pair[1] or 0))


def compare(boat: Boat, choice: Choice, as_committee: bool) -> Comparison:
    if choice.fleet:
        return _in_fleet(boat, choice.fleet, choice.race, as_committee)
    return _in_register(boat, choice.certificate)


def _in_register(boat: Boat, hers: Certificate | None) -> Comparison:
    title = _("All boats with a valid certificate")
    if hers is None:
        return Comparison(boat, title, _("She has no valid certificate today."))
    valid = Certificate.valid_on(timezone.localdate()).filter(own_rule=hers.own_rule_id, boat__is_active=True)
    valid = valid.exclude(boat=boat)
    notes = [_("On today's certificates, in still water and without a wind band.")]
    nearest = valid.order_by(Abs(F("tcf_value") - hers.tcf), "id").values_list("boat", flat=True)
    if len(boat_pks := list(dict.fromkeys(nearest))) > MOST_OF_THE_REGISTER:
        valid = valid.filter(boat__in=boat_pks[:MOST_OF_THE_REGISTER])
        notes.append(
            _("Only the %(count)s boats whose TCF is nearest to hers.") % {"count": MOST_OF_THE_REGISTER}
        )
    valid = valid.order_by("boat__sail_order", "boat_id", "sail_plan", "-valid_from", "-id")
    opponents: dict[int, Opponent] = {}
    columns = "boat", "boat__sail_number", "boat__name", "sail_plan"
    for pk, sail_number, name, plan, tcf in valid.values_list(*columns, KT("working__tcf")):
        opponents.setdefault(pk, Opponent(pk, sail_number, name, Rated(Decimal(tcf)), plan))
    return Comparison(
        boat,
        " · ".join(filter(None, (title, hers.line_name))),
        rating=Rated(hers.tcf),
        opponents=tuple(opponents.values()),
        rating_name=rating_name(Fleet.System.TCF),
        notes=tuple(notes),
    )


def _in_fleet(boat: Boat, fleet: Fleet, planned: Race | None, as_committee: bool) -> Comparison:
    event, race = fleet.event, planned or Race(number=1, date=timezone.localdate())
    title = " · ".join(filter(None, (event.name, race_title(planned) if planned else "", fleet.name)))
    conditions = _conditions(race, fleet) if planned else None
    if obstacle := why_no_allowance(fleet, race):
        return Comparison(boat, title, obstacle, conditions=conditions)
    if is_withheld(fleet, planned, as_committee):
        obstacle = _("These personal handicaps follow from results that are not published yet.")
        return Comparison(boat, title, obstacle, conditions=conditions)

    entries = event.loaded_entries()
    hers = next((entry for entry in entries if entry.boat_id == boat.pk), None) or _as_if_entered(boat)
    book = RatingBook(event, entries if hers.pk else [*entries, hers])
    starts = {start.fleet_id: start for start in planned.starts.all()} if planned else {}
    shows_results = race.is_published or shows_live_results(event, as_committee)
    finishes = Finish.by_race_and_entry(race=race)[race.pk] if planned and shows_results else {}
    rule = race.version_for_current.rule

    def rating_of(entry: Entry) -> Rated:
        return rated(book.for_race(race, entry, finishes.get(entry.pk), fleet), fleet, race, rule)

    racing = {
        entry: starts.get(entry.fleet_in(race.number))
        for entry in entries
        if fleet.scores(entry, race.number) and not entry.has_left(race.number)
    }
    takes_part = bool(hers.pk) and hers in racing
    start = racing[hers] if takes_part else starts.get(fleet.pk)
    opponents = tuple(
        Opponent(
            entry.boat_id,
            entry.boat.sail_number,
            entry.boat.name,
            rating_of(entry),
            _("guest") if entry.is_guest else "",
            theirs.counted_at if theirs and theirs.counted_at != (start and start.counted_at) else None,
        )
        for entry, theirs in racing.items()
        if entry is not hers
    )
    feeding = {each for each in (*racing.values(), start) if each}
    distances = {each.distance_nm for each in feeding}
    distance_nm = distances.pop() if len(distances) == 1 else None
    rating, in_current = rating_of(hers), conditions and conditions.current
    return Comparison(
        boat,
        title,
        obstacle=_why_unrated(rating),
        rating=rating,
        opponents=opponents,
        system=ARITHMETIC[fleet.system],
        phrf=fleet.phrf,
        rating_name="TCF′" if in_current else rating_name(fleet.system),
        conditions=conditions,
        start=start,
        distance_nm=distance_nm and trimmed(distance_nm),
        entry=hers if takes_part else None,
        notes=_notes(fleet, planned, feeding, takes_part),
    )


def _as_if_entered(boat: Boat) -> Entry:
    """In no fleet, so that she does not change the highest TCF that a boat without a certificate takes."""
    entry = Entry(boat=boat)
    entry.extra_fleet_pks = set()
    return entry


def _conditions(race: Race, fleet: Fleet) -> Conditions:
    """With the current only if it changes this fleet's ratings."""
    conditions = conditions_of(race)
    if race.current and fleet.system in CORRECTED_FOR_CURRENT and not fleet.ignores_current_on(race.date):
        return conditions
    return replace(conditions, current=None, current_p=None)


def _why_unrated(rating: Rated) -> str:
    if rating.value is not None:
        return ""
    return _("%(cause)s: she has no allowance in this fleet.") % {"cause": rating.lacking}


def _notes(fleet: Fleet, race: Race | None, starts: set[Start], takes_part: bool) -> tuple[str, ...]:
    is_open = race is not None and not race.is_published
    notes = (
        (not takes_part, _("She does not race in this fleet: this is how it would be if she did.")),
        (len(starts) > 1, _("Each boat's time runs from her own start.")),
        (
            any(start.counts_laps for start in starts),
            _("This holds for boats that sail as many laps as she does."),
        ),
        (fleet.system == Fleet.System.PERSONAL, _("Personal handicaps change after every race.")),
        (race is None, _("No race is planned yet, so this is in still water and without a wind band.")),
        (is_open, _("The figures change if the race committee sets another current or wind band.")),
    )
    return tuple(note for applies, note in notes if applies)
