"""The register, read-only, for scripts."""

from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from rest_framework import generics, serializers

from handicap.club.pages import absolute_url
from measurement.models import Boat
from measurement.register import boats_with_ratings, certificate_of


class BoatSerializer(serializers.ModelSerializer[Boat]):
    tcf = serializers.SerializerMethodField()
    certificate_pdf = serializers.SerializerMethodField()

    class Meta:
        model = Boat
        fields = [
            *("id", "sail_number", "name", "type", "build_year", "register_number", "is_active"),
            *("tcf", "certificate_pdf"),
        ]

    def get_tcf(self, boat: Boat) -> str | None:
        certificate = certificate_of(boat)
        return str(certificate.tcf) if certificate else None

    def get_certificate_pdf(self, boat: Boat) -> str | None:
        certificate = certificate_of(boat)
        if certificate is None:
            return None
        return absolute_url(self.context["request"], reverse("certificate-pdf", args=[certificate.number]))


class BoatView(generics.GenericAPIView[Any]):
    serializer_class = BoatSerializer

    def get_queryset(self) -> QuerySet[Boat]:
        return boats_with_ratings(timezone.localdate())


class BoatList(BoatView, generics.ListAPIView[Boat]):
    pass


class BoatDetail(BoatView, generics.RetrieveAPIView[Boat]):
    pass
