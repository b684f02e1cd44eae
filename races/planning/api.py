from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.club.access.api import Resource
from handicap.club.permissions import Permission
from handicap.toolkit.api.fields import DayField
from handicap.toolkit.wording import translated
from races.common.finding import visible_events
from races.events.api import EventSerializer
from races.models import Event
from races.planning.operations import copy_event
from races.planning.suggestions import LONGEST_NAME


class CopySerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=LONGEST_NAME)
    first_date = DayField(help_text="Races keep their days apart and their clock times.")
    entries = serializers.BooleanField(default=False, help_text="Enter the same boats.")
    given_ratings = serializers.BooleanField(
        default=False, help_text="With the ratings given for the old one."
    )
    carry_over = serializers.BooleanField(default=False, help_text="Personal handicaps go on from the old.")


class CopiedEventSerializer(EventSerializer):
    warnings = serializers.SerializerMethodField(help_text="What was left out, or needs attention.")

    class Meta(EventSerializer.Meta):
        fields = [*EventSerializer.Meta.fields, "warnings"]

    def get_warnings(self, _event: Event) -> list[str]:
        return [translated(remark) for remark in self.context["remarks"]]


class Copying(Resource):
    queryset = Event.objects.none()
    serializer_class = CopiedEventSerializer
    writes = Permission.RUN_RACES

    def get_queryset(self) -> QuerySet[Event]:
        return visible_events(self.request)

    @extend_schema(request=CopySerializer, responses={201: CopiedEventSerializer})
    @action(["post"], detail=True)
    def copy(self, request: Request, pk: str) -> Response:
        """A new event with the same fleets, scoring and races, and without results."""
        copied = copy_event(self.actor, self.get_object(), **self.given(CopySerializer))
        return Response(CopiedEventSerializer(copied.event, context={"remarks": copied.remarks}).data, 201)
