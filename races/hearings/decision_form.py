"""The decision, with a row for each penalty, redress or correction."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.scoring.checks import LONGEST_S
from handicap.scoring.clock import written_finish
from handicap.scoring.codes import PENALTIES, REDRESS, Code
from handicap.sheets.numbers import parse_number
from handicap.sheets.times import parse_added_seconds
from handicap.toolkit.fields import TIME_INPUT, as_validation_error
from handicap.toolkit.wording import figure
from races.common.labels import CODE_MEANINGS, code_meaning
from races.decisions.forms import FinishForm
from races.finishes.forms import QueryingForm
from races.hearings.deciding import Decision, boat_field, standing_measures
from races.hearings.forms import boat_choice
from races.hearings.measures import IN_TIME, PENALISING
from races.hearings.shown import ShownCase
from races.hearings.words import name_in
from races.models.hearings import Case, Measure
from races.models.recorded import Recorded
from races.ratings.roster import Runner

Action = Measure.Action

SPARE_ROWS = 3
DISQUALIFYING = (Code.DSQ, Code.DNE)
# With the most that each takes.
IN_FIGURES = {Action.ADD_POINTS.value: 9999, Action.ADD_PERCENT.value: 100, Code.RDG.value: 9999}
WITH_AMOUNT = (*IN_FIGURES, *IN_TIME)


def _choices(case: Case) -> list[Any]:
    def codes(*chosen: Code) -> list[tuple[str, str]]:
        return [(code.value, f"{code}: {CODE_MEANINGS[code]}") for code in chosen]

    def actions(*chosen: Action) -> list[tuple[str, Any]]:
        return [(action.value, action.label) for action in chosen]

    redress = Code.RDG_AVERAGE, Code.RDG_EARLIER, Code.RDG
    others = codes(*(code for code in CODE_MEANINGS if code not in {*DISQUALIFYING, *PENALTIES, *REDRESS}))
    own = [(o.code, f"{o.code}: {code_meaning(o.scores_as, o)}") for o in case.event.options.own_codes]
    groups = {
        Case.Kind.PROTEST: (_("Penalty"), [*codes(*DISQUALIFYING), *actions(*PENALISING)]),
        Case.Kind.REDRESS: (_("Redress"), [*codes(*redress), *actions(Action.TAKE_OFF_TIME)]),
        Case.Kind.INQUIRY: (
            _("Correction"),
            [*actions(Action.FINISH, Action.REINSTATE), *dict([*others, *own]).items()],
        ),
    }
    return [("", _("No change")), groups.pop(Case.Kind(case.kind)), *groups.values()]


class DecisionForm(QueryingForm):
    outcome = forms.ChoiceField(label=_("Decision"), choices=Case.Outcome.choices, widget=forms.RadioSelect)
    grounds = forms.CharField(
        label=_("Facts found and grounds"),
        max_length=3000,
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("Everyone can read it."),
    )
    reason = FinishForm.base_fields["reason"]
    revisions = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: QueryDict | None, runners: list[Runner], shown: ShownCase) -> None:
        case = self.case = shown.case
        self.by_boat = {runner.entry.boat_id: runner for runner in runners}
        self.standing = standing_measures(case, runners)
        reason = _("Revised decision: %(parties)s") if case.outcome else _("Decision: %(parties)s")
        initial = {
            "outcome": case.outcome or (Case.Outcome.WITHDRAWN if case.withdrawal_asked_at else ""),
            "grounds": case.grounds,
            "reason": reason % {"parties": shown.parties},
            "revisions": self._revisions(),
        }
        super().__init__(data, runners, initial=initial)
        measured = {measure.boat_id for measure in self.standing}
        parties = [pk for pk in (case.against_id, case.boat_id) if pk in self.by_boat and pk not in measured]
        rows = [*self.standing, *(Measure(boat_id=pk) for pk in parties)]
        self.open_rows = max(len(rows), 1)
        # An older page may have had more rows than the decision has now.
        sent_rows = sum(name.startswith("action_") for name in self.data)
        self.row_count = max(len(rows) + SPARE_ROWS, sent_rows)
        boats = [("", "–"), *((pk, self._label(runner)) for pk, runner in self.by_boat.items())]
        choices = _choices(case)
        for index in range(self.row_count):
            self._add_row(index, rows[index] if index < len(rows) else Measure(), boats, choices)

    def _label(self, runner: Runner) -> str:
        return f"{name_in(self.case.race, runner.entry)} ({Recorded.of(runner.finish)})"

    def _add_row(self, index: int, measure: Measure, boats: list[Any], choices: list[Any]) -> None:
        self.fields[f"boat_{index}"] = boat_choice(
            _("Boat"), required=False, choices=boats, initial=measure.boat_id
        )
        self.fields[f"action_{index}"] = forms.ChoiceField(
            label=_("She gets"), required=False, choices=choices, initial=measure.code or measure.action
        )
        self.fields[f"amount_{index}"] = forms.CharField(
            label=_("Points, per cent or time"),
            required=False,
            max_length=40,
            initial=self._written(measure),
            widget=forms.TextInput(TIME_INPUT),
        )

    def _written(self, measure: Measure) -> str:
        if measure.finished_at is None:
            return figure(measure.amount, 0)
        started_at = self.by_boat[measure.boat_id].start.at or measure.finished_at
        return written_finish(started_at, measure.finished_at, timezone.get_current_timezone())

    def rows(self) -> list[list[forms.BoundField]]:
        parts = "boat", "action", "amount"
        return [[self[f"{part}_{index}"] for part in parts] for index in range(self.row_count)]

    def first_rows(self) -> list[list[forms.BoundField]]:
        return self.rows()[: self.open_rows]

    def spare_rows(self) -> list[list[forms.BoundField]]:
        return self.rows()[self.open_rows :]

    def uses_spare_rows(self) -> bool:
        return any(field.value() for row in self.spare_rows() for field in row)

    def clean(self) -> None:
        self.measures: dict[int, Measure] = {}
        for index in range(self.row_count):
            try:
                if measure := self._measure(index):
                    self.measures[index] = measure
            except InputError as error:
                part = error.field if error.field in ("boat", "action") else "amount"
                self.add_error(f"{part}_{index}", as_validation_error(error))
        # A confirmation holds only for the times that were queried.
        self.cleaned_data["finish"] = [measure.finished_at for measure in self.measures.values()]
        self._refuse_unseen()

    def _measure(self, index: int) -> Measure | None:
        boat_pk, chosen, text = (self.cleaned_data.get(f"{p}_{index}") for p in ("boat", "action", "amount"))
        # What is left of the measure that stood in this row needs no clearing.
        if text == self.fields[f"amount_{index}"].initial and chosen not in (*WITH_AMOUNT, Action.FINISH):
            text = ""
        if not chosen:
            if text:
                raise InputError("Choose what she gets.", field="action")
            return None
        if boat_pk is None:
            raise InputError("Choose the boat.", field="boat")
        action, code = (chosen, "") if chosen in Action.values else (Action.CODE, chosen)
        measure = Measure(boat_id=boat_pk, action=action, code=code)
        if chosen == Action.FINISH:
            if not text:
                raise InputError("Give her finish time, as 15:20:05.")
            runner = self.by_boat[boat_pk]
            measure.finished_at = self.read_time(text, runner)
            self.query_time(runner, measure.finished_at, runner.finish.laps)
        else:
            measure.amount = _amount(chosen, text or "")
        return measure

    def _revisions(self) -> str:
        recorded = (f"{pk}:{r.finish.revision}" for pk, r in self.by_boat.items() if r.finish.revision)
        return " ".join([f"case:{self.case.revision}", *recorded])

    def _refuse_unseen(self) -> None:
        """The refusal shows what stands now, so saving again is a decision."""
        seen = self.cleaned_data.get("revisions", "").split()
        now = dict(each.split(":") for each in self._revisions().split())
        changed = {key for key, revision in now.items() if f"{key}:{revision}" not in seen}
        if "case" in changed:
            self.add_error(
                None, _("Not saved yet. This case has changed meanwhile: see above. Then save again.")
            )
        touched = {measure.boat_id for measure in (*self.measures.values(), *self.standing)}
        unseen = [runner for pk, runner in self.by_boat.items() if pk in touched and str(pk) in changed]
        for runner in unseen:
            sentence = _("Not saved yet. Meanwhile %(boat)s has got %(result)s. If that fits, save again.")
            self.add_error(None, sentence % {"boat": runner.entry.boat, "result": Recorded.of(runner.finish)})
        self.send_back("revisions", self._revisions())

    @property
    def decision(self) -> Decision:
        chosen = self.cleaned_data
        return Decision(chosen["outcome"], chosen["grounds"], list(self.measures.values()))

    def penalised_outsiders(self) -> list[Runner]:
        """A hearing may penalise only its parties, so another boat is likely a slip in the list."""
        penalised = {
            m.boat_id for m in self.measures.values() if m.code in DISQUALIFYING or m.action in PENALISING
        }
        outsiders = penalised - {self.case.boat_id, self.case.against_id}
        return [runner for pk, runner in self.by_boat.items() if pk in outsiders]

    @contextmanager
    def refusals_in_rows(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            rows = {boat_field(each.boat_id): f"action_{index}" for index, each in self.measures.items()}
            error.field = rows.get(error.field, error.field)
            raise


def _amount(chosen: str, text: str) -> Decimal | None:
    if chosen not in WITH_AMOUNT:
        if text:
            raise InputError("This takes no points or time. Leave it empty.")
        return None
    if not text:
        if chosen == Action.ADD_PERCENT:  # the usual
            return None
        raise InputError("Say how many.")
    if chosen in IN_TIME:
        seconds = parse_added_seconds(text)
        if not 0 < seconds <= LONGEST_S:
            raise InputError("Give a time above zero, in seconds or as 2:00, without a minus sign.")
        return Decimal(seconds)
    amount = parse_number(text)
    if not 0 <= amount <= IN_FIGURES[chosen] or amount != round(amount, 2):
        raise InputError(
            "Give a number from 0 to %(most)s, with at most two decimals.", most=IN_FIGURES[chosen]
        )
    return amount
