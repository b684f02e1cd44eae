"""A made-up club, built with the same operations that the pages use."""

from decimal import Decimal
from random import Random

from django.utils import timezone
from django.utils.crypto import salted_hmac

from handicap.club.models import Club, User
from handicap.club.people.operations import change_password, save_person
from handicap.club.permissions import Role
from handicap.club.setup.operations import set_up_club
from handicap.site.demo.boats import add_boats
from handicap.site.demo.championship import add_championship
from handicap.site.demo.racing import add_finished_series, add_regatta_in_progress
from handicap.site.demo.sailors import add_event_to_enter, add_notices, add_protest
from handicap.site.demo.seasons import add_earlier_seasons, add_fairness_report
from handicap.toolkit.writing import writing

NAMES = {Role.ADMINISTRATOR: "Demo-beheerder", Role.MEASURER: "Demo-meter", Role.COMMITTEE: "Demo-comité"}


def demo_logins() -> dict[str, str]:
    """Passwords follow from this installation's secret key: its own, and the same at every start."""
    codes = {role.value: salted_hmac("voorgift.demo", role, algorithm="sha256").hexdigest() for role in Role}
    return {name: f"{code[:4]}-{code[4:8]}-{code[8:12]}" for name, code in codes.items()}


@writing()
def build_demo() -> None:
    logins = demo_logins()
    club = Club(name="Zeilvereniging De Voorgift", is_demo=True, water_depth_m=Decimal(3))
    people = {role: User(username=role.value, name=name, roles=[role.value]) for role, name in NAMES.items()}
    administrator = set_up_club(club, people[Role.ADMINISTRATOR], logins[Role.ADMINISTRATOR])
    for role in (Role.MEASURER, Role.COMMITTEE):
        change_password(save_person(administrator, people[role]), logins[role])
    with timezone.override(club.zone):
        chance = Random(1963)
        boats = add_boats(people[Role.MEASURER], club.today())
        series = add_finished_series(people[Role.COMMITTEE], club, boats, chance)
        regatta = add_regatta_in_progress(people[Role.COMMITTEE], club, boats, chance)
        add_championship(people[Role.COMMITTEE], club, boats, series)
        add_earlier_seasons(people[Role.MEASURER], people[Role.COMMITTEE], club, boats)
        add_fairness_report()
        add_notices(people[Role.COMMITTEE], regatta)
        add_protest(people[Role.COMMITTEE], series)
        add_event_to_enter(people[Role.COMMITTEE], club, boats)
