"""What the parties are told by mail. Anyone can type an address, so it holds nothing that a sailor typed."""

from collections.abc import Callable

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from handicap.club.mail.outbox import link, post_mail
from races.hearings.words import exact_moment
from races.models import Case, EntryRequest


def mail_receipt(case: Case) -> None:
    _to_sender(case, _received)


def mail_hearing(case: Case) -> None:
    _to_sender(case, _hearing)
    _to_others(case, _hearing)


def mail_decision(case: Case) -> None:
    _to_sender(case, _decision)
    _to_others(case, _decision)


def other_parties(case: Case) -> QuerySet[EntryRequest]:
    """The protested boat and any that the decision touches, if they entered with an address."""
    boats = {case.against_id, *case.measures.values_list("boat", flat=True)} - {case.boat_id, None}
    accepted = case.event.entry_requests.filter(state=EntryRequest.State.ACCEPTED)
    return accepted.filter(boat__in=boats).exclude(email="")


def _received(case: Case) -> str:
    return _("The committee received it on %(moment)s.") % {"moment": exact_moment(case.received_at)}


def _hearing(case: Case) -> str:
    if case.hearing_at is None:
        return _("The hearing is put off. A new time follows.")
    when_and_where = ", ".join(filter(None, (exact_moment(case.hearing_at), case.place)))
    return _("The hearing is on %(moment)s.") % {"moment": when_and_where}


def _decision(case: Case) -> str:
    return (
        _("The committee has revised its decision.") if case.is_revised else _("The committee has decided.")
    )


def _to_sender(case: Case, news: Callable[[Case], str]) -> None:
    with translation.override(case.language):
        more = _("You can read more on your own page. Keep this link to yourself:")
        _post(case, case.email, news(case), f"{more}\n{link(case.private_path)}")


def _to_others(case: Case, news: Callable[[Case], str]) -> None:
    """Only of what is on the board."""
    board = link(reverse("event-notices", args=[case.event_id]))
    for party in other_parties(case) if case.number else ():
        with translation.override(party.language):
            more = _("This concerns your boat. You can read more on the notice board:")
            _post(case, party.email, news(case), f"{more}\n{board}")


def _post(case: Case, to: str, *paragraphs: str) -> None:
    values = {"kind": case.get_kind_display(), "number": case.race.number, "event": case.event.name}
    about = _("%(kind)s, race %(number)s of %(event)s") % values
    post_mail(to, about, "\n\n".join((about, *paragraphs)))
