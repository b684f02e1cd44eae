"""Races and their starts."""

from decimal import Decimal
from typing import Any, cast

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.messages import InputError
from handicap.toolkit.api.fields import KeyField, MomentField, RecordSerializer
from handicap.toolkit.api.filters import Filters
from races.common.api import InEvent
from races.common.finding import is_committee
from races.finishes.operations import close_race
from races.models import Fleet, Race, Start
from races.results.api import ResultsSerializer, results_reply
from races.results.shown import shown_race
from races.starts.operations import Course, StartChange, remove_race, save_race


class StartSerializer(serializers.Serializer[Any]):
    fleet = KeyField(queryset=Fleet.objects.all())
    at = MomentField(allow_null=True)
    state = serializers.ChoiceField(
        Start.State.values,
        required=False,
        help_text="After `abandoned` or `recalled`, `set` is a new attempt if later, and else an undo.",
    )
    distance_nm = serializers.DecimalField(
        8,
        3,
        min_value=Decimal("0.001"),
        required=False,
        allow_null=True,
        help_text="For time-on-distance. Left out, it stays.",
    )
    counts_laps = serializers.BooleanField(required=False, help_text="On average laps. Left out, it stays.")
    attempt = serializers.IntegerField(read_only=True)


class RaceSerializer(RecordSerializer):
    starts = StartSerializer(
        many=True, required=False, help_text="Starts that are left out stay as they are."
    )

    class Meta:
        model = Race
        fields = [
            *("id", "event", "number", "name", "date", "starts", "wind_force", "wind_direction", "wind_band"),
            *("water", "current_speed", "method", "pursuit_minutes", "time_limit_minutes", "window_minutes"),
            *("weight", "discardable", "counts_unfinished", "is_closed", "is_published"),
        ]
        read_only_fields = ["is_closed", "is_published"]
        fixed = ["event"]


class Races(InEvent):
    queryset = Race.objects.prefetch_related("starts").order_by("id")
    serializer_class, filterset_class = RaceSerializer, Filters.on(Race, "event", "date", "is_published")
    remove_with = staticmethod(remove_race)
    related = ("starts",)

    def save(self, record: Race, related: dict[str, Any]) -> None:
        starts: dict[int, StartChange] = {}
        courses: dict[int, Course] = {}
        for start in related.get("starts", ()):
            fleet = start.get("fleet")
            if not fleet or "at" not in start or fleet.event_id != record.event_id or not fleet.has_start:
                raise InputError(
                    "A start needs a time, and a fleet of this event that has its own start.", field="starts"
                )
            starts[fleet.pk] = start["at"], Start.State(start.get("state", Start.State.SET))
            if course := {name: start[name] for name in ("distance_nm", "counts_laps") if name in start}:
                courses[fleet.pk] = cast(Course, course)
        save_race(self.actor, record, starts, courses)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def close(self, request: Request, pk: str) -> Response:
        """Scores the rest: DNF for boats that checked in, DNC for the others."""
        close_race(self.actor, self.get_object())
        return self.reply(self.get_object())

    @extend_schema(responses=ResultsSerializer)
    @action(["get"], detail=True)
    def results(self, request: Request, pk: str) -> Response:
        race = self.get_object()
        return results_reply(shown_race(race, is_committee(request)), race.pk)
