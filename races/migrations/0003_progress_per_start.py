"""Gives each start the progress that its race had, and keeps counting what version 0.1 counted."""

import json
from collections import Counter, defaultdict
from typing import Any

from django.db import migrations


def fill_in(apps: Any, schema_editor: Any) -> None:
    def rows(model: str) -> Any:
        return apps.get_model("races", model).objects.using(schema_editor.connection.alias)

    for event in rows("Event"):
        results = rows("Finish").filter(race__event=event)
        results = results.exclude(finished_at=None, elapsed_s=None, position=None, code="")
        starts = list(rows("Start").filter(race__event=event).select_related("race").order_by("race__number"))
        latest = rows("Publication").filter(event=event).order_by("-version").first()
        published = _finishers_as_published(latest.document) if latest else {}

        _set_progress(starts, results, published, rows("Entry").filter(event=event))
        rows("Start").bulk_update(starts, ["has_results", "is_closed", "is_final"], batch_size=200)

        unfinished = {key for key, finishers in published.items() if not finishers}
        if event.source_digest:
            finished = results.exclude(finished_at=None, elapsed_s=None, position=None)
            unfinished |= _starts_of(results.exclude(code__in=["DNC", "OOD"])) - _starts_of(finished)
            rows("Event").filter(pk=event.pk).update(races_by_number=not _is_in_order(starts))
        rows("Race").filter(pk__in={race for race, _fleet in unfinished}).update(counts_unfinished=True)


def _starts_of(finishes: Any) -> set[tuple[int, int]]:
    return set(finishes.values_list("race", "entry__fleet").distinct())


def _finishers_as_published(document: str) -> dict[tuple[int, int], int]:
    return {
        (sheet["conditions"]["race_id"], fleet["fleet"]["fleet_id"]): score["counts"]["finishers"]
        for fleet in json.loads(document)["fleets"]
        for sheet, score in zip(fleet["sheets"], fleet["score"]["races"], strict=True)
    }


def _set_progress(
    starts: list[Any], results: Any, published: dict[tuple[int, int], int], entries: Any
) -> None:
    owed = Counter(entries.values_list("fleet", flat=True))
    given = Counter(results.values_list("race", "entry__fleet"))
    for start in starts:
        key, race = (start.race_id, start.fleet_id), start.race
        start.has_results = given[key] > 0
        is_under_way = start.state == "set" and bool(start.at or start.has_results)
        start.is_closed = given[key] == owed[start.fleet_id] or (race.is_closed and is_under_way)
        start.is_final = race.is_published and (is_under_way or key in published)


def _is_in_order(starts: list[Any]) -> bool:
    days = [start.race.date for start in starts]
    times: dict[int, list[Any]] = defaultdict(list)
    for start in starts:
        times[start.fleet_id] += [start.at] if start.at else []
    return all(each == sorted(each) for each in (days, *times.values()))


class Migration(migrations.Migration):
    dependencies = [("races", "0002_attempts_and_decisions")]
    operations = [migrations.RunPython(fill_in, migrations.RunPython.noop)]
