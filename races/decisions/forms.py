"""All that is recorded and decided of one boat in one race."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime
from typing import Any, TypeVar

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.scoring.checks import MOST_PENALTIES, check_penalty
from handicap.scoring.clock import written_finish
from handicap.scoring.codes import AVERAGED, Code
from handicap.scoring.model import Carried, Penalty, Ruling
from handicap.sheets.numbers import parse_number
from handicap.sheets.times import parse_added_seconds, parse_elapsed
from handicap.toolkit.fields import TIME_INPUT, NumberField, Sectioned, as_validation_error
from handicap.toolkit.wording import duration, figure
from races.common.labels import CODE_MEANINGS, code_meaning, race_title
from races.finishes.forms import QueryingForm, laps_field
from races.models.recorded import Recorded
from races.ratings.roster import Runner

Parsed = TypeVar("Parsed")

SPARE_PENALTIES = 2
UNITS = {"percent": _("per cent of DNF"), "points": _("points"), "seconds": _("seconds")}


def _code_choices(codes: Iterable[Code]) -> list[tuple[str, str]]:
    return [("", "–"), *((code.value, f"{code}: {CODE_MEANINGS[code]}") for code in codes)]


class FinishForm(Sectioned, QueryingForm):
    finish = forms.CharField(
        label=_("Finish time"),
        max_length=40,
        required=False,
        widget=forms.TextInput(TIME_INPUT),
        help_text=_('As 152005 or 15:20:05. Add "+1" for the next day. A boat with a code keeps her time.'),
    )
    code = forms.ChoiceField(label=_("Code"), required=False)
    points = NumberField(
        label=_("Points"),
        required=False,
        max_digits=6,
        decimal_places=2,
        help_text=_(
            "Her score for RDG, or what DPI adds. For SCP and ZFP, empty means the usual percentage."
        ),
    )
    note = forms.CharField(
        label=_("Note"), max_length=200, required=False, help_text=_("Shown with her result.")
    )
    time_adjustment_s = forms.CharField(
        label=_("Time added or taken off"),
        max_length=20,
        required=False,
        widget=forms.TextInput(TIME_INPUT),
        help_text=_(
            "In seconds, or as 2:00. With a minus sign for redress. Her finish time stays as it was."
        ),
    )
    average_of = forms.TypedMultipleChoiceField(
        label=_("Take her average of these races only"),
        required=False,
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
    )
    average_without_dnc = forms.BooleanField(label=_("Leave DNC scores out of her average"), required=False)
    came_to_start = forms.NullBooleanField(
        label=_("Came to the starting area"),
        widget=forms.Select(choices=[("", _("As her code implies")), (True, _("Yes")), (False, _("No"))]),
        help_text=_("Counts where a code scores the number of boats that came."),
    )
    elapsed = forms.CharField(
        label=_("Her elapsed time"),
        max_length=40,
        required=False,
        widget=forms.TextInput(TIME_INPUT),
        help_text=_("As 1:05:30. Only if she is not timed from her fleet's start."),
    )
    position = forms.IntegerField(
        label=_("Her place"),
        required=False,
        min_value=1,
        max_value=9999,
        help_text=_("Only if no times were taken."),
    )
    z_flags = forms.IntegerField(
        label=_("Z flags in earlier starts"), required=False, min_value=0, max_value=MOST_PENALTIES
    )
    black_flag = forms.BooleanField(
        label=_("Black flag in an earlier start"),
        required=False,
        help_text=_("She scores BFD, or DNE if she sails this one."),
    )
    reason = forms.CharField(
        label=_("Reason for the correction"),
        max_length=300,
        required=False,
        help_text=_("Everyone can read it."),
    )
    revision = forms.IntegerField(widget=forms.HiddenInput)

    sections = (
        (_("On the water"), ("finish", "laps")),
        (_("Decided"), ("code", "points", "note")),
        (_("From an earlier start"), ("z_flags", "black_flag")),
    )

    def __init__(self, data: QueryDict | None, runners: list[Runner], runner: Runner) -> None:
        finish, race, self.runner = runner.finish, runner.start.race, runner
        ruling, self.written = finish.ruling, ""
        if finish.finished_at:
            zone = timezone.get_current_timezone()
            self.written = written_finish(runner.start.at or finish.finished_at, finish.finished_at, zone)
        initial = {
            name: getattr(finish, name) for name in ("code", "points", "note", "position", "laps", "revision")
        }
        initial |= {
            name: getattr(ruling, name) for name in ("average_of", "average_without_dnc", "came_to_start")
        }
        initial |= {
            "finish": self.written,
            "elapsed": duration(finish.elapsed_s),
            "time_adjustment_s": ruling.time_adjustment_s or "",
            "z_flags": finish.carried.z_flags,
            "black_flag": finish.carried.black_flag,
        }
        super().__init__(data, runners, initial=initial)
        own_codes = race.event.options.own_codes
        self.averaged = {*AVERAGED, *(own.code for own in own_codes if own.scores_as in AVERAGED)}
        choices = dict(_code_choices(CODE_MEANINGS))
        choices |= {own.code: f"{own.code}: {code_meaning(own.scores_as, own)}" for own in own_codes}
        self.fields["code"].choices = choices  # type: ignore[attr-defined]
        if runner.start.counts_laps:
            self.fields["laps"] = laps_field()
        others = race.event.races.exclude(pk=race.pk)
        self.fields["average_of"].choices = [(other.number, race_title(other)) for other in others]  # type: ignore[attr-defined]
        self.penalty_count = min(len(ruling.penalties) + SPARE_PENALTIES, MOST_PENALTIES)
        for index in range(self.penalty_count):
            self._add_penalty_fields(
                index, ruling.penalties[index] if index < len(ruling.penalties) else None
            )
        penalties = [name for name in self.fields if name.startswith(("penalty_", "amount_", "unit_"))]
        self.together = ("finish", "elapsed", "position", "code"), ("code", "points", *penalties)
        if runner.start.attempt == 1 and finish.carried == Carried():
            del self.fields["z_flags"], self.fields["black_flag"]

    def _add_penalty_fields(self, index: int, penalty: Penalty | None) -> None:
        amounts = {unit: getattr(penalty, unit, None) for unit in UNITS}
        unit = next((unit for unit, amount in amounts.items() if amount is not None), "percent")
        self.fields[f"penalty_{index}"] = forms.ChoiceField(
            label=_("Penalty"),
            required=False,
            choices=_code_choices((Code.SCP, Code.ZFP, Code.DPI)),
            initial=penalty and penalty.code,
        )
        self.fields[f"amount_{index}"] = forms.CharField(
            label=_("How much"),
            required=False,
            max_length=20,
            initial=figure(amounts[unit], 0),
            widget=forms.TextInput(TIME_INPUT | {"placeholder": _("the usual")}),
        )
        self.fields[f"unit_{index}"] = forms.ChoiceField(
            label=_("In"), required=False, choices=UNITS, initial=unit
        )

    def penalty_rows(self) -> list[list[forms.BoundField]]:
        parts = "penalty", "amount", "unit"
        return [[self[f"{part}_{index}"] for part in parts] for index in range(self.penalty_count)]

    def open_folds(self) -> dict[str, bool]:
        """Those that hold a value or an error."""
        folds = {
            "penalties": [
                "time_adjustment_s",
                *(field.name for row in self.penalty_rows() for field in row[:2]),
            ],
            "average": ["average_of", "average_without_dnc"],
            "other": ["came_to_start", "elapsed", "position"],
        }
        is_open = {
            fold: any(self[name].value() or name in self.errors for name in names)
            for fold, names in folds.items()
        }
        return is_open | {"other": is_open["other"] or self["came_to_start"].value() is False}

    def clean_finish(self) -> datetime | None:
        text = self.cleaned_data["finish"]
        if text == self.written:
            return self.runner.finish.finished_at
        return self._parsed("finish", lambda text: self.read_time(text, self.runner))

    def clean_elapsed(self) -> int | None:
        return self._parsed("elapsed", parse_elapsed)

    def clean_time_adjustment_s(self) -> int:
        return self._parsed("time_adjustment_s", parse_added_seconds) or 0

    def _parsed(self, name: str, parse: Callable[[str], Parsed]) -> Parsed | None:
        try:
            return parse(self.cleaned_data[name]) if self.cleaned_data[name] else None
        except InputError as error:
            raise as_validation_error(error) from None

    def clean(self) -> None:
        self.query_time(self.runner, self.cleaned_data.get("finish"), self._laps())
        self.penalties = []
        for index in range(self.penalty_count):
            try:
                self.penalties += self._penalty(index)
            except InputError as error:
                self.add_error(f"amount_{index}", as_validation_error(error))

    def _laps(self) -> int | None:
        """The laps that she had go when her time does."""
        chosen, had = self.cleaned_data, self.runner.finish.laps
        laps = chosen.get("laps", had)
        return None if laps == had and not (chosen.get("finish") or chosen.get("elapsed")) else laps

    def _penalty(self, index: int) -> list[Penalty]:
        code, text, unit = (
            self.cleaned_data.get(f"{part}_{index}") for part in ("penalty", "amount", "unit")
        )
        if not code:
            if text and not self.fields[f"penalty_{index}"].initial:  # else she took that penalty away
                raise InputError("Choose the kind of penalty too.")
            return []
        if not text and unit != "percent":
            raise InputError("Say how many.")
        parse: Callable[[str], Any] = parse_added_seconds if unit == "seconds" else parse_number
        penalty = Penalty(Code(code), **({unit or "percent": parse(text)} if text else {}))
        check_penalty(penalty)
        return [penalty]

    @property
    def result(self) -> Recorded:
        chosen = self.cleaned_data
        ruling = Ruling(tuple(self.penalties), chosen["time_adjustment_s"], chosen["came_to_start"])
        # Ticks that she had for an average go with that code.
        if chosen["code"] in self.averaged or self.runner.finish.code not in self.averaged:
            ruling = replace(
                ruling,
                average_of=tuple(chosen["average_of"]),
                average_without_dnc=chosen["average_without_dnc"],
            )
        return Recorded(
            chosen["finish"],
            chosen["code"],
            chosen["points"],
            chosen["elapsed"],
            chosen["position"],
            ruling,
            self._laps(),
        )

    @property
    def carried(self) -> Carried:
        before, chosen = self.runner.finish.carried, self.cleaned_data
        if "black_flag" not in self.fields:
            return before
        return Carried(
            chosen["z_flags"] or 0, chosen["black_flag"], before.sailed_regardless and chosen["black_flag"]
        )
