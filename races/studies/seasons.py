from django.db.models import QuerySet

from races.models import Race


def races_of(season: int | None) -> QuerySet[Race]:
    """Those of which every boat is accounted for."""
    closed = Race.objects.filter(is_closed=True)
    return closed.filter(date__year=season) if season else closed
