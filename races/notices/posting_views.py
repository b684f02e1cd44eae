"""The committee's side of the board."""

from collections.abc import Callable
from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.club.saving.sent_forms import save_once
from handicap.messages import InputError
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import errors_on, form_page, posted
from races.common.finding import find_event
from races.models.notices import NoticeFile, NoticeVersion
from races.notices import operations
from races.notices.forms import ChangeForm, ContentForm, NewNoticeForm, RemovalForm
from races.notices.uploads import checked_pdf
from races.notices.views import find_notice

Upload = NoticeFile | InputError | None  # checked, refused, or none chosen


@requires(Permission.RUN_RACES, saves_form=False)
def new(request: HttpRequest, pk: int) -> HttpResponseBase:
    return _with_upload(request, partial(_new, request, pk))


@requires(Permission.RUN_RACES, saves_form=False)
def change(request: HttpRequest, pk: int) -> HttpResponseBase:
    return _with_upload(request, partial(_change, request, pk))


def _with_upload(request: HttpRequest, respond: Callable[[Upload], HttpResponse]) -> HttpResponseBase:
    """The file is checked before the write begins, so that no finish waits for that."""
    if request.method != "POST":
        return respond(None)
    chosen = request.FILES.get("pdf")
    try:
        upload: Upload = checked_pdf(chosen) if chosen else None
    except InputError as refusal:
        upload = refusal
    return save_once(request, partial(respond, upload))


def _accepted(form: ContentForm, upload: Upload) -> NoticeFile | None:
    with errors_on(form):
        if isinstance(upload, InputError):
            raise upload
        return upload
    return None


def _content_page(
    request: HttpRequest, form: ContentForm, upload: Upload, title: str, back: str, intro: str
) -> HttpResponse:
    if upload and "pdf" not in form.errors:  # else the next press would post the notice without it
        form.add_error("pdf", _("Choose the PDF again: a browser does not keep it."))
    return form_page(request, form, title, back, intro=intro, submit=_("Post on the board"))


def _new(request: HttpRequest, pk: int, upload: Upload) -> HttpResponse:
    event = find_event(request, pk)
    board = reverse("event-notices", args=[pk])
    form = NewNoticeForm(posted(request), operations.documents_in_force(event))
    file = _accepted(form, upload)
    if form.is_valid():
        with errors_on(form):
            kind, content = form.cleaned_data["kind"], form.content(file)
            if notice := operations.posted_already(event, kind, content, "came_back" in request.POST):
                said = _("This was on the board already (%(notice)s), so it was not posted twice.")
                messages.info(request, said % {"notice": notice.label})
            else:
                notice = operations.post_notice(actor(request), event, content, kind)
                messages.success(request, _("On the board: %(notice)s.") % {"notice": notice.label})
            return redirect(board)
    intro = _("It goes on the board of %(event)s at once, with the time of posting.") % {"event": event}
    return _content_page(request, form, upload, _("Post a notice"), board, intro)


def _change(request: HttpRequest, pk: int, upload: Upload) -> HttpResponse:
    notice = find_notice(request, pk)
    form = edit_form(request, partial(ChangeForm, version=operations.latest_version(notice)))
    file = _accepted(form, upload)
    if form.is_valid():
        with errors_on(form):
            content = form.content(file or form.kept_pdf())
            _refuse_to_replace_unseen(request, form, content.file)
            if version := operations.change_notice(actor(request), notice, content):
                messages.success(
                    request, _("Version %(number)s is on the board.") % {"number": version.number}
                )
            else:
                messages.info(request, _("Nothing was changed, so there is no new version."))
            return redirect(notice)
    title = _("Change: %(notice)s") % {"notice": notice.label}
    intro = _("This makes a new version with its own time. The earlier one stays, marked as replaced.")
    return _content_page(request, form, upload, title, notice.get_absolute_url(), intro)


def _refuse_to_replace_unseen(request: HttpRequest, form: ChangeForm, file: NoticeFile | None) -> None:
    """`edit_form` merges the texts, but knows nothing of files."""
    is_unseen = request.POST.get("seen_pdf", form.present_key) != form.present_key
    if form.present and is_unseen and (file and file.digest) != form.present.digest:
        raise InputError("Not saved yet. Meanwhile someone else posted another PDF. Look at that first.")


@requires(Permission.RUN_RACES)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    notice = find_notice(request, pk)
    version = operations.latest_version(notice)
    form = forms.Form(posted(request))
    seen = str(version.number)
    form.fields["seen"] = forms.CharField(required=False, initial=seen, widget=forms.HiddenInput)
    if form.is_valid():
        if form.cleaned_data["seen"] in ("", seen):
            operations.withdraw_notice(actor(request), notice)
            messages.success(request, _("Withdrawn: %(notice)s.") % {"notice": notice.label})
        else:
            messages.error(request, _("Not withdrawn: someone has changed it meanwhile. Read that first."))
        return redirect(notice)
    return form_page(
        request,
        form,
        _("Withdraw “%(notice)s”?") % {"notice": version.heading},
        notice.get_absolute_url(),
        intro=_("It stays readable, marked as withdrawn. This cannot be undone, but you can post it anew."),
        submit=_("Withdraw"),
        dangerous=True,
    )


@requires(Permission.RUN_RACES)
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    notice = find_notice(request, pk)
    form = RemovalForm(posted(request), list(NoticeVersion.objects.listed().filter(notice=notice)))
    if form.is_valid():
        ticked = form.cleaned_data
        operations.remove_content(actor(request), notice, ticked.get("texts", ()), ticked.get("pdfs", ()))
        messages.success(request, _("What you ticked is removed."))
        return redirect(notice)
    return form_page(
        request,
        form,
        _("Remove for good: %(notice)s") % {"notice": notice.label},
        notice.get_absolute_url(),
        "races/notices/remove.html",
        submit=_("Remove for good") if form.fields else "",
        dangerous=True,
    )
