"""Keeping a file between its preview and its import."""

from datetime import timedelta
from typing import Any, TypeVar

import msgspec
from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from handicap.club.access.guards import actor
from handicap.club.models import Import, Upload, User
from handicap.messages import InputError
from handicap.sheets.limits import MEGABYTE, MOST_BYTES
from handicap.toolkit.pages import form_page, posted
from handicap.toolkit.wording import moment

Kept = TypeVar("Kept")

KEPT_FOR = timedelta(hours=24)
TOO_LARGE = _("The file is larger than %(most)s MB.")


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"), required=False, max_length=255)
    pasted = forms.CharField(
        label=_("Or paste cells from a spreadsheet, with their header row"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 5, "wrap": "off"}),
    )

    def __init__(self, *args: Any, takes_cells: bool) -> None:
        super().__init__(*args)
        self.too_large = TOO_LARGE % {"most": MOST_BYTES // MEGABYTE}
        self.fields["file"].widget.attrs |= {"data-most-bytes": MOST_BYTES, "data-too-large": self.too_large}
        if not takes_cells:
            del self.fields["pasted"]

    def clean(self) -> None:
        file = self.cleaned_data.get("file")
        if file and file.size > MOST_BYTES:
            self.add_error("file", self.too_large)
        elif not self.errors and bool(file) == bool(self.cleaned_data.get("pasted", "").strip()):
            self.add_error("file", _("Choose a file or paste cells, one of the two."))


def find_upload(request: HttpRequest, named_by: str = "upload") -> Upload | None:
    try:
        return actor(request).uploads.filter(pk=request.GET.get(named_by, "")).first()
    except ValidationError:
        return None


def waiting_upload(user: User, pk: str) -> Upload:
    upload = user.uploads.defer("preview").filter(pk=pk).first()
    if upload is None:
        raise _gone()
    return upload


def take_upload(upload: Upload) -> None:
    """In the import's transaction, so that of two imports of one upload only the first gets it."""
    if not Upload.objects.filter(pk=upload.pk).delete()[0]:
        raise _gone()


def _gone() -> InputError:
    return InputError(
        "This file has been imported already, or has waited too long. Choose it again if needed."
    )


def changed_since_preview() -> InputError:
    return InputError("Something changed since this preview, so nothing was imported. Look at it again.")


def choices_made(request: HttpRequest) -> str:
    """The part of the address that says how to read the file."""
    query = request.GET.copy()
    for name in ("page", "lang"):
        query.pop(name, None)
    return query.urlencode()


def keep_preview(upload: Upload, choices: str, preview: object) -> None:
    kept = msgspec.json.encode(preview).decode()
    Upload.objects.filter(pk=upload.pk).update(
        preview=kept, previewed_as=_preview_key(choices, type(preview))
    )


def forget_preview(upload: Upload) -> None:
    """Before its import, so that after a refusal it is made afresh."""
    Upload.objects.filter(pk=upload.pk).update(previewed_as="")


def kept_preview(upload: Upload, choices: str, kind: type[Kept]) -> Kept | None:
    if upload.previewed_as != _preview_key(choices, kind):
        return None
    try:
        return msgspec.json.decode(upload.preview, type=kind)
    except msgspec.ValidationError:  # made before an upgrade
        return None


def _preview_key(choices: str, kind: type) -> str:
    return f"{kind.__name__} {translation.get_language()} {choices}"


def _say_preview_is_gone(request: HttpRequest) -> Import | None:
    """Returns her last import, which is most likely the one that this preview became."""
    recent = Import.objects.filter(
        actor=actor(request), at__gte=timezone.now() - KEPT_FOR, taken_back_at=None
    )
    last = recent.defer("changes").first()
    text = _(
        "This preview was imported already, perhaps in another tab with other choices, or it has expired. "
        "Nothing more is imported."
    )
    which = _("Your last import: %(file)s, %(at)s.") % {"file": last, "at": moment(last.at)} if last else ""
    messages.warning(request, f"{text} {which}".strip())
    return last


def upload_page(
    request: HttpRequest, title: str, back: str, takes_cells: bool = True, **context: Any
) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None, takes_cells=takes_cells)
    if (earlier := find_upload(request, "mending")) and not earlier.name:
        form.initial["pasted"] = bytes(earlier.content).decode()
    if "upload" in request.GET and not request.FILES and "pasted" not in request.POST:
        last = _say_preview_is_gone(request)
        if form.is_bound:  # Import was pressed twice, or in two tabs
            return redirect(last.page if last else back)
    if form.is_valid():
        Upload.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
        file = form.cleaned_data["file"]
        content = file.read() if file else form.cleaned_data["pasted"].encode()
        upload = Upload.objects.create(user=actor(request), name=file.name if file else "", content=content)
        query = request.GET.copy()
        query.pop("mending", None)
        query["upload"] = str(upload.pk)
        return redirect(f"{request.path}?{query.urlencode()}")
    return form_page(
        request, form, title, back, "club/imports/upload.html", submit=_("Show the preview"), **context
    )
