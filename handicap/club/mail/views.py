from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt

from handicap.club.access.guards import actor, requires
from handicap.club.access.strangers import for_strangers, sender_of, writing_for
from handicap.club.mail.delivery import TRIED_FOR
from handicap.club.mail.lists import resume_mailing, stop_mailing
from handicap.club.mail.outbox import link, post_mail
from handicap.club.models import Mail, Reader
from handicap.club.permissions import Permission
from handicap.toolkit.pages import errors_shown

SHOWN = 50


@requires(Permission.MANAGE_CLUB)
def outbox(request: HttpRequest) -> HttpResponse:
    """It shows no mail's text, which may hold a private link."""
    if request.method == "POST":
        to, body = actor(request).email, _("Mail works. Its links lead to:") + f"\n{link('/')}"
        if post_mail(to, _("A test mail"), body):
            messages.success(request, _("A test mail is on its way to %(address)s.") % {"address": to})
        return redirect("club-mail")
    waiting, failed = Mail.waiting(), Mail.objects.filter(state=Mail.State.FAILED).reverse()
    context = {
        "server": settings.MAIL_SERVER,
        "tried_days": TRIED_FOR.days,
        "sent_count": Mail.objects.filter(state=Mail.State.SENT).count(),
        "waiting_count": waiting.count(),
        "waiting": waiting.defer("body")[:SHOWN],
        "failed_count": failed.count(),
        "failed": failed[:SHOWN],
    }
    return render(request, "club/mail/outbox.html", context)


@csrf_exempt  # a mail program posts here by itself (RFC 8058); the token is the proof
@for_strangers
def stop(request: HttpRequest, token: str) -> HttpResponse:
    """Only a post stops anything, because mail scanners fetch every link. RFC 8058 allows no redirect."""
    reader = Reader.objects.filter(token=token).first()
    if reader is None:
        return render(request, "club/mail/link_ended.html", status=404)
    is_stopped, wants_to_stop = reader.is_stopped, "resume" not in request.POST
    if request.method == "POST" and wants_to_stop != is_stopped:
        with errors_shown(request):
            with writing_for(sender_of(request), "mail-stop" if wants_to_stop else "mail-resume"):
                (stop_mailing if wants_to_stop else resume_mailing)(reader)
            is_stopped = wants_to_stop
            if not is_stopped:
                messages.success(request, _("You get these mails again."))
    return render(request, "club/mail/stop.html", {"reader": reader, "is_stopped": is_stopped})
