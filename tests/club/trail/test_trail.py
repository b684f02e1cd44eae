import re

from handicap.club.models import AuditEntry
from measurement.boats.operations import save_boat
from tests.builders import boat
from tests.reading import page_text


def test_the_audit_trail_has_who_before_and_after(measurer, staff):
    yacht = boat(measurer, "A 1", name="Old name")
    yacht.name = "New name"
    save_boat(measurer, yacht)
    entry = AuditEntry.objects.first()
    assert (entry.actor, entry.before, entry.after) == (measurer, {"name": "Old name"}, {"name": "New name"})
    assert re.search(
        r"Boat changed: A 1 New name The measurer .* Name Old name New name",
        page_text(staff.get("/club/audit/")),
    )


def test_the_audit_trail_is_read_fifty_changes_at_a_time(admin, staff):
    for number in range(60):
        boat(admin, f"A {number}")
    newest = staff.get("/club/audit/?q=boat+a")
    older = staff.get(f"/club/audit/?q=boat+a&before={newest.context['before']}")
    labels = [entry.label for page in (newest, older) for entry, _kind, _changes in page.context["rows"]]
    assert labels == [f"A {number} Boat A {number}" for number in reversed(range(60))]
    assert "Older" in page_text(newest) and "Older" not in page_text(older)
