"""A row of a finish sheet holds one code, and cannot say all that may be decided about a boat."""

from dataclasses import replace

from handicap.scoring.codes import AVERAGED, PENALTIES, Code
from handicap.scoring.model import Ruling
from handicap.scoring.race import code_of
from handicap.sheets.finish_rows import FinishRow
from races.models import Finish, Start
from races.models.recorded import Recorded


def beside_decisions(read: Recorded, row: FinishRow, finish: Finish, start: Start | None) -> Recorded:
    """What she has once the row is imported. Decisions on which the file is silent stay."""
    stored = Recorded.of(finish)
    if not row.source.has("laps") and (read.finished_at or read.elapsed_s):
        read = replace(read, laps=stored.laps)
    added_s = row.time_adjustment_s if row.source.has("time_adjustment_s") else stored.ruling.added_s
    if added_s == stored.ruling.added_s and _is_as_exported(read, finish, start):
        return stored
    ruling = stored.ruling
    if row.code not in AVERAGED:
        ruling = replace(ruling, average_of=(), average_without_dnc=False)
    if row.code in PENALTIES:  # it states her penalties, in all
        ruling = replace(ruling, penalties=())
    if row.has_finished:
        ruling = replace(ruling, came_to_start=ruling.came_to_start or None)
    result = replace(read, ruling=_adding(ruling, added_s))
    # 30.2: one that was given at the start is waiting for her time.
    return result.with_code(Code.ZFP) if stored == Recorded(code=Code.ZFP) and not row.code else result


def _adding(ruling: Ruling, added_s: int) -> Ruling:
    return replace(ruling, time_adjustment_s=ruling.time_adjustment_s + added_s - ruling.added_s)


def _is_as_exported(read: Recorded, finish: Finish, start: Start | None) -> bool:
    """An export writes the code that she scored, which may have been worked out rather than given."""
    stored, race = Recorded.of(finish), finish.race
    if not finish.is_accounted_for:
        is_absent = (start and start.is_closed) or finish.entry.has_left(race.number)
        return bool(is_absent) and read == Recorded(code=Code.DNC)
    if replace(read, code=stored.code, points=stored.points, ruling=stored.ruling) != stored:
        return False
    if read.code == Code.TLE and stored.code != Code.TLE:
        return bool(race.time_limit_minutes or race.window_minutes)
    has_several = read.code in PENALTIES and bool(stored.ruling.penalties or finish.carried.z_flags)
    return read.code == (code_of(finish.as_happened()) or "") and (
        has_several or read.points == stored.points
    )
