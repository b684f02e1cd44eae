"""Mail to a sailor. A stranger gave the address, so it holds nothing that a stranger typed."""

from collections.abc import Iterator

from django.utils import translation
from django.utils.translation import gettext as _

from handicap.club.mail.outbox import link, mail_is_on, post_mail
from races.entering.register import has_papers
from races.models import EntryRequest

State = EntryRequest.State


def tell_sailor(asked: EntryRequest) -> None:
    if not mail_is_on():
        return
    with translation.override(asked.language):
        news = {
            State.NEW: _("Your request to enter is received. The race committee will answer it."),
            State.WAITING: _("You are on the waiting list."),
            State.ACCEPTED: _("You are entered."),
            State.DECLINED: _("The race committee has declined your request to enter."),
            State.WITHDRAWN: _("Your entry is withdrawn."),
        }[State(asked.state)]
        if asked.is_entered_otherwise():
            news = f"{news} {_('This boat is entered already.')}"
        paragraphs = (
            "\n".join((news, *_particulars(asked))),
            "" if asked.state == State.WITHDRAWN else asked.answer,
            _("You can read more on your own page. Keep this link to yourself:")
            + f"\n{link(asked.get_absolute_url())}",
        )
        about = _("Your entry for %(event)s") % {"event": asked.event.name}
        state = _("Received") if asked.state == State.NEW else asked.get_state_display()
        post_mail(asked.email, f"{about}: {state.lower()}", "\n\n".join(filter(None, paragraphs)))


def _particulars(asked: EntryRequest) -> Iterator[str]:
    """The name of a boat without papers may be one that a stranger typed."""
    if asked.boat and has_papers(asked.boat):
        yield f"{_('Boat')}: {asked.boat}"
    if asked.fleet:
        yield f"{_('Fleet')}: {asked.fleet.name}"


def change_refusal(asked: EntryRequest) -> str:
    """It goes before the committee's own answer, until she changes something again."""
    with translation.override(asked.language):
        return _("Your change is declined. You stay entered as before.")
