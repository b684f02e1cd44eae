from rest_framework import serializers

from handicap.club.access.api import Writable
from handicap.club.permissions import Permission
from handicap.rule.sails import Sail
from handicap.toolkit.api.fields import RecordSerializer, stored_field
from handicap.toolkit.api.filters import Filters
from measurement.measuring import operations
from measurement.models import Measurement


class MeasurementSerializer(RecordSerializer):
    sails = stored_field(
        tuple[Sail, ...],
        required=False,
        help_text="Instead of sail_area_m2. Sides: luff, foot, leech, head and diagonal of a mainsail; "
        "base and height of a foretriangle; three of any other.",
    )
    inputs = serializers.DictField(
        child=serializers.CharField(max_length=50),
        required=False,
        help_text="With `own_rule`, instead of all other sizes: a number or a choice for each input.",
    )

    class Meta:
        model = Measurement
        fields = [
            *("id", "boat", "measured_on", "measured_by", "length_m", "beam_m", "sail_area_m2", "sails"),
            *("cabin", "propeller", "propeller_diameter_m", "propeller_factor", "notes"),
            *("own_rule", "inputs", "sail_plan"),
        ]
        fixed = ["boat", "own_rule"]
        extra_kwargs = {name: {"required": False} for name in ("length_m", "beam_m")}


class Measurements(Writable):
    queryset = Measurement.objects.order_by("id")
    serializer_class, filterset_class = MeasurementSerializer, Filters.on(Measurement, "boat", "own_rule")
    reads = writes = Permission.MEASURE
    save_with = staticmethod(operations.save_measurement)
    remove_with = staticmethod(operations.remove_measurement)
