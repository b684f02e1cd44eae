"""What follows here from changes elsewhere."""

from typing import Any

from django.db.models import Q
from django.dispatch import receiver

from measurement.boats.signals import erasing
from measurement.erasing.eraser import Eraser
from measurement.models import Boat
from races.models.notices import NoticeVersion


@receiver(erasing)
def erase_from_notices(boat: Boat, eraser: Eraser, **_signal: Any) -> None:
    """In her events, and wherever else a notice names the boat. A PDF cannot be rewritten."""
    about_her = Q(notice__event__in=boat.entries.values("event"))
    names = {boat.name, boat.sail_number, *boat.former_names.values_list("name", flat=True)}
    for name in (name for name in names if name and not name.isdigit()):  # a bare number may be anything
        about_her |= Q(title__icontains=name) | Q(text__icontains=name)
    notices = NoticeVersion.objects.filter(about_her).values("notice")
    eraser.records(NoticeVersion.objects.filter(notice__in=notices), "title", "text")
