from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django_filters import rest_framework as filters
from rest_framework import serializers

from handicap.club.access.api import Resource, Writable
from handicap.club.access.guards import may
from handicap.club.permissions import Permission
from handicap.rule.version import UNRATED_TYPES
from handicap.toolkit.api.fields import RecordSerializer
from handicap.toolkit.api.filters import Filters
from handicap.toolkit.pages import absolute_url
from measurement.boats import operations
from measurement.boats.register import boats_with_ratings, certificate_of, matching
from measurement.models import Boat, RuleVersion

PRIVATE_FIELDS = ("owner", "owner_email", "owner_phone", "notes")


class BoatSerializer(RecordSerializer):
    """The owner and the notes are given only to a token that may edit boats."""

    tcf = serializers.SerializerMethodField(
        help_text="Of today's certificate. Of several: Vreedenburgh's first, and her usual sails."
    )
    certificate_pdf = serializers.SerializerMethodField()
    former_names = serializers.ListSerializer[str](child=serializers.CharField(), read_only=True)

    class Meta:
        model = Boat
        fields = [
            *("id", "sail_number", "name", "type", "own_type", "build_year", "register_number", "is_active"),
            *("club", "tcf", "certificate_pdf", "former_names", *PRIVATE_FIELDS),
        ]

    def get_tcf(self, boat: Boat) -> str | None:
        certificate = certificate_of(boat)
        return str(certificate.tcf) if certificate else None

    def get_certificate_pdf(self, boat: Boat) -> str | None:
        certificate = certificate_of(boat)
        if certificate is None:
            return None
        return absolute_url(self.context["request"], reverse("certificate-pdf", args=[certificate.number]))

    def validate_type(self, written: str) -> str:
        if written in UNRATED_TYPES or written == getattr(self.instance, "type", None):
            return written
        return RuleVersion.in_force(timezone.localdate()).rule.type_named(written)

    def to_representation(self, instance: Boat) -> dict[str, Any]:
        hidden = () if may(self.context["request"], Permission.EDIT_BOATS) else PRIVATE_FIELDS
        return {
            name: value for name, value in super().to_representation(instance).items() if name not in hidden
        }


class BoatFilters(Filters):
    search = filters.CharFilter(method="find", help_text="Part of a sail number or name, in any spelling.")

    class Meta:
        model = Boat
        fields = ["type", "is_active"]

    def find(self, boats: QuerySet[Boat], name: str, text: str) -> QuerySet[Boat]:
        return matching(boats, text[:100])


class Boats(Writable):
    queryset = Boat.objects.none()
    serializer_class, filterset_class = BoatSerializer, BoatFilters
    writes = Permission.EDIT_BOATS
    save_with = staticmethod(operations.save_boat)
    remove_with = staticmethod(operations.remove_boat)

    def get_queryset(self) -> QuerySet[Boat]:
        return boats_with_ratings(timezone.localdate()).prefetch_related("former_names")


class BoatAction(Resource):
    """For what an administrator does to a boat. The answer is the boat."""

    queryset = Boat.objects.none()
    serializer_class = BoatSerializer
    writes = Permission.MANAGE_CLUB

    def get_queryset(self) -> QuerySet[Boat]:
        return boats_with_ratings(timezone.localdate())
