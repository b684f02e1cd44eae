from typing import Any

from rest_framework import serializers

from handicap.toolkit.api.fields import KeyField, RecordSerializer
from races.models import Publication, Race


class ReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(
        max_length=300, allow_blank=True, default="", help_text="Needed for a correction."
    )


class PublishSerializer(ReasonSerializer):
    races = KeyField(queryset=Race.objects.all(), many=True, default=list, help_text="To be made final.")


class PublicationSerializer(RecordSerializer):
    class Meta:
        model = Publication
        fields = ["event", "version", "race_numbers", "reason", "published_at"]
