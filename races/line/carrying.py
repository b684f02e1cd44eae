"""A tap can arrive after its attempt has ended. A Z flag or a black flag must then still carry over."""

from collections.abc import Iterator

from handicap.club.models import User
from handicap.club.saving import audit
from handicap.scoring.model import Carried
from handicap.scoring.penalties import carried_over
from races.finishes.operations import finish_of
from races.finishes.progress import update_progress
from races.models import Finish, VoidAttempt
from races.models.recorded import Recorded


def amend_void_finish(actor: User, old: Finish, result: Recorded) -> None:
    before = carried_over(old.as_happened())
    old.take(result)
    audit.save(actor, old)
    after = carried_over(old.as_happened())
    for finish in _later_finishes(old):
        if before == after:
            return
        passed_on = carried_over(finish.as_happened())
        finish.carried = _amended(finish.carried, before, after)
        finish.revision += 1
        audit.save(actor, finish)
        before, after = passed_on, carried_over(finish.as_happened())
    update_progress(actor, audit.reread(old.race), reopen=[old.entry.fleet_in(old.race.number)])


def _later_finishes(old: Finish) -> Iterator[Finish]:
    """Hers, in the attempts that followed from that one. None did if an earlier one counts after all."""
    assert old.void_in is not None
    race, entry, ended = old.race, old.entry, old.void_in
    for void in VoidAttempt.objects.filter(start__race=race, pk__gt=ended.pk).order_by("pk"):
        if void.start_id == ended.start_id and void.attempt < ended.attempt:
            return
        finish = finish_of(race, entry, void)
        if finish.pk or void.start.fleet_id == entry.fleet_in(race.number):
            yield finish
    if ended.attempt < ended.start.attempt:
        yield finish_of(race, entry)


def _amended(carried: Carried, before: Carried, after: Carried) -> Carried:
    """Only by what changed, since the committee may have corrected the rest."""
    has_flag = carried.black_flag if before.black_flag == after.black_flag else after.black_flag
    is_same = before.sailed_regardless == after.sailed_regardless
    sailed = carried.sailed_regardless if is_same else after.sailed_regardless
    return Carried(max(0, carried.z_flags + after.z_flags - before.z_flags), has_flag, has_flag and sailed)
