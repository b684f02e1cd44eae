from measurement.models import Boat
from tests.reading import page_text


def card(client, sail_number="A"):
    """What the front page shows once she has chosen this boat, between its heading and its links."""
    client.cookies["my_boat"] = Boat.objects.get(sail_number=sail_number).pk
    text = page_text(client.get("/my-boat/"))
    return text.partition(f"· {sail_number} Boat {sail_number} ")[2].partition(" Time that she gives")[0]
