"""What a version of a rule would do to each boat's factor."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from heapq import nsmallest

from django.db.models import Prefetch

from handicap.exact import round_half_up
from handicap.messages import InputError, Message
from handicap.rule.formulas.model import BANDS, Working
from handicap.rule.tcf import Rating
from handicap.rule.version import BOUNDS, Rule
from measurement.boats.register import last_measurements
from measurement.common.rating import as_inputs, rated
from measurement.models import Certificate, Measurement, RuleVersion

LARGE_PER_CENT = 3  # nearly two minutes an hour
SLIPPED_DECIMAL = 5  # times as large or as small


@dataclass(frozen=True)
class Change:
    old: Rating | Working | None
    new: Rating | Working | None
    obstacle: Message | None = None  # why there is no new factor

    @property
    def per_cent(self) -> Decimal:
        """In the wind band in which it is largest."""
        if not (self.old and self.new):
            return Decimal(0)
        pairs = ((self.old.in_band(band), self.new.in_band(band)) for band in ("", *BANDS))
        return round_half_up(max((100 * (new - old) / old for old, new in pairs), key=abs), 1)

    @property
    def is_large(self) -> bool:
        return abs(self.per_cent) >= LARGE_PER_CENT


def change_of(measurement: Measurement, old: Rating | Working | None, version: RuleVersion) -> Change:
    try:
        return Change(old, rated(measurement, version.definition))
    except InputError as error:
        return Change(old, None, error.message)


def version_before(draft: RuleVersion) -> RuleVersion:
    """For the first version of an own rule, that is Vreedenburgh's."""
    has_earlier = draft.own_rule and draft.own_rule.adopted_versions
    return RuleVersion.in_force(draft.effective_from, draft.own_rule_id if has_earlier else None)


def fleet_changes(draft: RuleVersion) -> Iterator[tuple[Measurement, Change]]:
    """By each active boat's last measurement. The old factor is that of its certificate, if it has one."""
    before = version_before(draft)
    if before.own_rule_id != draft.own_rule_id:
        yield from taken_over(draft, before)
        return
    papers = Prefetch("certificates", Certificate.objects.filter(withdrawal_reason=""))
    for each in last_measurements().filter(own_rule=draft.own_rule_id).prefetch_related(papers).iterator(500):
        issued = next(iter(each.certificates.all()), None)
        yield each, change_of(each, issued.rating if issued else change_of(each, None, before).new, draft)


@dataclass
class Summary:
    """Of a fleet's changes. Those that it cannot rate come first, then the largest."""

    first: list[tuple[Measurement, Change]]
    boats: int
    large: int
    unrated: int

    @classmethod
    def of(cls, changes: Iterable[tuple[Measurement, Change]], most: int) -> "Summary":
        counts = Counter[str]()

        def counted() -> Iterator[tuple[Measurement, Change]]:  # a large fleet is never in memory whole
            for measurement, change in changes:
                counts.update(boats=1, large=int(change.is_large), unrated=int(change.new is None))
                yield measurement, change

        first = nsmallest(most, counted(), key=lambda pair: (pair[1].new is not None, -abs(pair[1].per_cent)))
        return cls(first, counts["boats"], counts["large"], counts["unrated"])


def taken_over(version: RuleVersion, of_1963: RuleVersion) -> Iterator[tuple[Measurement, Change]]:
    """Unsaved measurements under an own rule, for boats whose sizes under Vreedenburgh's are all it needs."""
    measured = set(Measurement.objects.filter(own_rule=version.own_rule_id).values_list("boat", "sail_plan"))
    needed = set(version.formulas.needed)
    for source in last_measurements().filter(own_rule=None).iterator(500):
        with suppress(InputError):
            rating = rated(source, of_1963.rule)
            assert isinstance(rating, Rating)
            sizes = as_inputs(rating, version.formulas, of_1963.rule)
            if sizes and needed <= sizes.keys() and (source.boat_id, source.sail_plan) not in measured:
                kept = {
                    name: getattr(source, name)
                    for name in ("boat", "sail_plan", "measured_on", "measured_by")
                }
                copy = Measurement(own_rule=version.own_rule, inputs=sizes, **kept)
                yield copy, change_of(copy, rating, version)


def slipped_constants(old: Rule, new: Rule) -> list[tuple[str, Decimal, Decimal]]:
    """Those that look like a misplaced decimal sign, which no boat of today's fleet need show."""
    pairs = {name: (value, getattr(new, name)) for name, value in vars(old).items() if name in BOUNDS}
    earlier = {group.name: group.correction for group in old.groups}
    pairs |= {f"t, {g.name}": (earlier[g.name], g.correction) for g in new.groups if g.name in earlier}
    return [
        (name, was, now)
        for name, (was, now) in pairs.items()
        if was and now and max(abs(now / was), abs(was / now)) >= SLIPPED_DECIMAL
    ]
