"""Keeping a file between its preview and its import."""

from datetime import timedelta
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.club.access import actor
from handicap.club.models import Upload
from handicap.club.pages import form_page, posted
from handicap.sheets.limits import MEGABYTE, MOST_BYTES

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


def find_upload(request: HttpRequest) -> Upload | None:
    try:
        return actor(request).uploads.filter(pk=request.GET.get("upload", "")).first()
    except ValidationError:
        return None


def upload_page(
    request: HttpRequest, title: str, back: str, takes_cells: bool = True, **context: Any
) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None, takes_cells=takes_cells)
    if "upload" in request.GET and form.is_bound and not request.FILES and "pasted" not in request.POST:
        return redirect(back)  # Import was pressed twice
    if form.is_valid():
        Upload.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
        file = form.cleaned_data["file"]
        content = file.read() if file else form.cleaned_data["pasted"].encode()
        upload = Upload.objects.create(user=actor(request), name=file.name if file else "", content=content)
        query = request.GET.copy()
        query["upload"] = str(upload.pk)
        return redirect(f"{request.path}?{query.urlencode()}")
    return form_page(request, form, title, back, "club/upload.html", submit=_("Show the preview"), **context)
