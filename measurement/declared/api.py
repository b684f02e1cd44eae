from handicap.club.access.api import Writable
from handicap.club.permissions import Permission
from handicap.toolkit.api.fields import RecordSerializer
from handicap.toolkit.api.filters import Filters
from measurement.declared import operations
from measurement.models import DeclaredRating


class DeclaredRatingSerializer(RecordSerializer):
    class Meta:
        model = DeclaredRating
        fields = [
            "id",
            "boat",
            "issuer",
            "reference",
            "kind",
            "value",
            *DeclaredRating.BANDS,
            "valid_from",
            "valid_until",
            "sail_plan",
        ]
        fixed = ["boat"]


class DeclaredRatings(Writable):
    queryset = DeclaredRating.objects.order_by("id")
    serializer_class, filterset_class = DeclaredRatingSerializer, Filters.on(DeclaredRating, "boat", "kind")
    writes = Permission.DECLARE_RATINGS
    save_with = staticmethod(operations.declare_rating)
    remove_with = staticmethod(operations.remove_declared_rating)
