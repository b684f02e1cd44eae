from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from handicap.sheets.limits import MEGABYTE
from handicap.toolkit.wording import listed, translated
from races.models.notices import Notice, NoticeFile, NoticeVersion
from races.notices.operations import Content
from races.notices.tags import pdf_facts
from races.notices.uploads import MOST_MEGABYTES, TOO_LARGE

MOST_LETTERS = 100_000


class ContentForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=120, required=False)
    text = forms.CharField(
        label=_("Text"), max_length=MOST_LETTERS, required=False, widget=forms.Textarea({"rows": 8})
    )
    # The view reads and checks the file, before it takes its turn to write.
    pdf = forms.FileField(label="PDF", required=False)

    def __init__(self, sent: QueryDict | None, **options: Any) -> None:
        super().__init__(sent, **options)
        pdf = self.fields["pdf"]
        pdf.help_text = gettext("With or instead of the text, at most %(most)s MB.") % TOO_LARGE.values
        pdf.widget.attrs |= {
            "accept": ".pdf,application/pdf",
            "data-most-bytes": MOST_MEGABYTES * MEGABYTE,
            "data-too-large": translated(TOO_LARGE),
        }
        for name in ("title", "text"):  # a browser would cut off what is pasted, without a word
            del self.fields[name].widget.attrs["maxlength"]

    def content(self, file: NoticeFile | None) -> Content:
        title, text = self.cleaned_data["title"], self.cleaned_data["text"]
        return Content(" ".join(title.split()), "\n".join(text.splitlines()), file)


class NewNoticeForm(ContentForm):
    kind = forms.ChoiceField(
        label=_("What is it?"), choices=Notice.Kind, initial=Notice.Kind.NUMBERED, widget=forms.RadioSelect
    )
    field_order = ("kind",)

    def __init__(self, sent: QueryDict | None, in_force: Collection[str]) -> None:
        super().__init__(sent)
        # A document that came meanwhile stays a valid choice, so that the refusal can say why.
        offered = [(k.value, k.label) for k in Notice.Kind if k not in in_force or k == self["kind"].data]
        self.fields["kind"].widget.choices = offered


class ChangeForm(ContentForm):
    drops_pdf = forms.BooleanField(label=_("Leave the PDF out of the new version"), required=False)
    seen_pdf = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, sent: QueryDict | None, version: NoticeVersion) -> None:
        self.present = version.pdf
        self.present_key = str(self.present.pk) if self.present else ""
        initial = {"title": version.title, "text": version.text, "seen_pdf": self.present_key}
        super().__init__(sent, initial=initial)
        if self.present:
            self.fields["pdf"].help_text = gettext(
                "The present one (%(facts)s) stays unless you choose another, of at most %(most)s MB."
            ) % {"facts": pdf_facts(self.present), "most": MOST_MEGABYTES}
        else:
            self.fields["drops_pdf"].widget = forms.HiddenInput()

    def kept_pdf(self) -> NoticeFile | None:
        return None if self.cleaned_data["drops_pdf"] else self.present


class RemovalForm(forms.Form):
    def __init__(self, sent: QueryDict | None, versions: Sequence[NoticeVersion]) -> None:
        super().__init__(sent)
        sharing = defaultdict(list)
        for version in versions:
            if version.pdf:
                sharing[version.pdf].append(str(version.number))
        said = {version: " – ".join(filter(None, (version.title, version.text))) for version in versions}
        texts = [(version.pk, str(version.number), words) for version, words in said.items() if words]
        pdfs = [(file.pk, listed(numbers[::-1]), pdf_facts(file)) for file, numbers in sharing.items()]
        for name, label, parts in (("texts", gettext("Title and text"), texts), ("pdfs", "PDF", pdfs)):
            if parts:
                self.fields[name] = forms.TypedMultipleChoiceField(
                    label=label,
                    choices=[(pk, _part_label(numbers, words)) for pk, numbers, words in parts],
                    coerce=int,
                    required=False,
                    widget=forms.CheckboxSelectMultiple,
                    error_messages={"invalid_choice": gettext("Some of this has been removed meanwhile.")},
                )

    def clean(self) -> None:
        if not (self.errors or any(self.cleaned_data.values())):
            raise forms.ValidationError(gettext("Tick what must go."))


def _part_label(numbers: str, words: str) -> str:
    version = gettext("Version %(number)s") % {"number": numbers}
    return f"{version}: {Truncator(words).chars(80)}"
