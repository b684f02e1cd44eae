"""Versions of the rule, and the TCF calculator."""

from typing import Any

import msgspec
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from handicap.club.access.api import Writable
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.current import Current, Water, tcf_in_current
from handicap.rule.tcf import rate, rating_warnings
from handicap.rule.version import Rule
from handicap.toolkit.api.fields import RecordSerializer, stored_field
from handicap.toolkit.wording import translated
from measurement.models import RuleVersion
from measurement.rules.finding import visible_versions
from measurement.rules.operations import adopt_rule, remove_rule_draft, save_rule_draft


class RuleVersionSerializer(RecordSerializer):
    parameters = stored_field(Rule)

    class Meta:
        model = RuleVersion
        fields = ["id", "name", "effective_from", "notes", "adopted_at", "parameters"]
        read_only_fields = ["adopted_at"]


class RuleVersions(Writable):
    """A new version is a draft, seen only by those who may draft, until it is adopted."""

    queryset = RuleVersion.objects.none()
    serializer_class = RuleVersionSerializer
    writes = Permission.DRAFT_RULES
    remove_with = staticmethod(remove_rule_draft)

    def get_queryset(self) -> QuerySet[RuleVersion]:
        return visible_versions(self.request)

    def save(self, record: RuleVersion, related: dict[str, Any]) -> None:
        save_rule_draft(self.actor, record, msgspec.convert(record.parameters, Rule))

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def adopt(self, request: Request, pk: str) -> Response:
        return self.reply(adopt_rule(self.actor, self.get_object()))


def _size(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=9, decimal_places=3, **options)


class SizesSerializer(serializers.Serializer[Any]):
    type = serializers.CharField(max_length=40)
    length_m = _size()
    beam_m = _size()
    sail_area_m2 = _size()
    cabin = serializers.BooleanField(default=True)
    propeller = serializers.ChoiceField([kind.value for kind in Propeller], default=Propeller.NONE.value)
    propeller_diameter_m = _size(required=False)
    propeller_factor = _size(required=False)
    current_kn = _size(required=False, help_text="Tidal current; negative is against.")
    river_kmh = _size(required=False)
    rule_version = serializers.IntegerField(required=False, help_text="Default: the one in force today.")


class CalculationSerializer(serializers.Serializer[Any]):
    tcf = serializers.CharField()
    tcf_in_current = serializers.CharField(allow_null=True)
    terms = serializers.DictField(child=serializers.CharField())
    warnings = serializers.ListField(child=serializers.CharField())
    rule_version = serializers.IntegerField()


class Calculator(APIView):
    reads = writes = None

    @extend_schema(parameters=[SizesSerializer], responses=CalculationSerializer)
    def get(self, request: Request) -> Response:
        """Works out a TCF without storing anything."""
        checked = SizesSerializer(data=request.query_params.dict())
        checked.is_valid(raise_exception=True)
        sizes = dict(checked.validated_data)
        version = RuleVersion.in_force(timezone.localdate())
        if "rule_version" in sizes:
            version = get_object_or_404(visible_versions(request), pk=sizes.pop("rule_version"))
        waters = {"current_kn": Water.TIDAL, "river_kmh": Water.RIVER}
        currents = [Current(water, sizes.pop(name)) for name, water in waters.items() if name in sizes]
        if len(currents) > 1:
            raise InputError("Give a tidal current or a river's, not both.", field="river_kmh")
        sizes["propeller"] = Propeller(sizes["propeller"])
        rating = rate(MeasuredBoat(**sizes), version.rule)
        answer = {
            "tcf": rating.tcf,
            "tcf_in_current": tcf_in_current(rating.tcf, currents[0], version.rule) if currents else None,
            "terms": rating.terms,
            "warnings": map(translated, rating_warnings(rating, version.rule)),
            "rule_version": version.pk,
        }
        return Response(CalculationSerializer(answer).data)
