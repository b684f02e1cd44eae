from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from handicap.club.access.strangers import for_strangers, sender_of
from handicap.club.mail.outbox import mail_is_on
from handicap.toolkit.pages import errors_on, errors_shown, form_page, posted
from races.common.retention import KEPT_DAYS
from races.models import Event
from races.models.subscriptions import Subscription
from races.subscriptions.forms import AddressForm
from races.subscriptions.operations import CONFIRM_WITHIN, ask_for_results, confirm_subscription


@for_strangers
def ask(request: HttpRequest, pk: int) -> HttpResponse:
    if not mail_is_on():
        raise Http404
    event = get_object_or_404(Event, pk=pk, is_public=True)
    form = AddressForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            ask_for_results(sender_of(request), event, address := form.cleaned_data["email"])
            context = {"event": event, "address": address, "days": CONFIRM_WITHIN.days}
            return render(request, "races/subscriptions/asked.html", context)
    form.fields["email"].help_text = _(
        "It is never public, and is erased %(days)s days after the last race or when you stop the mails."
    ) % {"days": KEPT_DAYS}
    intro = _("Get a mail when results of %(event)s are published or corrected.") % {"event": event.name}
    title, submit = _("Results by mail"), _("Mail me the results")
    return form_page(request, form, title, event.get_absolute_url(), intro=intro, submit=submit)


@for_strangers
def confirm(request: HttpRequest, token: str) -> HttpResponse:
    """With a button, because mail scanners fetch every link."""
    asked = Subscription.objects.filter(reader__token=token, event__is_public=True).first()
    if asked is None:
        return render(request, "club/mail/link_ended.html", status=404)
    if request.method == "POST":
        with errors_shown(request):
            confirm_subscription(sender_of(request), asked)
            return redirect(asked)
    return render(request, "races/subscriptions/confirm.html", {"asked": asked, "event": asked.event})
