"""Results, in the shape that `voorgift score --format json` has, with more beside it."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.db.models import Manager
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.exact import trimmed
from handicap.scoring.model import NO_RULING, Finish, Result
from races.models.results import EnteredBoat, Sheet
from races.results.shown import Shown, shown_version
from races.results.standings import standings_tables
from races.results.tables import publication_of, race_tables

NO_FINISH = Finish()


class ResultSerializer(serializers.Serializer[Any]):
    race = serializers.IntegerField(help_text="Its number. In a championship, that of its column.")
    event = serializers.IntegerField(required=False, help_text="In a championship only.")
    elapsed_s = serializers.IntegerField(allow_null=True)
    laps = serializers.IntegerField(allow_null=True, help_text="In a race on average laps.")
    time_adjustment_s = serializers.IntegerField(help_text="Added to `elapsed_s` by penalties and redress.")
    rating = serializers.CharField(allow_null=True, help_text="As used: after current or wind band.")
    corrected_s = serializers.CharField(allow_null=True)
    place = serializers.IntegerField(allow_null=True)
    points = serializers.CharField(allow_null=True)
    status = serializers.CharField(allow_null=True)
    discarded = serializers.BooleanField()


class ScoredBoatSerializer(serializers.Serializer[Any]):
    entry = serializers.IntegerField()
    boat = serializers.IntegerField()
    sail_number = serializers.CharField()
    name = serializers.CharField()
    helm = serializers.CharField()
    club = serializers.CharField()
    rank = serializers.IntegerField(
        required=False,
        allow_null=True,
        help_text="Rank, total and net are in the standings only. Null if she lacks a championship's races.",
    )
    total = serializers.CharField(required=False)
    net = serializers.CharField(required=False)
    results = ResultSerializer(many=True)


class ScoredFleetSerializer(serializers.Serializer[Any]):
    fleet = serializers.IntegerField()
    name = serializers.CharField()
    boats = ScoredBoatSerializer(many=True)


class ResultsSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(allow_null=True, help_text="Null while any of it is provisional.")
    fleets = ScoredFleetSerializer(many=True)


def results_reply(shown: Shown | None, race_id: int | None = None) -> Response:
    """The standings, or one race. Where nothing is to be seen yet, there are no fleets.

    `ResultsSerializer` only describes the reply: running it would double the time for a long series.
    """
    fleets, publication = [], shown and shown.publication
    if shown and race_id is not None:
        tables = race_tables(shown, race_id)
        publication = publication_of(tables)
        for table in tables:
            boats = [_boat(row.entry, row.boat, [(table.sheet, row.result, False)]) for row in table.rows]
            fleets.append({"fleet": table.fleet.fleet_id, "name": table.fleet.name, "boats": boats})
    elif shown:
        for standings in standings_tables(shown.results):
            boats = [
                _boat(row.standing.entry, row.boat, row.cells)
                | {
                    "rank": row.standing.shown_rank,
                    "total": _points(row.standing.total),
                    "net": _points(row.standing.net),
                }
                for row in standings.rows
            ]
            fleet = standings.results.fleet
            fleets.append({"fleet": fleet.fleet_id, "name": fleet.name, "boats": boats})
    version = publication.version if publication else None
    return Response({"version": version, "fleets": fleets})


def _boat(entry: str, boat: EnteredBoat, cells: list[tuple[Sheet, Result, bool]]) -> dict[str, Any]:
    results = []
    for sheet, result, discarded in cells:
        finish = sheet.race.finishes.get(entry, NO_FINISH)
        results.append(
            {
                "race": sheet.conditions.number,
                **({"event": sheet.origin.event_id} if sheet.origin else {}),
                "elapsed_s": finish.elapsed_s,
                "time_adjustment_s": (finish.ruling or NO_RULING).added_s,
                "laps": finish.laps,
                "rating": _text(finish.rating),
                "corrected_s": _text(result.corrected_s),
                "place": result.place,
                "points": _points(result.points),
                "status": _text(result.shown_code),
                "discarded": discarded,
            }
        )
    return {
        "entry": int(entry),
        "boat": boat.boat_id,
        "sail_number": boat.sail_number,
        "name": boat.name,
        "helm": boat.helm,
        "club": boat.club,
        "results": results,
    }


def _text(value: object) -> str | None:
    return None if value is None else str(value)


@lru_cache(maxsize=4096)
def _points(value: Decimal | None) -> str | None:
    return None if value is None else str(trimmed(value))


class VersionSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(
        required=False, help_text="A published version. Default: what sailors see now."
    )


def standings_reply(
    request: Request, publications: Manager[Any], latest: Callable[[], Shown | None]
) -> Response:
    """The version that was asked for, or else what sailors see now."""
    asked = VersionSerializer(data=request.query_params)
    asked.is_valid(raise_exception=True)
    if "version" not in asked.validated_data:
        return results_reply(latest())
    return results_reply(shown_version(publications, asked.validated_data["version"]))
