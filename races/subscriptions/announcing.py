"""The mail that follows a publication."""

from functools import partial

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.club.mail.lists import post_to_list
from handicap.club.mail.outbox import link
from handicap.club.models import Reader
from handicap.toolkit.wording import listed
from races.models import Publication


def mail_results(publication: Publication) -> None:
    if publication.event.is_public:
        readers = Reader.objects.filter(
            subscription__event=publication.event, subscription__is_confirmed=True
        )
        post_to_list(readers.order_by("pk"), partial(_announcement, publication))


def _announcement(publication: Publication) -> tuple[str, str]:
    """It leads to the event's page, where a later correction cannot be missed."""
    event = publication.event
    names = {"event": event.name, "number": publication.version}
    earlier = event.publications.filter(version__lt=publication.version).values_list(
        "race_numbers", flat=True
    )
    known = earlier.first() or []
    lines = [_("Version %(number)s of the results of %(event)s is published.") % names]
    if new := [str(number) for number in publication.race_numbers if number not in known]:
        said = ngettext("New: race %(numbers)s.", "New: races %(numbers)s.", len(new))
        lines.append(said % {"numbers": listed(new)})
    if publication.corrections:
        lines.append(_("It corrects results that were published before."))
    if publication.reason:
        lines.append(_("Reason: %(reason)s") % {"reason": publication.reason})
    subject = _("Corrected results: %(event)s") if publication.corrections else _("Results: %(event)s")
    return subject % names, "\n".join([*lines, "", link(event.get_absolute_url())])
