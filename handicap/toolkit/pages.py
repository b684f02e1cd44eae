"""What the views have in common."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from handicap.messages import InputError
from handicap.toolkit.wording import translated
from handicap.toolkit.writing import rehearsal


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@contextmanager
def errors_on(form: forms.BaseForm) -> Iterator[None]:
    """A refusal goes beside the field that it names."""
    try:
        yield
    except InputError as error:
        form.add_error(error.field if error.field in form.fields else None, translated(error.message))


@contextmanager
def errors_shown(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        messages.error(request, translated(error.message))


def refusal_of(operation: Callable[..., object], *arguments: object) -> str:
    """Why it would be refused, if it would. Nothing stays of it."""
    try:
        with rehearsal():
            operation(*arguments)
    except InputError as error:
        return translated(error.message)
    return ""


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    title: str,
    back: str,
    template: str = "toolkit/forms/page.html",
    **context: Any,
) -> HttpResponse:
    """The context may hold `submit` (empty for no button), `intro`, `dangerous` and `remove` (a URL)."""
    defaults = {"form": form, "title": title, "back": back, "submit": _("Save")}
    return render(request, template, defaults | context)


def confirm_removal(
    request: HttpRequest,
    name: object,
    remove: Callable[[], None],
    back: str,
    after: str = "",
    caution: str = "",
) -> HttpResponse:
    """Asks, and on a post removes and leads to `after`, or else `back`."""
    form = forms.Form(posted(request))
    if form.is_valid():
        with errors_on(form):
            remove()
            messages.success(request, capfirst(_("%(name)s is removed.") % {"name": name}))
            return redirect(after or back)
        return form_page(request, form, _("This cannot be removed"), back, submit="")
    title = _("Remove %(name)s?") % {"name": name}
    intro = f"{caution} {_('The audit trail keeps a record of it.')}".lstrip()
    return form_page(request, form, title, back, submit=_("Remove"), intro=intro, dangerous=True)


def page_of(request: HttpRequest, items: Any, size: int = 50) -> Page[Any]:
    return Paginator(items, size).get_page(request.GET.get("page"))


def is_id(text: str) -> bool:
    """Short enough for the database."""
    return text.isascii() and text.isdigit() and len(text) < 19


def search_text(request: HttpRequest) -> str:
    return request.GET.get("q", "").replace("\0", "").strip()[:100]


def absolute_url(request: HttpRequest, path: str) -> str:
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
