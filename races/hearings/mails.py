"""What she is told by mail. Anyone can type her address, so the rest is behind her private link."""

from django.utils import translation
from django.utils.translation import gettext as _

from handicap.club.mail.outbox import link, post_mail
from handicap.messages import Message, say
from handicap.toolkit.wording import translated
from races.hearings.words import exact_moment
from races.models.hearings import Case


def mail_receipt(case: Case) -> None:
    with translation.override(case.language):
        at = exact_moment(case.received_at)
    _post(case, say("The committee received it on %(moment)s.", moment=at))


def mail_hearing(case: Case) -> None:
    if case.hearing_at is None:
        _post(case, say("The hearing is put off. A new time follows."))
        return
    with translation.override(case.language):
        at = exact_moment(case.hearing_at)
    _post(case, say("The hearing is on %(moment)s.", moment=at))


def mail_decision(case: Case) -> None:
    revised, first = say("The committee has revised its decision."), say("The committee has decided.")
    _post(case, revised if case.is_revised else first)


def _post(case: Case, news: Message) -> None:
    with translation.override(case.language):
        values = {"kind": case.get_kind_display(), "number": case.race.number, "event": case.event.name}
        about = _("%(kind)s, race %(number)s of %(event)s") % values
        more = _("You can read more on your own page. Keep this link to yourself:")
        post_mail(case.email, about, f"{about}\n\n{translated(news)}\n\n{more}\n{link(case.private_path)}\n")
