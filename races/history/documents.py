"""The only changes that a publication ever gets. They touch no figure."""

from collections.abc import Callable
from typing import Any

import msgspec
from django.db.models import QuerySet

from measurement.models import Boat
from races.models import Publication

Entered = dict[str, Any]  # an EnteredBoat as it is stored


def publications_of(boat: Boat) -> QuerySet[Publication]:
    """By their text, because her entry may have been removed since."""
    return Publication.objects.filter(document__contains=f'"boat_id":{boat.pk},')


def rewrite(boat: Boat, her: Callable[[Entered], Entered], note: Callable[[str], str] = str) -> None:
    for pk in list(publications_of(boat).values_list("pk", flat=True)):
        document = msgspec.json.decode(Publication.objects.get(pk=pk).document)
        for results in document["fleets"]:
            boats = results["fleet"]["boats"]
            boats |= {key: her(entered) for key, entered in boats.items() if entered["boat_id"] == boat.pk}
            for timing in (timing for sheet in results["sheets"] for timing in sheet["timings"].values()):
                timing["note"] = note(timing["note"])
        Publication.objects.filter(pk=pk).update(document=msgspec.json.encode(document).decode())
