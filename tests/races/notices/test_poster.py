import pytest

from races.models import Event
from tests.reading import pdf_pages, pdf_text, qr_codes


@pytest.mark.parametrize("name", ["<b>Skûtsjes & boeiers", "W" * 100])
def test_the_poster_is_one_page_whose_code_leads_to_the_event(regatta, client, settings, name):
    settings.PUBLIC_URL = "https://uitslagen.example.org"
    Event.objects.update(name=name, venue="Sneek")
    regatta.race()
    poster = client.get(f"/events/{regatta.event.pk}/poster.pdf").content
    assert qr_codes(poster) == [f"https://uitslagen.example.org/events/{regatta.event.pk}/"]
    (text,) = pdf_pages(poster)
    assert name.replace(" ", "") in text.replace(" ", "") and "Sneek · 14 June 2025 Scan" in text
    assert "does not work" not in text


def test_a_poster_says_so_if_no_phone_can_reach_its_address(regatta, client):
    poster = client.get(f"/events/{regatta.event.pk}/poster.pdf", headers={"Host": "localhost:8000"})
    assert "does not work on a phone" in pdf_text(poster.content)
