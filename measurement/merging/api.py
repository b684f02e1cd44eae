from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.toolkit.api.fields import KeyField
from measurement.boats.api import BoatAction
from measurement.merging.operations import merge_boats
from measurement.models import Boat


class MergeSerializer(serializers.Serializer[Any]):
    into = KeyField(queryset=Boat.objects.all())


class Merging(BoatAction):
    @extend_schema(request=MergeSerializer)
    @action(["post"], detail=True)
    def merge(self, request: Request, pk: str) -> Response:
        """This record goes, and its history joins that of `into`."""
        return self.reply(merge_boats(self.actor, self.get_object(), **self.given(MergeSerializer)))
