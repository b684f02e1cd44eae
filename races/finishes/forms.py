"""Typing finishes at a desk. What looks like a slip is queried once; sending it again confirms it."""

from dataclasses import replace
from datetime import datetime
from hashlib import sha256
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.scoring.checks import MOST_LAPS
from handicap.scoring.clock import finish_moment
from handicap.scoring.codes import Code, find_code
from handicap.scoring.own_codes import find_own_code
from handicap.sheets.times import parse_clock
from handicap.toolkit.fields import TIME_INPUT, as_validation_error
from handicap.toolkit.wording import clock, translated
from races.finishes.laps import lap_times, laps_sailed
from races.models import Finish, Start
from races.models.recorded import Recorded
from races.ratings.roster import Runner, doubts, find_runners


def laps_field() -> forms.IntegerField:
    return forms.IntegerField(
        label=_("Laps"), required=False, min_value=1, max_value=MOST_LAPS, widget=forms.TextInput(TIME_INPUT)
    )


class QueryingForm(forms.Form):
    confirmed = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: QueryDict | None, runners: list[Runner], **options: Any) -> None:
        super().__init__(data.copy() if data is not None else None, **options)
        self.runners = runners
        self.queries: list[str] = []

    def read_time(self, text: str, runner: Runner) -> datetime:
        if runner.start.at is None:
            raise InputError(
                "%(fleet)s has no start time yet. Give that first.", fleet=runner.start.fleet.name
            )
        written = parse_clock(text)
        finished_at = finish_moment(runner.start.at, written, timezone.get_current_timezone())
        if finished_at != runner.finish.finished_at and not written.has_seconds:
            self.queries.append(
                _("This time has no seconds, so it counts as %(time)s.") % {"time": clock(finished_at)}
            )
        return finished_at

    def query_time(self, runner: Runner, finished_at: datetime | None, laps: int | None) -> None:
        if finished_at and (finished_at, laps) != (runner.finish.finished_at, runner.finish.laps):
            trial = runner, Finish(finished_at=finished_at, laps=laps)
            if doubt := doubts(self.runners, trial).get(runner.entry.pk):
                self.queries.append(translated(doubt))

    def query_status(self, runner: Runner) -> None:
        values = {"boat": runner.entry.boat, "fleet": runner.start.fleet}
        if runner.start.state == Start.State.ABANDONED:
            sentence = _(
                "The race of %(fleet)s is abandoned, so this will not count. "
                "For a resail, give its start first."
            )
            self.queries.append(sentence % values)
        if runner.finish.carried.black_flag and not runner.finish.has_result:
            self.queries.append(
                _("%(boat)s was black-flagged. If she sailed this start, she scores DNE.") % values
            )
        if runner.has_left and not runner.finish.has_result:
            self.queries.append(_("%(boat)s has withdrawn. This result will count all the same.") % values)

    def needs_confirming(self) -> bool:
        """A confirmation holds only for the very answer and questions that were shown."""
        answer = [self.cleaned_data.get(name) for name in ("boat", "finish")]
        token = sha256(repr([answer, self.queries]).encode()).hexdigest()[:16]
        if not self.queries or self.cleaned_data["confirmed"] == token:
            return False
        self.send_back("confirmed", token)
        return True

    def send_back(self, name: str, value: object) -> None:
        assert isinstance(self.data, QueryDict)
        self.data[name] = str(value)


class QuickFinishForm(QueryingForm):
    """One line of a paper sheet."""

    boat = forms.CharField(label=_("Sail number"), max_length=80, widget=forms.TextInput(TIME_INPUT))
    finish = forms.CharField(
        label=_("Finish time or code"),
        max_length=40,
        widget=forms.TextInput(TIME_INPUT | {"placeholder": _("hhmmss")}),
    )
    chosen = forms.CharField(required=False)

    runner: Runner | None = None
    code: str | None = None
    result = Recorded()

    def __init__(self, data: QueryDict | None, runners: list[Runner], **options: Any) -> None:
        super().__init__(data, runners, **options)
        if any(runner.start.counts_laps for runner in runners):
            self.fields["laps"] = laps_field()

    def clean_boat(self) -> str:
        typed: str = self.cleaned_data["boat"]
        self.options = find_runners(self.runners, typed)
        if not self.options:
            raise forms.ValidationError(_('No boat "%(text)s" is entered in this event.') % {"text": typed})
        chosen = [
            r for r in self.options if len(self.options) == 1 or str(r.entry.pk) == self.data.get("chosen")
        ]
        if not chosen:
            raise forms.ValidationError(_("More than one boat fits. Choose one, or add the letters."))
        self.runner = chosen[0]
        return str(self.runner.entry.pk)

    def clean(self) -> None:
        if self.runner is None or self.errors:
            return
        typed = self.cleaned_data["finish"]
        own = find_own_code(typed, self.runner.start.race.event.options.own_codes)
        before, self.code = Recorded.of(self.runner.finish), own.code if own else find_code(typed)
        try:
            if self.code:
                self.result = before.with_code(self.code)
            else:
                self.result = before.with_time(self.read_time(typed, self.runner))
                self.result = replace(self.result, laps=self._laps(self.runner))
                self.query_time(self.runner, self.result.finished_at, self.result.laps)
        except InputError as error:
            self.add_error("laps" if error.field == "laps" else "finish", as_validation_error(error))
            return
        self.query_status(self.runner)
        # A Z flag is waiting for her time.
        if before not in (Recorded(), Recorded(code=Code.ZFP), self.result):
            values = {"boat": self.runner.entry.boat, "before": before, "after": self.result}
            self.queries.append(_("%(boat)s already has %(before)s. This makes it %(after)s.") % values)

    def _laps(self, runner: Runner) -> int | None:
        """As typed, or else as she had them, or else as the finish line counted them."""
        start, typed = runner.start, self.cleaned_data.get("laps")
        if typed and not start.counts_laps:
            raise InputError("%(fleet)s does not sail on average laps.", field="laps", fleet=start.fleet.name)
        if typed or runner.finish.laps or not start.counts_laps:
            return typed or runner.finish.laps
        if times := lap_times(start.race, runner.entry)[runner.entry.pk]:
            return laps_sailed(times, start.at, self.result.finished_at)
        raise InputError("Give the number of laps that she sailed.", field="laps")
