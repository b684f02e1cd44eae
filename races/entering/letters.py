"""Mail to a sailor. A stranger gave the address, so it holds nothing that a stranger typed."""

from django.utils import translation
from django.utils.translation import gettext as _

from handicap.club.mail.outbox import link, mail_is_on, post_mail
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
        if asked.state == State.ACCEPTED and asked.fleet:
            news += f"\n{_('Fleet')}: {asked.fleet.name}"
        where = _("See, change or withdraw your entry here. Keep this link to yourself.")
        paragraphs = news, asked.answer, f"{where}\n{link(asked.get_absolute_url())}"
        subject = _("Your entry for %(event)s") % {"event": asked.event.name}
        post_mail(asked.email, subject, "\n\n".join(filter(None, paragraphs)))
