"""The demo, and on top of it made-up data of every kind that is stored, from the product's own operations."""

import time

from django.core.management import call_command
from django.utils import timezone

from handicap.club.models import Club, Job, User
from handicap.club.setup.operations import change_club
from handicap.club.tokens.operations import make_token, revoke_token
from handicap.site.demo import build_demo
from races.models import Study
from races.studies.operations import start_study
from tests.released.club import contests, imports, racing, register, sailors


def build_club():
    """In the empty database of the settings. Returns the race that is under way."""
    call_command("migrate", verbosity=0)
    build_demo()
    admin, club = User.objects.get(username="administrator"), Club.current()
    with timezone.override(club.zone):
        version = register.add_own_rule(admin)
        eventful = racing.add_eventful_series(admin)
        sailors.add_cases(admin, eventful)
        sailors.add_notices(admin, eventful.event)
        sailors.add_readers(admin, eventful.event)
        sailors.add_requests(admin)
        mixed = racing.add_other_systems(admin, version)
        contests.add_championships(admin, eventful, mixed)
        contests.add_carried_handicaps(admin, mixed)
        register.add_a_boats_life(admin, eventful)
        register.add_hull_data(admin)
        race = racing.add_race_under_way(admin)
        imports.add_imports(admin)
        _add_studies(admin, version)
        make_token(admin, "Ingetrokken")
        revoke_token(admin, admin.tokens.get().pk)
        club.shows_owners = False
        change_club(admin, club)
    return race


def _add_studies(admin, version):
    """That under the speed model also checks the speeds."""
    for under in (Study.SPEED_MODEL, version.own_rule, register.add_draft(admin, version)):
        start_study(admin, None, under)
        while Job.unfinished().exists():
            time.sleep(0.2)
    assert set(Job.objects.values_list("state", flat=True)) == {Job.State.DONE}
