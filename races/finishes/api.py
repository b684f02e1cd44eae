"""The finishes of a race's latest attempts."""

from dataclasses import replace
from typing import Any
from uuid import NAMESPACE_URL, uuid5

import msgspec
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.club.access.api import Readable
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.scoring.checks import LONGEST_S, MOST_LAPS, MOST_PENALTIES
from handicap.scoring.codes import Code
from handicap.scoring.model import NO_RULING, Penalty, Ruling
from handicap.scoring.own_codes import LONGEST_CODE
from handicap.toolkit.api.fields import RecordSerializer, stored_field
from handicap.toolkit.api.filters import Filters
from handicap.toolkit.wording import translated
from races.finishes.operations import ChangedMeanwhile, finish_of, record_finish
from races.models import Finish, Receipt
from races.models.recorded import Recorded


class FinishSerializer(RecordSerializer):
    code = serializers.CharField(
        max_length=LONGEST_CODE,
        allow_blank=True,
        default="",
        help_text=f"{', '.join(Code)}, or an own code of the event.",
    )
    revision = serializers.IntegerField(
        required=False,
        help_text="To replace a result, give the revision that you saw. Without one, nothing is replaced.",
    )
    time_adjustment_s = serializers.IntegerField(
        source="ruling.time_adjustment_s",
        required=False,
        allow_null=True,
        min_value=-LONGEST_S,
        max_value=LONGEST_S,
        help_text="Seconds added to her elapsed time; negative for redress.",
    )
    penalties = stored_field(
        list[Penalty],
        source="ruling.penalties",
        required=False,
        help_text="Beyond the one that `code` gives.",
    )
    came_to_start = serializers.BooleanField(
        source="ruling.came_to_start", required=False, allow_null=True, help_text="Null: as her code implies."
    )
    average_of = serializers.ListField(
        source="ruling.average_of",
        child=serializers.IntegerField(min_value=1, max_value=999),
        max_length=999,
        required=False,
        help_text="For RDGa, RDGb and OOD: the numbers of the races to average.",
    )
    average_without_dnc = serializers.BooleanField(source="ruling.average_without_dnc", required=False)
    z_flags = serializers.IntegerField(
        source="carried.z_flags",
        required=False,
        min_value=0,
        max_value=MOST_PENALTIES,
        help_text="From earlier attempts. Left out, it stays as it is.",
    )
    black_flag = serializers.BooleanField(
        source="carried.black_flag",
        required=False,
        help_text="From an earlier attempt. Left out, it stays as it is.",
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
            "laps",
            "code",
            "points",
            "time_adjustment_s",
            "penalties",
            "came_to_start",
            "average_of",
            "average_without_dnc",
            "z_flags",
            "black_flag",
            "note",
            "came",
            "revision",
        ]
        read_only_fields = ["came"]
        extra_kwargs = {
            "elapsed_s": {"min_value": 1, "max_value": LONGEST_S},
            "position": {"min_value": 1, "max_value": 9999},
            "laps": {
                "min_value": 1,
                "max_value": MOST_LAPS,
                "help_text": "It puts her start on average laps.",
            },
        }

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        codes = ["", *Code, *(own.code for own in attrs["race"].event.options.own_codes)]
        if attrs["code"] not in codes:
            refusal = _('This event has no code "%(code)s".') % {"code": attrs["code"]}
            raise serializers.ValidationError({"code": [refusal]})
        return super().validate(attrs)

    def to_representation(self, instance: Finish) -> dict[str, Any]:
        """A black-flagged boat is BFD until something else is recorded of her."""
        return super().to_representation(instance) | {
            "code": instance.code or instance.as_happened().code or ""
        }


class ConflictSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    finish = FinishSerializer()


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
            409: OpenApiResponse(ConflictSerializer, "She has another result."),
        },
    )
    def create(self, request: Request) -> Response:
        """Records a boat's result; with no time, place or code, it clears it.

        The same post again changes nothing and answers 200.
        With an Idempotency-Key that holds even after a correction.
        """
        given = self.given(FinishSerializer)
        race, entry = given.pop("race"), given.pop("entry")
        note, revision, flags = given.pop("note", None), given.pop("revision", None), given.pop("carried", {})
        decided = {name: value for name, value in given.pop("ruling", {}).items() if value is not None}
        result, before = Recorded(**given, ruling=msgspec.convert(decided, Ruling)), finish_of(race, entry)
        key = request.headers.get("Idempotency-Key")
        more: tuple[object, ...] = (result.ruling, flags) if result.ruling != NO_RULING or flags else ()
        more += (result.laps,) if result.laps else ()
        receipt = uuid5(
            NAMESPACE_URL, ascii((self.actor.pk, key, race.pk, entry.pk, result, note, revision, *more))
        )
        if key and before.pk and Receipt.objects.filter(pk=receipt).exists():
            return self.reply(before)
        if _keeps_z_flag(before, result, revision):
            result = result.with_code(Code.ZFP)
            result = replace(result, points=before.points) if result.code == Code.ZFP else result
        if revision is None and before.has_result:
            revision = before.revision if Recorded.of(before) == result else -1
        carried = replace(before.carried, **flags)
        try:
            finish = record_finish(
                self.actor, race, entry, result, note=note, carried=carried, seen_revision=revision
            )
        except ChangedMeanwhile as conflict:
            return Response(
                {"detail": translated(conflict.message), "finish": self.get_serializer(before).data}, 409
            )
        if not finish.pk:
            raise InputError("There is neither a time nor a code. Write DNC if she did not come, or DNF.")
        if key:
            Receipt.objects.get_or_create(id=receipt, defaults={"race": race})
        return self.reply(finish, 201 if finish.has_result and not before.has_result else 200)


def _keeps_z_flag(before: Finish, result: Recorded, revision: int | None) -> bool:
    """One that was given at the start is not lost when her finish is posted, or posted again."""
    is_waiting = not before.has_result or revision is None
    return (
        Recorded.of(before).has_code(Code.ZFP)
        and is_waiting
        and result != Recorded()
        and not result.has_code(Code.ZFP)
    )
