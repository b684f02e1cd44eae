from typing import Any

from django.dispatch import receiver

from handicap.club.models import User
from measurement.boats.signals import erasing, merging, renaming, selling
from measurement.erasing.eraser import Eraser
from measurement.models import Boat
from races.history.documents import publications_of, rewrite
from races.history.entries import change_helm, keep_name, move_entries
from races.models import ChampionshipPublication, Finish, Trophy


@receiver(renaming)
def keep_the_name_that_she_raced_under(actor: User, boat: Boat, **_signal: Any) -> None:
    keep_name(actor, boat)


@receiver(selling)
def follow_the_new_owner(actor: User, boat: Boat, was: Boat, **_signal: Any) -> None:
    change_helm(actor, boat, was)


@receiver(merging)
def move_her_results(actor: User, boat: Boat, into: Boat, **_signal: Any) -> None:
    keep_name(actor, boat)
    move_entries(actor, boat, into)
    rewrite(boat, lambda entered: entered | {"boat_id": into.pk})


@receiver(erasing)
def erase_from_results(boat: Boat, eraser: Eraser, **_signal: Any) -> None:
    """A note on a rival's finish may name him too."""
    published, in_championships = publications_of(boat)
    events = {*boat.entries.values_list("event", flat=True), *published.values_list("event", flat=True)}
    eraser.records(boat.entries.all(), "helm")
    eraser.records(Finish.of_all_attempts.filter(race__event__in=events).exclude(note=""), "note")
    eraser.records(published, "reason")
    # A correction of standings by helm names him, also where he has no row any more.
    eraser.records(
        ChampionshipPublication.objects.filter(championship__in=in_championships.values("championship")),
        "reason",
        "corrections",
    )
    for name in (boat.name, *boat.former_names.values_list("name", flat=True)):
        eraser.records(Trophy.objects.filter(earlier_winners__icontains=name), "earlier_winners")
    rewrite(boat, lambda entered: entered | {"helm": eraser.text(entered["helm"])}, eraser.text)
