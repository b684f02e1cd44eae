from races.models import Fleet
from tests.forms import submit
from tests.reading import page_text


def test_moving_a_boat_to_another_start_must_be_confirmed(regatta, two_classes, staff):
    large = Fleet.objects.get(name="Large")
    asked = submit(staff, f"/entries/{regatta.entry('A').pk}/", fleet=large.pk, from_race=1)
    assert "her elapsed time would change" in page_text(asked)
    submit(staff, asked, retime="on")
    assert regatta.results(two_classes, 1)["A"][0] == 3012
