import re

from handicap.club.models import ApiToken, AuditEntry
from handicap.club.tokens.operations import make_token
from tests.api_caller import API
from tests.forms import submit


def test_a_login_cookie_is_no_token(staff):
    assert staff.post(API + "boats/", {}, "application/json").status_code == 401


def test_a_token_is_shown_once_stored_hashed_and_revocable(staff, client):
    secret = re.search(r'value="(vg_[^"]+)', submit(staff, "/tokens/", name="Website").content.decode())[1]
    assert (
        secret
        not in str([*ApiToken.objects.values(), *AuditEntry.objects.values()])
        + staff.get("/tokens/").content.decode()
    )
    headers = {"Authorization": f"Bearer {secret}"}
    assert client.get(API + "finishes/", headers=headers).status_code == 200
    staff.post(f"/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert client.get(API + "finishes/", headers=headers).status_code == 401


def test_nobody_revokes_anothers_token_but_an_administrator(admin, measurer, client):
    make_token(admin, "Not hers")
    client.force_login(measurer)
    client.post(f"/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert ApiToken.objects.get().revoked_at is None
