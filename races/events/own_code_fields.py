"""The part of the scoring form in which a club defines its own codes."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.scoring.codes import NO_PLACE, Code
from handicap.scoring.model import Basis, CodePoints, OwnCode
from handicap.scoring.own_codes import LONGEST_CODE, LONGEST_MEANING, check_own_codes, stays_away
from handicap.toolkit.fields import NumberField, as_validation_error
from races.common.labels import code_meaning
from races.events.own_codes import other_codes

SCORES = {
    Code.RDG_AVERAGE.value: _("The average of her other races"),
    Code.RDG_EARLIER.value: _("The average of her earlier races"),
    Basis.FIXED.value: _("Fixed points"),
    Basis.ENTRIES.value: _("Entries + points"),
    Basis.STARTING_AREA.value: _("Boats that came + points"),
    Basis.STARTERS.value: _("Starters + points"),
    Basis.FINISHERS.value: _("Finishers + points"),
}
TICKS = {
    "absent": _("She did not come to the starting area"),
    "kept": _("It cannot be discarded"),
    "no_dnc": _("Leave DNC scores out of her average"),
    "no_discards": _("Leave her discards out of her average"),
}
PARTS = ("code", "meaning", "score", "plus", *TICKS)
TAKEN_OVER = "other_codes"


class OwnCodeFields:
    """A row for each code, an empty one, and a tick for each code that other events have."""

    def __init__(self, form: forms.Form, own_codes: Sequence[OwnCode]) -> None:
        self.form, self.present, self.others = form, [*own_codes, None], other_codes(own_codes)
        for index, own in enumerate(self.present):
            for part, field in _fields().items():
                field.initial = _values(own).get(part) if own else field.initial
                form.fields[f"own_{index}_{part}"] = field
        if self.others:
            form.fields[TAKEN_OVER] = forms.MultipleChoiceField(
                label=_("Take over from other events"),
                required=False,
                widget=forms.CheckboxSelectMultiple,
                choices=[
                    (own.code, f"{own.code}: {code_meaning(own.scores_as, own)}") for own in self.others
                ],
            )

    def names(self) -> list[tuple[str, ...]]:
        return [tuple(f"own_{index}_{part}" for part in PARTS) for index in range(len(self.present))]

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self.form[name] for name in names] for names in self.names()]

    def is_open(self) -> bool:
        return len(self.present) > 1 or any(field.errors for row in self.rows() for field in row)

    def cleaned(self) -> tuple[OwnCode, ...]:
        chosen = self.form.cleaned_data
        found = [own for own in self.others if own.code in chosen.get(TAKEN_OVER, ())]
        kept: list[OwnCode] = []
        for index, (before, names) in enumerate(zip(self.present, self.names(), strict=True)):
            if any(name in self.form.errors for name in names):
                continue
            values = {part: chosen[name] for part, name in zip(PARTS, names, strict=True)}
            try:
                if own := before if before and values == _values(before) else _own_code(values, before):
                    check_own_codes([*found, *kept, own])
                    kept.append(own)
            except InputError as error:
                self.form.add_error(f"own_{index}_{error.field or 'code'}", as_validation_error(error))
        return *kept, *found


def _fields() -> dict[str, forms.Field]:
    standard = {code.value: _("As %(code)s") % {"code": code} for code in NO_PLACE}
    return {
        "code": forms.CharField(label=_("Code"), required=False, max_length=LONGEST_CODE),
        "meaning": forms.CharField(label=_("Meaning"), required=False, max_length=LONGEST_MEANING),
        "score": forms.ChoiceField(label=_("She scores"), required=False, choices=SCORES | standard),
        "plus": NumberField(label=_("Points"), required=False, min_value=0, max_value=9999, decimal_places=2),
        **{part: forms.BooleanField(label=label, required=False) for part, label in TICKS.items()},
    }


def _values(own: OwnCode) -> dict[str, Any]:
    return {
        "code": own.code,
        "meaning": own.meaning,
        "score": own.points.basis.value if own.points else own.scores_as.value,
        "plus": own.points.plus if own.points else None,
        "absent": stays_away(own),
        "kept": not own.discardable,
        "no_dnc": own.average_without_dnc,
        "no_discards": own.average_without_discards,
    }


def _own_code(values: Mapping[str, Any], before: OwnCode | None) -> OwnCode | None:
    """Without its letters a code is removed."""
    if not values["code"]:
        if values["meaning"] and before is None:
            raise InputError("Give the letters of this code.")
        return None
    score, plus, points = values["score"] or Code.RDG_AVERAGE, values["plus"], None
    if score in list(Basis):
        if plus is None and score == Basis.FIXED:
            raise InputError("Give the fixed points.", field="plus")
        points = CodePoints(Basis(score), Decimal(1) if plus is None else plus)
        score = Code.OOD if values["absent"] else Code.DNF
    elif plus is not None:
        raise InputError("Choose what to add this to.", field="score")
    came = False if values["absent"] else None
    flags = not values["kept"], values["no_dnc"], values["no_discards"]
    return OwnCode(values["code"], values["meaning"], Code(score), points, came, *flags)
