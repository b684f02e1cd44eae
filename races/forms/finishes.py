"""Typing finishes at a desk. What looks like a slip is queried once; sending it again confirms it."""

from dataclasses import replace
from datetime import datetime
from hashlib import sha256
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.club.fields import NumberField, as_validation_error
from handicap.club.wording import clock, duration, translated
from handicap.messages import InputError
from handicap.scoring.clock import finish_moment, written_finish
from handicap.scoring.codes import RULE_OUT_A_FINISH, Code, find_code
from handicap.sheets.times import parse_clock, parse_elapsed
from races.forms.races import TIME_INPUT
from races.operations.finishes import Recorded
from races.results.labels import CODE_MEANINGS
from races.roster import Runner, doubts, find_runners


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
        before = Recorded.of(self.runner.finish)
        try:
            if code := find_code(self.cleaned_data["finish"]):
                self.result = replace(
                    before, code=code, points=before.points if code == before.code else None
                )
            else:
                finished_at = self.read_time(self.cleaned_data["finish"], self.runner)
                kept = (
                    Recorded()
                    if before.code in RULE_OUT_A_FINISH
                    else Recorded(None, before.code, before.points)
                )
                self.result = replace(kept, finished_at=finished_at)
        except InputError as error:
            self.add_error("finish", as_validation_error(error))
            return
        if before not in (Recorded(), self.result):
            values = {"boat": self.runner.entry.boat, "before": before, "after": self.result}
            self.queries.append(_("%(boat)s already has %(before)s. This makes it %(after)s.") % values)


class FinishForm(QueryingForm):
    """All that is recorded of one boat."""

    finish = forms.CharField(
        label=_("Finish time"),
        max_length=40,
        required=False,
        widget=forms.TextInput(TIME_INPUT),
        help_text=_('As 152005 or 15:20:05. Add "+1" for the next day. A boat with a code keeps her time.'),
    )
    code = forms.TypedChoiceField(
        label=_("Code"),
        required=False,
        coerce=Code,
        choices=lambda: [
            ("", "–"),
            *((code.value, f"{code}: {text}") for code, text in CODE_MEANINGS.items()),
        ],
    )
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
    elapsed = forms.CharField(
        label=_("Or her elapsed time"),
        max_length=40,
        required=False,
        widget=forms.TextInput(TIME_INPUT),
        help_text=_("As 1:05:30. Only if she is not timed from her fleet's start."),
    )
    position = forms.IntegerField(
        label=_("Or her place"),
        required=False,
        min_value=1,
        max_value=9999,
        help_text=_("Only if no times were taken."),
    )
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: QueryDict | None, runners: list[Runner], runner: Runner) -> None:
        finish, self.runner = runner.finish, runner
        self.written = ""
        if finish.finished_at:
            zone = timezone.get_current_timezone()
            self.written = written_finish(runner.start.at or finish.finished_at, finish.finished_at, zone)
        initial = {name: getattr(finish, name) for name in ("code", "points", "note", "position", "revision")}
        super().__init__(
            data, runners, initial=initial | {"finish": self.written, "elapsed": duration(finish.elapsed_s)}
        )

    def clean_finish(self) -> datetime | None:
        text = self.cleaned_data["finish"]
        if text == self.written:
            return self.runner.finish.finished_at
        try:
            return self.read_time(text, self.runner) if text else None
        except InputError as error:
            raise as_validation_error(error) from None

    def clean_elapsed(self) -> int | None:
        try:
            return parse_elapsed(self.cleaned_data["elapsed"]) if self.cleaned_data["elapsed"] else None
        except InputError as error:
            raise as_validation_error(error) from None

    @property
    def result(self) -> Recorded:
        chosen = self.cleaned_data
        return Recorded(
            chosen["finish"], chosen["code"], chosen["points"], chosen["elapsed"], chosen["position"]
        )
