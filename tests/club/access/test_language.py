from handicap.club.models import Club
from tests.reading import page_text


def test_the_language_is_the_visitors_choice_then_her_browsers_then_the_clubs(admin, client):
    Club.objects.update(language="nl")
    assert "Kalender" in page_text(client.get("/", headers={"Accept-Language": "de"}))
    assert "Calendar" in page_text(client.get("/", headers={"Accept-Language": "de, en-GB;q=0.8"}))
    client.get("/?lang=nl")
    client.get("/boats/ratings.pdf?lang=en")
    assert "Kalender" in page_text(client.get("/", headers={"Accept-Language": "en"}))
