"""Recording a decision together with what it does to the results."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass

import msgspec
from django.utils import timezone

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.scoring.codes import KEEP_PLACE, PENALTIES
from races.finishes.operations import record_finish
from races.hearings.mails import mail_decision
from races.hearings.measures import IN_TIME, PENALISING, applied, has_finished, holds, terms, unwound
from races.hearings.operations import put_on_board
from races.models.hearings import Case, Measure
from races.models.recorded import Recorded
from races.ratings.roster import Runner, roster


@dataclass(frozen=True)
class Decision:
    outcome: str
    grounds: str = ""
    measures: Sequence[Measure] = ()  # not stored yet


@dataclass(frozen=True)
class Change:
    """What a decision does to one boat."""

    runner: Runner
    bare: Recorded  # her result without any decision
    kept: list[Measure]  # of any case
    dropped: list[Measure]
    new: list[Measure]


def boat_field(boat_pk: int) -> str:
    """What a refusal names as its field, for a form to put it in that boat's row."""
    return f"measure_of_{boat_pk}"


def standing_measures(case: Case, runners: Sequence[Runner]) -> list[Measure]:
    """Those of its decision that have not lapsed."""
    changes = changes_of(case, Decision(case.outcome), runners)
    return sorted((measure for change in changes for measure in change.dropped), key=lambda each: each.pk)


def changes_of(case: Case, decision: Decision, runners: Sequence[Runner]) -> list[Change]:
    """What other cases decided stays, and so does what this one says again."""
    stored, changes = list(Measure.objects.filter(case__race=case.race_id)), []
    for runner in runners:
        boat_pk = runner.entry.boat_id
        hers = [measure for measure in stored if measure.boat_id == boat_pk]
        bare, stacked = unwound(Recorded.of(runner.finish), runner.start, hers)
        new, dropped = [copy(each) for each in decision.measures if each.boat_id == boat_pk], []
        for measure in (each for each in stacked if each.case_id == case.pk):
            if (
                again := next((n for n, each in enumerate(new) if terms(each) == terms(measure)), None)
            ) is None:
                dropped.append(measure)
            else:
                del new[again]
        if new or dropped:
            changes.append(Change(runner, bare, [m for m in stacked if m not in dropped], dropped, new))
    return changes


@operation(Permission.RUN_RACES)
def record_decision(actor: User, case: Case, decision: Decision) -> Case:
    """Replaces any earlier decision. In a final race, call it through `publish_correction`."""
    case = audit.reread(case)
    runners = roster(case.race)
    _check(decision, runners)
    changes, standing = changes_of(case, decision, runners), standing_measures(case, runners)
    lapsed = [measure for measure in case.measures.all() if measure not in standing]
    if (case.outcome, case.grounds) == (decision.outcome, decision.grounds) and not (changes or lapsed):
        return case
    for measure in (*lapsed, *(measure for change in changes for measure in change.dropped)):
        audit.remove(actor, measure)
    for change in changes:
        try:
            _carry_out(actor, case, change)
        except InputError as error:
            entry = change.runner.entry
            raise InputError(
                "%(boat)s: %(cause)s",
                field=boat_field(entry.boat_id),
                boat=str(entry.boat),
                cause=error.message,
            ) from None
    case.is_revised, case.outcome, case.grounds = bool(case.outcome), decision.outcome, decision.grounds
    case.decided_at, case.revision = timezone.now(), case.revision + 1
    if case.outcome != Case.Outcome.WITHDRAWN:  # else the rival need never hear of it
        put_on_board(case)
    mail_decision(audit.save(actor, case))
    return case


def _check(decision: Decision, runners: Sequence[Runner]) -> None:
    is_upheld = decision.outcome == Case.Outcome.UPHELD
    if decision.measures and not is_upheld:
        raise InputError(
            'A penalty, redress or correction goes with "Upheld". Choose that, or take it away below.',
            field="outcome",
        )
    if is_upheld and not (decision.measures or decision.grounds):
        raise InputError(
            "Choose a penalty, redress or correction, or say here why no result changes.", field="grounds"
        )
    if not {each.boat_id for each in decision.measures} <= {runner.entry.boat_id for runner in runners}:
        raise InputError("This boat is not entered in this event.")


def _carry_out(actor: User, case: Case, change: Change) -> None:
    runner, result = change.runner, change.bare
    if change.new and not runner.start.is_under_way:
        raise InputError("Her fleet has no start that counts in this race, so she has no score to change.")
    for measure in change.new:
        measure.case, measure.attempt = case, runner.start.attempt
    for measure in (*change.kept, *change.new):
        if measure.action == Measure.Action.REINSTATE and measure.pk is None and not result.code:
            raise InputError("She has no code to take away.")
        measure.before, result = msgspec.to_builtins(result), applied(measure, result)
    if change.new:
        _check_effect(
            [each for each in (*change.kept, *change.new) if each.case_id == case.pk], result, runner
        )
    record_finish(actor, case.race, runner.entry, result)
    for measure in (*change.kept, *change.new):
        audit.save(actor, measure)


def _check_effect(measures: list[Measure], result: Recorded, runner: Runner) -> None:
    """The board must not announce what would come to nothing."""
    for measure in measures:
        action = measure.action
        if action != Measure.Action.TAKE_OFF_TIME and not holds(measure, result):
            raise InputError("One of her measures undoes another. Keep one of them.")
        scores_on = PENALTIES if action in IN_TIME else KEEP_PLACE
        if action in (*IN_TIME, *PENALISING) and result.code and result.code not in scores_on:
            raise InputError("She scores %(code)s, so this would change nothing.", code=result.code)
        if action == Measure.Action.REINSTATE and not has_finished(result):
            raise InputError("She has no finish time. Give that too, in another row.")
        if action == Measure.Action.FINISH and runner.start.counts_laps and not result.laps:
            raise InputError("She has no laps. First give her time and laps on the page of her result.")
