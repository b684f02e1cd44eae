"""Typing finishes at a desk. What looks like a slip is queried once; sending it again confirms it."""

from datetime import datetime
from hashlib import sha256
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.scoring.clock import finish_moment
from handicap.scoring.codes import Code, find_code
from handicap.sheets.times import parse_clock
from handicap.toolkit.fields import TIME_INPUT, as_validation_error
from handicap.toolkit.wording import clock, translated
from races.models import Start
from races.models.recorded import Recorded
from races.ratings.roster import Runner, doubts, find_runners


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
        if finished_at != runner.finish.finished_at:
            if not written.has_seconds:
                self.queries.append(
                    _("This time has no seconds, so it counts as %(time)s.") % {"time": clock(finished_at)}
                )
            if doubt := doubts(self.runners, (runner, finished_at)).get(runner.entry.pk):
                self.queries.append(translated(doubt))
        return finished_at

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
    code: Code | None = None
    result = Recorded()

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
        if self.runner is None or "finish" not in self.cleaned_data:
            return
        before, self.code = Recorded.of(self.runner.finish), find_code(self.cleaned_data["finish"])
        try:
            if self.code:
                self.result = before.with_code(self.code)
            else:
                self.result = before.with_time(self.read_time(self.cleaned_data["finish"], self.runner))
        except InputError as error:
            self.add_error("finish", as_validation_error(error))
            return
        self.query_status(self.runner)
        # A Z flag is waiting for her time.
        if before not in (Recorded(), Recorded(code=Code.ZFP), self.result):
            values = {"boat": self.runner.entry.boat, "before": before, "after": self.result}
            self.queries.append(_("%(boat)s already has %(before)s. This makes it %(after)s.") % values)
