from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from measurement.boats.api import BoatAction
from measurement.erasing.operations import erase_owner


class ErasureSerializer(serializers.Serializer[Any]):
    names = serializers.ListField(
        child=serializers.CharField(max_length=100),
        required=False,
        help_text="Owners or helms. Default: every owner that she has had.",
    )
    clears_notes = serializers.BooleanField(default=True, help_text="Also empties the notes on the boat.")


class Erasing(BoatAction):
    @extend_schema(request=ErasureSerializer)
    @action(["post"], detail=True, url_path="erase-owner")
    def erase_owner(self, request: Request, pk: str) -> Response:
        """From the boat, her certificates, results, the audit trail and kept uploads. It cannot be undone."""
        return self.reply(erase_owner(self.actor, self.get_object(), **self.given(ErasureSerializer)))
