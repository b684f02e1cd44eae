import re

import pytest

from handicap.club.models import User
from tests.builders import NEW_PASSWORD, PASSWORD
from tests.forms import submit
from tests.reading import page_text


def test_an_invitation_sets_a_password_once(staff, client):
    invited = submit(staff, "/club/people/new/", name="New", username="New", roles=["measurer"])
    link = re.search(r'value="http://testserver(/welcome/[^"]+)', invited.content.decode())[1]
    assert "too short" in page_text(submit(client, link, password="short", again="short"))
    assert "you are logged in" in page_text(submit(client, link, **NEW_PASSWORD))
    assert client.get(link).status_code == 404
    client.logout()
    assert "Log out" in page_text(submit(client, "/login/", username="NEW", password=PASSWORD))


def test_changing_a_password_takes_the_present_one(admin, staff):
    changed = {"password": "five words are better", "again": "five words are better"}
    assert "not your present" in page_text(submit(staff, "/password/", present="wrong", **changed))
    assert "Log out" in page_text(submit(staff, "/password/", present=PASSWORD, **changed))
    assert User.objects.get().check_password(changed["password"])


@pytest.mark.parametrize("change", [{"roles": ["measurer"]}, {"is_active": None}])
def test_the_last_administrator_stays(admin, staff, change):
    assert "at least one administrator" in page_text(submit(staff, f"/club/people/{admin.pk}/", **change))
    assert User.objects.filter(is_active=True).get().roles == ["administrator"]
