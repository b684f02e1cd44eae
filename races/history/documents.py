"""The only changes that a publication ever gets. They touch no figure."""

from collections.abc import Callable
from typing import Any

import msgspec
from django.db.models import Q, QuerySet

from measurement.models import Boat
from races.models import ChampionshipPublication, Publication

Entered = dict[str, Any]  # an EnteredBoat as it is stored


def publications_of(boat: Boat) -> tuple[QuerySet[Publication], QuerySet[ChampionshipPublication]]:
    """By their text, because her entry may have been removed since."""
    hers = Q(document__contains=f'"boat_id":{boat.pk},')
    return Publication.objects.filter(hers), ChampionshipPublication.objects.filter(hers)


def rewrite(boat: Boat, her: Callable[[Entered], Entered], note: Callable[[str], str] = str) -> None:
    for published in publications_of(boat):
        for pk in list(published.values_list("pk", flat=True)):
            stored = published.model._default_manager.filter(pk=pk)
            document = msgspec.json.decode(stored.get().document)
            for results in document["fleets"]:
                boats = results["fleet"]["boats"]
                boats |= {key: her(each) for key, each in boats.items() if each["boat_id"] == boat.pk}
                for timing in (timing for sheet in results["sheets"] for timing in sheet["timings"].values()):
                    timing["note"] = note(timing["note"])
            stored.update(document=msgspec.json.encode(document).decode())
