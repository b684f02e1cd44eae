"""Certificates. They are issued, renewed and withdrawn, never edited."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.club.access.api import Readable
from handicap.club.permissions import Permission
from handicap.rule.formulas.model import Working
from handicap.rule.tcf import Rating
from handicap.toolkit.api.fields import DayField, KeyField, RecordSerializer, stored_field
from handicap.toolkit.api.filters import Filters
from handicap.toolkit.pages import absolute_url
from measurement.certificates.operations import (
    issue_certificate,
    renew_certificate,
    withdraw_certificate,
    withdraw_mistake,
)
from measurement.models import Certificate, Measurement, Status


class CertificateSerializer(RecordSerializer):
    tcf = serializers.CharField()
    status = serializers.ChoiceField(Status.values, help_text="Today.")
    bands = stored_field(dict[str, Decimal], help_text="By wind band, if the rule gives them.")
    working = stored_field(Rating, Working, help_text="The second shape is that of an own rule.")
    changed_particulars = serializers.ListField(
        child=serializers.CharField(), help_text="Fields of the boat that no longer are as it states."
    )
    pdf = serializers.SerializerMethodField()

    class Meta:
        model = Certificate
        fields = [
            *(
                "id",
                "number",
                "boat",
                "sail_number",
                "boat_name",
                "tcf",
                "status",
                "valid_from",
                "valid_until",
            ),
            *("ended_on", "superseded_by", "rule_version", "dispensations", "issued_at", "working", "pdf"),
            *("own_rule", "sail_plan", "bands", "changed_particulars"),
        ]

    def get_pdf(self, certificate: Certificate) -> str:
        return absolute_url(self.context["request"], reverse("certificate-pdf", args=[certificate.number]))


class PeriodSerializer(serializers.Serializer[Any]):
    valid_from = DayField()
    valid_until = DayField()


class IssueSerializer(PeriodSerializer):
    measurement = KeyField(queryset=Measurement.objects.all())
    dispensations = serializers.CharField(max_length=400, allow_blank=True, default="")


class WithdrawalSerializer(serializers.Serializer[Any]):
    from_day = DayField()
    reason = serializers.CharField(max_length=200)
    brings_back = serializers.BooleanField(
        default=False, help_text="Withdraws it from its first day, and brings back what it replaced."
    )


class CertificateFilters(Filters):
    valid_on = filters.DateFilter(method="valid")

    class Meta:
        model = Certificate
        fields = ["boat", "number", "own_rule"]

    def valid(self, certificates: QuerySet[Certificate], name: str, day: date) -> QuerySet[Certificate]:
        return certificates & Certificate.valid_on(day)


class Certificates(Readable):
    queryset = Certificate.objects.select_related("boat").order_by("id")
    serializer_class, filterset_class = CertificateSerializer, CertificateFilters
    writes = Permission.MEASURE

    @extend_schema(request=IssueSerializer, responses={201: CertificateSerializer})
    def create(self, request: Request) -> Response:
        """Issues a certificate, which supersedes those that it overlaps."""
        return self.reply(issue_certificate(self.actor, **self.given(IssueSerializer)), 201)

    @extend_schema(request=PeriodSerializer, responses={201: CertificateSerializer})
    @action(["post"], detail=True)
    def renew(self, request: Request, pk: str) -> Response:
        return self.reply(
            renew_certificate(self.actor, self.get_object(), **self.given(PeriodSerializer)), 201
        )

    @extend_schema(request=WithdrawalSerializer)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        certificate, given = self.get_object(), self.given(WithdrawalSerializer)
        if given.pop("brings_back"):
            return self.reply(withdraw_mistake(self.actor, certificate, given["reason"]))
        return self.reply(withdraw_certificate(self.actor, certificate, **given))
