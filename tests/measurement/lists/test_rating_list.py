from tests.reading import pdf_text


def test_the_rating_list_holds_what_is_valid_today(fleet, client):
    text = pdf_text(client.get("/boats/ratings.pdf").content)
    assert "VB 9 Zwaluw boeier 3.50 1.90 13.00 0.784 2025-002" in text
    assert "NED 1 Keel keel yacht Elsewhere 0.950 0.900 / 0.950 / 0.950" in text
    assert "VA 250" not in text
