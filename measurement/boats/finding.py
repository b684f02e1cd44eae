"""A boat by the id in an address or a cookie, which may be older than a merge."""

from django.http import Http404

from handicap.toolkit.pages import is_id
from measurement.models import Boat


def find_boat(pk: int | str) -> Boat | None:
    """Or the boat that this record was merged into."""
    if not is_id(str(pk)):
        return None
    return Boat.objects.filter(pk=pk).first() or Boat.objects.filter(former_names__merged_pk=pk).first()


def boat_or_404(pk: int | str) -> Boat:
    if boat := find_boat(pk):
        return boat
    raise Http404
