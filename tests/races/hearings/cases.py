"""Cases and decisions, through the pages."""

from django.urls import resolve

from races.models.hearings import Case
from tests.forms import submit
from tests.reading import page_text

IN_ORDER = {"A": "15:00:00", "B": "15:01:00", "C": "15:02:00", "D": "15:03:00"}
TYPED = {
    "statement": "No room at the leeward mark",
    "name": "Secret Sailor",
    "email": "secret@example.org",
    "phone": "0600000001",
}


def boat_pk(race, sail_number):
    return race.event.entries.get(boat__sail_number=sail_number).boat_id


def parties(race, boat="B", against="A", kind="protest"):
    return {"kind": kind, "boat": boat_pk(race, boat), "against": boat_pk(race, against) if against else ""}


def send(client, race, boat="B", against="A", kind="protest", **typed):
    sent = client.post(f"/races/{race.pk}/ask/", parties(race, boat, against, kind) | TYPED | typed)
    return Case.objects.get(token=resolve(sent["Location"]).kwargs["token"])


def rows(case, *measures):
    """Each as "sail number, action, amount", with spaces between. The other rows are emptied."""
    fields = {f"{part}_{index}": "" for index in range(4) for part in ("action", "amount")}
    for index, measure in enumerate(measures):
        sail_number, action, *amount = measure.split()
        fields[f"boat_{index}"], fields[f"action_{index}"] = boat_pk(case.race, sail_number), action
        fields[f"amount_{index}"] = "".join(amount)
    return fields


def decide(staff, case, *measures, page=None, **fields):
    chosen = {"outcome": "upheld" if measures else "dismissed", "do": "show"} | rows(case, *measures)
    return submit(staff, page or f"/hearings/{case.pk}/decide/", **chosen | fields)


def schedule(staff, case, **fields):
    return submit(staff, f"/hearings/{case.pk}/schedule/", **{"time": "23:59:59", "place": "Loft"} | fields)


def board(client, race):
    return page_text(client.get(f"/events/{race.event_id}/notices/"))


def own_page(client, case):
    return page_text(client.get(case.private_path))
