from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.club.access.api import Writable
from handicap.club.permissions import Permission
from handicap.toolkit.api.fields import KeyField, RecordSerializer
from handicap.toolkit.api.filters import Filters
from races.championships import operations
from races.championships.finding import visible_championships
from races.championships.views import shown_to
from races.common.finding import is_committee
from races.models import Championship, ChampionshipPublication, CountedEvent, Event, Race
from races.models.championships import HEAVIEST, LIGHTEST
from races.publishing.api import ReasonSerializer
from races.results.api import ResultsSerializer, VersionSerializer, standings_reply


class ChampionshipSerializer(RecordSerializer):
    events = KeyField(queryset=Event.objects.all(), many=True)
    races = KeyField(
        queryset=Race.objects.all(),
        many=True,
        required=False,
        help_text="Of an event that has races here, only those count. They count one by one (`per_race`).",
    )
    weights = serializers.DictField(
        child=serializers.DecimalField(4, 2, min_value=LIGHTEST, max_value=HEAVIEST),
        required=False,
        help_text="By event id. Default: 1.",
    )
    always_count = KeyField(
        queryset=Event.objects.all(), many=True, required=False, help_text="Events that cannot be discarded."
    )
    fleet_names = serializers.DictField(
        child=serializers.CharField(max_length=60, allow_blank=True),
        required=False,
        help_text="By an event's fleet name, the fleet that it counts in here. Empty leaves it out.",
    )

    class Meta:
        model = Championship
        fields = [
            *("id", "name", "events", "races", "weights", "always_count", "per_race", "count_best"),
            *("minimum_races", "points", "by_helm", "fleet_names", "prize_places", "is_public"),
        ]

    def to_representation(self, championship: Championship) -> dict[str, Any]:
        may_see_all = is_committee(self.context["request"])
        counted = [each for each in championship.counted.all() if may_see_all or each.event.is_public]
        related = {
            "events": [each.event for each in counted],
            "races": [Race(pk=pk) for each in counted for pk in each.race_ids],
            "always_count": [each.event for each in counted if not each.discardable],
            "weights": {each.event_id: each.weight for each in counted},
        }
        return super().to_representation(vars(championship) | related)

    def validate_fleet_names(self, names: dict[str, str]) -> dict[str, str]:
        serializers.ListField(child=serializers.CharField(max_length=60)).run_validation(list(names))
        return names


class ChampionshipPublicationSerializer(RecordSerializer):
    class Meta:
        model = ChampionshipPublication
        fields = ["championship", "version", "reason", "published_at"]


class Championships(Writable):
    queryset = Championship.objects.none()
    serializer_class, filterset_class = ChampionshipSerializer, Filters.on(Championship, "name")
    writes = Permission.RUN_RACES
    remove_with = staticmethod(operations.remove_championship)
    related = ("events", "races", "weights", "always_count")

    def get_queryset(self) -> QuerySet[Championship]:
        return visible_championships(self.request).prefetch_related("counted__event").order_by("id")

    def save(self, record: Championship, related: dict[str, Any]) -> None:
        """What is not given stays as it is."""
        stored = {each.event_id: each for each in record.counted.all()} if record.pk else {}
        events = related.get("events", [each.event for each in stored.values()])
        counted = [stored.get(event.pk) or CountedEvent(event=event) for event in events]
        races, weights, always = map(related.get, ("races", "weights", "always_count"))
        named = {
            "races": {str(race.event_id) for race in races or ()},
            "weights": set(weights or ()),
            "always_count": {str(event.pk) for event in always or ()},
        }
        for field, event_pks in named.items():
            if not event_pks <= {str(event.pk) for event in events}:
                raise serializers.ValidationError({field: [_("This is not of the championship's events.")]})
        for each in counted:
            if races is not None:
                each.race_ids = [race.pk for race in races if race.event_id == each.event_id]
            if weights is not None:
                each.weight = weights.get(str(each.event_id), 1)
            if always is not None:
                each.discardable = each.event not in always
        record.per_race |= bool(races) and "per_race" not in self.request.data
        operations.save_championship(self.actor, record, counted)

    @extend_schema(request=ReasonSerializer, responses={201: ChampionshipPublicationSerializer})
    @action(["post"], detail=True)
    def publish(self, request: Request, pk: str) -> Response:
        """Freezes a new version, from the final results of its events."""
        new = operations.publish_championship(self.actor, self.get_object(), **self.given(ReasonSerializer))
        return Response(ChampionshipPublicationSerializer(new).data, 201)

    @extend_schema(parameters=[VersionSerializer], responses=ResultsSerializer)
    @action(["get"], detail=True)
    def results(self, request: Request, pk: str) -> Response:
        """The standings, with a result for each event or race that counts."""
        found = self.get_object()
        return standings_reply(request, found.publications, lambda: shown_to(request, found))
