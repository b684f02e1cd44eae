from typing import Any

from rest_framework import serializers

from handicap.toolkit.api.fields import RecordSerializer, stored_field
from handicap.toolkit.api.filters import Filters
from races.common.api import InEvent
from races.entries.operations import remove_entry, save_entry
from races.models import Entry
from races.models.events import EarlierFleet


class EntrySerializer(RecordSerializer):
    sail_number = serializers.CharField(source="boat.sail_number", read_only=True)
    retime = serializers.BooleanField(
        write_only=True,
        required=False,
        help_text="Confirms that her finishes are timed from a new fleet's starts.",
    )
    from_race = serializers.IntegerField(
        write_only=True,
        required=False,
        min_value=1,
        max_value=999,
        help_text="With another `fleet`: the number of her first race in it. Default: the whole event.",
    )
    earlier_fleets = stored_field(list[EarlierFleet], read_only=True)

    class Meta:
        model = Entry
        fields = [
            "id",
            "event",
            "boat",
            "sail_number",
            "fleet",
            "also_in",
            "sail_plan",
            "helm",
            "club",
            "is_guest",
            "takes_highest_tcf",
            "withdrawn_from",
            "earlier_fleets",
            "from_race",
            "retime",
        ]
        fixed = ["event", "boat"]


class Entries(InEvent):
    queryset = Entry.objects.select_related("boat").prefetch_related("also_in").order_by("id")
    serializer_class, filterset_class = EntrySerializer, Filters.on(Entry, "event", "fleet", "boat")
    remove_with = staticmethod(remove_entry)
    related = ("also_in", "retime", "from_race")

    def save(self, record: Entry, related: dict[str, Any]) -> None:
        save_entry(self.actor, record, **related)
