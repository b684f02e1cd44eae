"""Where the upload pages are, and what holds for each."""

from handicap.club.models import AuditEntry
from tests.files import FLEET_FORMS
from tests.forms import confirm, preview
from tests.reading import page_text

BOATS, DECLARED, SAILWAVE = "/boats/import/", "/boats/import/declared/", "/events/sailwave/"
CLEAN = FLEET_FORMS["clean"]


def finishes_of(regatta):
    return f"/events/{regatta.event.pk}/import/finishes/"


def entries_of(regatta):
    return f"/events/{regatta.event.pk}/import/entries/"


def assert_nothing_new(staff, page, content, **chosen):
    rows = AuditEntry.objects.count()
    again = preview(staff, page, content, **chosen)
    assert "known already" in page_text(again), page_text(again)
    confirm(staff, again)
    assert AuditEntry.objects.count() == rows
