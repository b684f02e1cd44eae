"""A fleet's change of system, and the ratings that were given for the old one."""

from decimal import Decimal

from handicap.club.models import User
from handicap.club.saving import audit
from handicap.messages import InputError
from handicap.scoring.model import System
from handicap.scoring.systems import NAMES, PER_MILE, check_phrf, fits, misfit
from races.models import Entry, Finish, Fleet
from races.ratings.arithmetic import ARITHMETIC


def check_constants(fleet: Fleet) -> None:
    if fleet.system != Fleet.System.PHRF:
        return
    for field in ("phrf_a", "phrf_b"):
        if getattr(fleet, field) is None:
            raise InputError("PHRF time-on-time needs the club's A and B, such as 650 and 550.", field=field)
    check_phrf(fleet.phrf)


def leave_old_system(actor: User, fleet: Fleet, old: System) -> None:
    """Ratings from the register go by their kind. Those given for this fleet are bare numbers.

    If one of those cannot belong to the new system, none does: a TCF of 1 is not a PHRF rating of 1.
    If all can, as SW numbers can be PHRF ratings, only the committee knows whether they do.
    """
    key, system = fleet.own_rating_key, ARITHMETIC[fleet.system]
    entries = list(Entry.objects.filter(event=fleet.event_id, ratings__has_key=key))
    finishes = list(Finish.of_all_attempts.filter(race__event=fleet.event_id, ratings__has_key=key))
    given: list[tuple[Entry | Finish, Decimal]] = [(entry, Decimal(entry.ratings[key])) for entry in entries]
    given += [(finish, finish.kept_ratings[key].value) for finish in finishes]
    holder, rating = next((each for each in given if not fits(each[1], system)), (None, Decimal(0)))
    if holder and not fleet.drops_ratings:
        raise InputError(
            "%(boat)s has a rating for this fleet from its old system. %(cause)s",
            field="drops_ratings",
            boat=str((holder if isinstance(holder, Entry) else holder.entry).boat),
            cause=misfit(rating, system),
        )
    both = {old, system}
    is_in_doubt = both & {System.SW, *PER_MILE} and not both <= PER_MILE and system is not System.ARRIVAL
    if given and is_in_doubt and fleet.drops_ratings is None:
        raise InputError(
            "The ratings that were given for this fleet, such as %(rating)s, would be read as %(system)s.",
            field="drops_ratings",
            rating=given[0][1],
            system=NAMES[system],
        )
    for record, _rating in given if fleet.drops_ratings else ():
        record.ratings = {name: value for name, value in record.ratings.items() if name != key}
        audit.save(actor, record)
