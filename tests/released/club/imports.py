"""Imports through their pages: one that was taken back, and three that still can be."""

from django.test import Client

from handicap.club.models import Import
from races.events.operations import create_event
from races.models import Event
from tests.builders import Regatta
from tests.forms import confirm, import_file
from tests.importing import BOATS, DECLARED, SAILWAVE, finishes_of
from tests.released.club.racing import days_ago
from tests.sailwave import blw

FLEET = b"sail,name,type,L,B,Z,owner\nI 1,Boat I 1,,8.5,3.5,60,Verzonnen koper\nI 3,Punterke,punter,6,2,20,"
FINISHES = b"race,sail,start,finish\n1,I 1,14:05,15:01:00\n1,I 2,14:05,15:15:00"


def add_imports(admin):
    client = Client(headers={"Host": "localhost", "Accept-Language": "en"})
    client.force_login(admin)
    regatta = Regatta(admin, create_event(admin, Event(name="Van papier"), ["Open"]))
    regatta.enter({"I 1": "1.004", "I 2": "0.784"}, owner="Verzonnen verkoper")
    regatta.sail({"I 1": "15:00:00"}, day=days_ago(2))

    import_file(client, DECLARED, b"sail,rating,issuer\nI 1,0.97,Verzonnen bond")
    confirm(client, client.get(f"/imports/{Import.objects.get().pk}/take-back/"))
    import_file(client, SAILWAVE, blw())
    import_file(client, finishes_of(regatta), FINISHES)
    import_file(client, BOATS, FLEET, **{"answer:type:punter": "schouw"})
    assert [each.taken_back_at is None for each in Import.objects.all()] == [True, True, True, False]
