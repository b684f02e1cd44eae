"""What another factor costs a boat, in seconds an hour."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.exact import round_half_up
from handicap.rule.formulas.model import BANDS, Working
from handicap.rule.tcf import Rating
from handicap.scoring.allowances import HOUR_S
from handicap.toolkit.wording import duration, figure
from measurement.common.working import BAND_NAMES


@dataclass(frozen=True)
class Effect:
    """A course that took her an hour gives the same corrected time if she now sails it in `level_s`."""

    old: Decimal
    new: Decimal
    wind: str = ""

    @property
    def level_s(self) -> int:
        return int(round_half_up(HOUR_S * self.old, over=self.new))

    @property
    def short(self) -> str:
        if self.old == self.new:
            return _("no difference")
        seconds = {"seconds": abs(HOUR_S - self.level_s) or "< 1"}
        if self.new > self.old:
            return _("costs %(seconds)s s an hour") % seconds
        return _("gains %(seconds)s s an hour") % seconds

    @property
    def sentence(self) -> str:
        seconds = abs(HOUR_S - self.level_s)
        if self.old == self.new:
            return _("Her TCF stays %(tcf)s.") % {"tcf": figure(self.new)}
        if not seconds:
            return _("That makes less than a second an hour.")
        if self.new > self.old:
            return ngettext(
                "That costs her %(count)s second an hour.",
                "That costs her %(count)s seconds an hour.",
                seconds,
            ) % {"count": seconds}
        return ngettext(
            "That gains her %(count)s second an hour.", "That gains her %(count)s seconds an hour.", seconds
        ) % {"count": seconds}

    @property
    def explanation(self) -> str:
        values = {"old": figure(self.old), "new": figure(self.new), "time": duration(self.level_s)}
        if self.new > self.old:
            return (
                _(
                    "Her TCF goes up from %(old)s to %(new)s. For the same corrected time, "
                    "she must sail in %(time)s what took her an hour."
                )
                % values
            )
        return (
            _(
                "Her TCF goes down from %(old)s to %(new)s. For the same corrected time, "
                "she may take %(time)s over what took her an hour."
            )
            % values
        )

    @property
    def sum(self) -> str:
        return f"{HOUR_S} s × {figure(self.old)} / {figure(self.new)} ≈ {self.level_s} s"


@dataclass(frozen=True)
class Comparison:
    old: Rating | Working
    new: Rating | Working

    @property
    def all_round(self) -> Effect:
        return Effect(self.old.tcf, self.new.tcf)

    @property
    def by_wind(self) -> list[Effect]:
        """Empty unless the rule has wind bands."""
        bands = BANDS if self.old.bands or self.new.bands else ()
        return [
            Effect(self.old.in_band(band), self.new.in_band(band), str(BAND_NAMES[band])) for band in bands
        ]

    @property
    def differs(self) -> bool:
        return any(each.old != each.new for each in (self.all_round, *self.by_wind))

    @property
    def short(self) -> str:
        is_only_in_a_band = self.differs and self.old.tcf == self.new.tcf
        return _("depends on the wind") if is_only_in_a_band else self.all_round.short


def counted_hour(tcf: Decimal) -> Decimal:
    """The corrected time of an hour's sailing, in seconds."""
    return round_half_up(HOUR_S * tcf)
