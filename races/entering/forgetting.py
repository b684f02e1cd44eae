from handicap.toolkit.writing import writing
from races.common.retention import long_over
from races.models import EntryRequest


def forget_contact_details() -> None:
    """An accepted request stays without them, for the treasurer. Any other goes whole."""
    with writing():
        old = EntryRequest.objects.filter(long_over("received_at"))
        old.exclude(state=EntryRequest.State.ACCEPTED).delete()
        old.update(**dict.fromkeys(EntryRequest.CONTACT, ""))
