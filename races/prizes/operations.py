"""Prizes and trophies."""

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.text import fleet_key, squeezed
from races.models import Championship, Prize, Trophy
from races.prizes.contests import Contest, fleet_names
from races.prizes.trophies import typed_winners

TERMS = ("name", "kind", "fleet_name", "race_number", "boat_type", "places")


@operation(Permission.RUN_RACES)
def set_prize_places(actor: User, contest: Contest, places: int) -> Contest:
    contest = audit.reread(contest)
    contest.prize_places = places
    return audit.save(actor, contest)


@operation(Permission.RUN_RACES)
def save_prize(actor: User, prize: Prize, is_trophy: bool = False) -> Prize:
    """A trophy is known by its name, so that each year's prize joins the same one."""
    contest = prize.contest
    if isinstance(contest, Championship) and _is_of_a_race(prize):
        raise InputError("A championship has no finish line or races of its own.", field="kind")
    if is_trophy and prize.places != 1:
        raise InputError("A trophy has one winner.", field="places")
    if is_trophy and not prize.fleet_name and len(fleet_names(contest)) > 1:
        raise InputError("A trophy has one winner, so choose the fleet.", field="fleet_name")
    if any(_terms(other) == _terms(prize) for other in contest.prizes.exclude(pk=prize.pk)):
        raise InputError("This prize is on the list already.", field="name")
    before = prize.trophy
    prize.trophy = _trophy_named(actor, prize) if is_trophy else None
    prize.name = prize.trophy.name if prize.trophy else prize.name
    audit.save(actor, prize)
    _remove_if_unused(actor, before)
    return prize


def _is_of_a_race(prize: Prize) -> bool:
    return prize.kind == Prize.Kind.FIRST_HOME or prize.race_number is not None


def _terms(prize: Prize) -> list[str]:
    return [fleet_key(str(getattr(prize, name))) for name in TERMS]


def _known_trophy(name: str) -> Trophy | None:
    return next((each for each in Trophy.objects.all() if squeezed(each.name) == squeezed(name)), None)


def _trophy_named(actor: User, prize: Prize) -> Trophy:
    """Another name for a trophy that is given only here renames it, with its earlier winners."""
    if known := _known_trophy(prize.name):
        return known
    own = prize.trophy
    trophy = own if own and not own.prizes.exclude(pk=prize.pk).exists() else Trophy()
    trophy.name = prize.name
    return audit.save(actor, trophy)


def _remove_if_unused(actor: User, trophy: Trophy | None) -> None:
    if trophy and not trophy.earlier_winners and not trophy.prizes.exists():
        audit.remove(actor, trophy)


@operation(Permission.RUN_RACES)
def remove_prize(actor: User, prize: Prize) -> None:
    audit.remove(actor, prize)
    _remove_if_unused(actor, prize.trophy)


@operation(Permission.RUN_RACES)
def take_over_prizes(actor: User, contest: Contest, source: Contest) -> list[Prize]:
    """Adds those that it lacks and can give, and takes the number of prizes in each fleet."""
    set_prize_places(actor, contest, source.prize_places)
    present, added = list(map(_terms, contest.prizes.all())), []
    for prize in source.prizes.all():
        if _terms(prize) not in present and not (isinstance(contest, Championship) and _is_of_a_race(prize)):
            new = Prize(trophy_id=prize.trophy_id, **{name: getattr(prize, name) for name in TERMS})
            new.contest = contest
            added.append(audit.save(actor, new))
    return added


@operation(Permission.RUN_RACES)
def save_trophy(actor: User, trophy: Trophy) -> Trophy:
    if _known_trophy(trophy.name) not in (None, trophy):
        raise InputError("There is a trophy of this name already.", field="name")
    typed_winners(trophy.earlier_winners)
    for prize in trophy.prizes.all():
        prize.name = trophy.name
        audit.save(actor, prize)
    return audit.save(actor, trophy)
