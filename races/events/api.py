from dataclasses import replace
from typing import Any

import msgspec
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.club.access.api import Writable
from handicap.club.permissions import Permission
from handicap.scoring.model import Options
from handicap.toolkit.api.fields import RecordSerializer, stored_field
from handicap.toolkit.api.filters import Filters
from races.common.api import InEvent
from races.common.finding import is_committee, visible_events
from races.events import operations
from races.events.own_codes import usual_codes
from races.models import Event, Fleet
from races.publishing.api import PublicationSerializer, PublishSerializer
from races.publishing.operations import publish_results
from races.results.api import ResultsSerializer, VersionSerializer, standings_reply
from races.results.shown import shown_standings


class EventSerializer(RecordSerializer):
    scoring = stored_field(
        Options,
        required=False,
        help_text="Replaced as a whole; what is left out takes its default. "
        "But without `own_codes` an event keeps those that it has, and a new one gets the club's last.",
    )

    class Meta:
        model = Event
        fields = [
            "id",
            "name",
            "venue",
            "description",
            "is_public",
            "live_results",
            "races_by_number",
            "takes_entries",
            "entries_close_on",
            "most_entries",
            "protest_minutes",
            "prize_places",
            "scoring",
        ]


class Events(Writable):
    queryset = Event.objects.none()
    serializer_class, filterset_class = EventSerializer, Filters.on(Event, "name", "is_public")
    writes = Permission.RUN_RACES
    remove_with = staticmethod(operations.remove_event)
    related = ("scoring",)

    def get_queryset(self) -> QuerySet[Event]:
        return visible_events(self.request).order_by("id")

    def save(self, record: Event, related: dict[str, Any]) -> None:
        options = msgspec.convert(related.get("scoring", record.scoring), Options)
        if "own_codes" not in self.request.data.get("scoring", ()):
            options = replace(options, own_codes=record.options.own_codes if record.pk else usual_codes())
        if record.pk:
            operations.set_scoring(self.actor, operations.change_event(self.actor, record), options)
        else:
            operations.create_event(self.actor, record, [], options)

    @extend_schema(request=PublishSerializer, responses={201: PublicationSerializer})
    @action(["post"], detail=True)
    def publish(self, request: Request, pk: str) -> Response:
        """Freezes a new version. Boats without a result are scored DNF if they checked in, else DNC."""
        publication = publish_results(self.actor, self.get_object(), **self.given(PublishSerializer))
        return Response(PublicationSerializer(publication).data, 201)

    @extend_schema(parameters=[VersionSerializer], responses=ResultsSerializer)
    @action(["get"], detail=True)
    def results(self, request: Request, pk: str) -> Response:
        """The standings, with every boat's result in every race."""
        event = self.get_object()
        return standings_reply(
            request, event.publications, lambda: shown_standings(event, is_committee(request))
        )


class FleetSerializer(RecordSerializer):
    scoring = stored_field(Options, required=False, allow_null=True, help_text="Null or empty: as the event.")
    drops_ratings = serializers.BooleanField(
        write_only=True,
        required=False,
        help_text="With another `system`: whether the ratings that were given for the old one go.",
    )

    class Meta:
        model = Fleet
        fields = [
            "id",
            "event",
            "name",
            "system",
            "phrf_a",
            "phrf_b",
            "own_rule",
            "kind",
            "scoring",
            "drops_ratings",
        ]
        fixed = ["event"]


class Fleets(InEvent):
    queryset = Fleet.objects.all()
    serializer_class, filterset_class = FleetSerializer, Filters.on(Fleet, "event")
    remove_with = staticmethod(operations.remove_fleet)
    related = ("scoring", "drops_ratings")

    def save(self, record: Fleet, related: dict[str, Any]) -> None:
        record.drops_ratings = related.get("drops_ratings")
        operations.save_fleet(self.actor, record)
        if "scoring" in related:
            given = self.request.data["scoring"] and related["scoring"]
            operations.set_scoring(self.actor, record, msgspec.convert(given, Options) if given else None)
