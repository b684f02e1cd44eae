import io

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from handicap.club.models import Club, User
from handicap.club.setup.operations import setup_token
from tests.builders import NEW_PASSWORD
from tests.forms import submit
from tests.reading import page_text


def test_the_setup_link_works_once_and_cannot_be_guessed(db, client):
    assert "Open the link" in page_text(client.get("/?lang=en"))
    assert client.get(f"/setup/{'0' * 32}/").status_code == 404
    link = f"/setup/{setup_token()}/"
    done = submit(client, link, name="First", username="First", **{"club-name": "Our club"}, **NEW_PASSWORD)
    assert "Getting started" in page_text(done)
    assert (Club.current().name, User.objects.get().roles) == ("Our club", ["administrator"])
    assert client.get(link).status_code == client.post(link).status_code == 404


def test_a_logo_is_redrawn_and_anything_else_is_refused(staff, client):
    svg = SimpleUploadedFile("logo.png", b"<svg onload='alert(1)'/>")
    assert "not a PNG" in page_text(submit(staff, "/club/", logo=svg))
    picture = io.BytesIO()
    Image.new("RGB", (1600, 800)).save(picture, "JPEG")
    submit(staff, "/club/", logo=SimpleUploadedFile("logo.jpg", picture.getvalue() + b"<script>"))
    served = client.get("/logo.png").content
    assert (Image.open(io.BytesIO(served)).size, b"<script>" in served) == ((400, 200), False)
    submit(staff, "/club/", remove_logo="on")
    assert client.get("/logo.png").status_code == 404


def test_a_new_club_starts_in_dutch_time_and_in_its_founders_language(db, client):
    submit(
        client,
        f"/setup/{setup_token()}/?lang=en",
        name="A",
        username="a",
        **NEW_PASSWORD,
        **{"club-name": "B"},
    )
    assert (Club.objects.get().time_zone, Club.objects.get().language) == ("Europe/Amsterdam", "en")
