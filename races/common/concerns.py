"""Something that is pointed out to the committee, with the page on which it is mended."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.messages import Message, say
from races.models import Fleet, Race


@dataclass(frozen=True)
class Concern:
    message: Message
    url: str
    action: str


def not_finished_by(fleet: Fleet, race: Race) -> Concern:
    message = say(
        "No boat of %(fleet)s finished race %(number)s, so it is not scored for them.",
        fleet=fleet.name,
        number=race.number,
    )
    return Concern(message, starts_url(race), _("Resail it, or count it anyway"))


def needs_distance(fleet_name: str, number: int, url: str) -> Concern:
    message = say(
        "%(fleet)s is scored on distance, so race %(number)s needs one distance for all its boats.",
        fleet=fleet_name,
        number=number,
    )
    return Concern(message, url, _("Give the distance"))


def edit_url(race: Race) -> str:
    return reverse("race-edit", args=[race.event_id, race.pk])


def starts_url(race: Race) -> str:
    return reverse("race-starts", args=[race.pk])
