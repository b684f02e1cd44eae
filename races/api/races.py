"""Races and their finishes."""

from typing import Any
from uuid import NAMESPACE_URL, uuid5

from django.db import transaction
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.club import audit
from handicap.club.api.fields import KeyField, MomentField, RecordSerializer
from handicap.club.api.views import Filters, Readable
from handicap.club.permissions import Permission
from handicap.club.wording import translated
from handicap.messages import InputError
from handicap.scoring.clock import LONGEST_RACE
from handicap.scoring.codes import Code
from races.api.events import InEvent
from races.api.results import ResultsSerializer, results_reply
from races.models import Finish, Fleet, Race, Receipt, Start
from races.operations.finishes import ChangedMeanwhile, Recorded, close_race, finish_of, record_finish
from races.operations.races import remove_race, save_race
from races.results.shown import shown_race
from races.views.finding import is_committee


class StartSerializer(serializers.Serializer[Any]):
    fleet = KeyField(queryset=Fleet.objects.all())
    at = MomentField(allow_null=True)
    state = serializers.ChoiceField(Start.State.values, required=False)


class RaceSerializer(RecordSerializer):
    starts = StartSerializer(
        many=True, required=False, help_text="Starts that are left out stay as they are."
    )

    class Meta:
        model = Race
        fields = [
            *("id", "event", "number", "name", "date", "starts", "wind_force", "wind_direction", "wind_band"),
            *("water", "current_speed", "method", "pursuit_minutes", "time_limit_minutes", "window_minutes"),
            *("weight", "discardable", "is_closed", "is_published"),
        ]
        read_only_fields = ["is_closed", "is_published"]
        fixed = ["event"]


class Races(InEvent):
    queryset = Race.objects.prefetch_related("starts").order_by("id")
    serializer_class, filterset_class = RaceSerializer, Filters.on(Race, "event", "date", "is_published")
    remove_with = staticmethod(remove_race)
    related = ("starts",)

    def save(self, record: Race, related: dict[str, Any]) -> None:
        starts = {}
        for start in related.get("starts", ()):
            fleet = start.get("fleet")
            if not fleet or "at" not in start or fleet.event_id != record.event_id or not fleet.has_start:
                raise InputError(
                    "A start needs a time, and a fleet of this event that has its own start.", field="starts"
                )
            starts[fleet.pk] = start["at"], Start.State(start.get("state", Start.State.SET))
        save_race(self.actor, record, starts)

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


class FinishSerializer(RecordSerializer):
    code = serializers.ChoiceField([code.value for code in Code], allow_blank=True, default="")
    revision = serializers.IntegerField(
        required=False,
        help_text="To replace a result, give the revision that you saw. Without one, nothing is replaced.",
    )

    class Meta:
        model = Finish
        fields = [
            "id",
            "race",
            "entry",
            "finished_at",
            "elapsed_s",
            "position",
            "code",
            "points",
            "note",
            "came",
            "revision",
        ]
        read_only_fields = ["came"]
        extra_kwargs = {
            "elapsed_s": {"min_value": 1, "max_value": int(LONGEST_RACE.total_seconds())},
            "position": {"min_value": 1, "max_value": 9999},
        }


class Finishes(Readable):
    """The committee's working copy. Sailors read results instead."""

    queryset = Finish.objects.order_by("id")
    serializer_class, filterset_class = FinishSerializer, Filters.on(Finish, "race", "entry")
    reads = writes = Permission.RUN_RACES

    @extend_schema(
        parameters=[OpenApiParameter("Idempotency-Key", str, "header", description="Any text of your own.")],
        responses={
            200: FinishSerializer,
            201: FinishSerializer,
            409: OpenApiResponse(description="She has another result."),
        },
    )
    @transaction.atomic
    def create(self, request: Request) -> Response:
        """Records a boat's result; with no time, place or code, it clears it.

        The same post again changes nothing and answers 200.
        With an Idempotency-Key that holds even after a correction.
        """
        given = self.given(FinishSerializer)
        race, entry = audit.locked(given.pop("race")), given.pop("entry")
        note, revision, result = given.pop("note", None), given.pop("revision", None), Recorded(**given)
        before = finish_of(race, entry)
        key = request.headers.get("Idempotency-Key")
        receipt = uuid5(NAMESPACE_URL, ascii((self.actor.pk, key, race.pk, entry.pk, result, note, revision)))
        if key and before.pk and Receipt.objects.filter(pk=receipt).exists():
            return self.reply(before)
        if revision is None and before.has_result:
            revision = before.revision if Recorded.of(before) == result else -1
        try:
            finish = record_finish(self.actor, race, entry, result, note=note, seen_revision=revision)
        except ChangedMeanwhile as conflict:
            return Response(
                {"detail": translated(conflict.message), "finish": self.get_serializer(before).data}, 409
            )
        if not finish.pk:
            raise InputError("There is neither a time nor a code. Write DNC if she did not come, or DNF.")
        if key:
            Receipt.objects.get_or_create(id=receipt, defaults={"race": race})
        return self.reply(finish, 201 if finish.has_result and not before.has_result else 200)
