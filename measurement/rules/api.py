"""Versions of the rule, and the TCF calculator."""

from dataclasses import replace
from typing import Any

import msgspec
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from handicap.club.access.api import Readable, Writable
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.current import Current, Water, tcf_in_current
from handicap.rule.formulas.file import read_rule
from handicap.rule.formulas.model import FormulaRule, Working
from handicap.rule.formulas.working import check_names, work_out
from handicap.rule.tcf import rate, rating_warnings
from handicap.rule.version import Rule
from handicap.toolkit.api.fields import RecordSerializer, stored_field
from handicap.toolkit.api.filters import Filters
from handicap.toolkit.wording import translated
from measurement.models import OwnRule, RuleVersion
from measurement.rules.changes import fleet_changes
from measurement.rules.finding import visible_versions
from measurement.rules.operations import adopt_rule, remove_rule_draft, save_formula_draft, save_rule_draft


class OwnRuleSerializer(RecordSerializer):
    class Meta:
        model = OwnRule
        fields = ["id", "name"]


class OwnRules(Readable):
    """The club's own rules. One is made by posting its first version."""

    queryset = OwnRule.objects.none()
    serializer_class = OwnRuleSerializer

    def get_queryset(self) -> QuerySet[OwnRule]:
        return OwnRule.objects.filter(pk__in=visible_versions(self.request).values("own_rule"))


class RuleVersionSerializer(RecordSerializer):
    parameters = stored_field(
        Rule,
        FormulaRule,
        required=False,
        help_text="The second shape is that of an own rule, written as `file`.",
    )
    file = serializers.CharField(write_only=True, required=False, help_text="An own rule, as TOML.")

    class Meta:
        model = RuleVersion
        fields = ["id", "name", "effective_from", "notes", "adopted_at", "parameters", "own_rule", "file"]
        read_only_fields = ["adopted_at"]
        fixed = ["own_rule"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        known = self.instance
        is_own = known.own_rule_id if known else "file" in attrs or attrs.get("own_rule")
        wanted, unwanted = ("file", "parameters") if is_own else ("parameters", "file")
        if unwanted in attrs or not (known or wanted in attrs):
            raise InputError("An own rule is given as file, and Vreedenburgh's as parameters.", field=wanted)
        return super().validate(attrs)


class ChangeSerializer(serializers.Serializer[Any]):
    boat = serializers.IntegerField()
    sail_plan = serializers.CharField()
    old = serializers.CharField(allow_null=True)
    new = serializers.CharField(allow_null=True)
    is_large = serializers.BooleanField()
    obstacle = serializers.CharField(allow_null=True)


class ChangesSerializer(serializers.Serializer[Any]):
    boats = ChangeSerializer(many=True)


class WorkingSerializer(serializers.Serializer[Any]):
    working = stored_field(Working)


class RuleVersions(Writable):
    """A new version is a draft, seen only by those who may draft, until it is adopted."""

    queryset = RuleVersion.objects.none()
    serializer_class, filterset_class = RuleVersionSerializer, Filters.on(RuleVersion, "own_rule")
    related = ("file",)
    writes = Permission.DRAFT_RULES
    remove_with = staticmethod(remove_rule_draft)

    def get_queryset(self) -> QuerySet[RuleVersion]:
        return visible_versions(self.request)

    def save(self, record: RuleVersion, related: dict[str, Any]) -> None:
        if "file" in related:
            rule = read_rule(related["file"].encode())
            save_formula_draft(self.actor, record, replace(rule, name=rule.name or record.name))
        elif record.own_rule_id:
            save_formula_draft(self.actor, record, record.formulas)
        else:
            save_rule_draft(self.actor, record, msgspec.convert(record.parameters, Rule))

    @extend_schema(responses=ChangesSerializer)
    @action(["get"], detail=True)
    def changes(self, request: Request, pk: str) -> Response:
        """Of a draft: each boat's factor now, and under it."""
        boats = [
            {
                "boat": measurement.boat_id,
                "sail_plan": measurement.sail_plan,
                "old": change.old and change.old.tcf,
                "new": change.new and change.new.tcf,
                "is_large": change.is_large,
                "obstacle": change.obstacle and translated(change.obstacle),
            }
            for measurement, change in fleet_changes(
                get_object_or_404(self.get_queryset(), pk=pk, adopted_at=None)
            )
        ]
        return Response(ChangesSerializer({"boats": boats}).data)

    @extend_schema(
        parameters=[OpenApiParameter("inputs", dict, style="form", explode=True)], responses=WorkingSerializer
    )
    @action(["get"], detail=True)
    def factor(self, request: Request, pk: str) -> Response:
        """Of an own rule: works out a factor, with its inputs as the query's parameters."""
        rule = get_object_or_404(self.get_queryset().exclude(own_rule=None), pk=pk).formulas
        sizes = {
            name: str(size) for name, size in request.query_params.items() if name not in ("lang", "format")
        }
        check_names(sizes, rule.inputs)
        return Response(WorkingSerializer({"working": work_out(rule, sizes)}).data)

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
            version = get_object_or_404(
                visible_versions(request), own_rule=None, pk=sizes.pop("rule_version")
            )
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
