from measurement.models import DeclaredRating
from tests.builders import boat
from tests.forms import submit
from tests.reading import page_text


def test_a_declared_rating_must_fit_its_kind(admin, staff):
    refused = submit(staff, f"/boats/{boat(admin, 'A 1').pk}/declared/new/", issuer="RYA", value="1100")
    assert "lies between 0.3 and 3" in page_text(refused)
    said = page_text(submit(staff, refused, kind="py"))
    assert "Saved." in said and "PY 1100 · RYA" in said
    assert DeclaredRating.objects.count() == 1
