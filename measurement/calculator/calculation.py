"""From a start and what was typed to a factor, with the effects of the rule and of her change apart."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.messages import InputError, Message
from handicap.rule.formulas.model import Working
from handicap.rule.tcf import Rating
from handicap.toolkit.pages import errors_on
from handicap.toolkit.wording import figure
from measurement.calculator.effect import Comparison, counted_hour
from measurement.calculator.forms import TrialForm, trial_form
from measurement.calculator.start import Sizes, Start
from measurement.common.rating import warnings_of
from measurement.common.unusual import jumps
from measurement.measuring.forms import SIDE_FIELDS
from measurement.models import RuleVersion


def address(arguments: Mapping[str, str]) -> str:
    return f"{reverse('calculator')}?{urlencode(arguments)}"


class Calculation:
    def __init__(self, start: Start, asked: Mapping[str, Any]) -> None:
        self.start, certificate = start, start.certificate
        self.form = trial_form(start.version, start.sizes, asked)
        # A size that the rule has come to ask for since her certificate is no change to the boat.
        added = [f.html_name for f in self.form if f.field.required and f.name not in start.sizes]
        given_since = {name: asked[name] for name in added if certificate and name in asked}
        self._unchanged = trial_form(start.version, start.sizes, given_since)
        self.is_changed = self.form.counted != self._unchanged.counted
        self.before, self.now = self._rated(self._unchanged), self._rated(self.form)
        self.is_as_issued = bool(certificate) and not self.is_changed
        self.version = certificate.rule_version if certificate and self.is_as_issued else start.version
        self.rating = certificate.rating if certificate and self.is_as_issued else self.now

    def _rated(self, form: TrialForm) -> Rating | Working | None:
        if form.is_valid():
            with errors_on(form):
                return form.rated_under(self.start.version)
        return None

    @property
    def of_the_change(self) -> Comparison | None:
        """Both under the same version of the rule."""
        return Comparison(self.before, self.now) if self.is_changed and self.before and self.now else None

    @property
    def of_the_rule(self) -> Comparison | None:
        """If the version in force gives her certificate's sizes another factor."""
        certificate = self.start.certificate
        found = Comparison(certificate.rating, self.before) if certificate and self.before else None
        return found if found and found.differs else None

    @property
    def is_outdated(self) -> bool:
        """Whether her certificate's sizes would no longer get its factor."""
        return bool(self.start.certificate and (self.of_the_rule or not self.before))

    @property
    def of_both(self) -> Comparison | None:
        """From her certificate to the new factor, if not all of that is due to her change."""
        certificate = self.start.certificate
        if certificate and self.is_changed and self.now and self.is_outdated:
            return Comparison(certificate.rating, self.now)
        return None

    @property
    def coming(self) -> tuple[RuleVersion, Rating | Working] | None:
        """The next version that is adopted, if it gives these sizes another factor."""
        own_rule_pk = self.start.version.own_rule_id
        later = RuleVersion.adopted().filter(own_rule=own_rule_pk, effective_from__gt=self.start.day)
        if self.now and (first := later.last()):
            version = RuleVersion.in_force(first.effective_from, own_rule_pk)
            with suppress(InputError):  # it asks for other sizes
                rating = self.form.rated_under(version)
                return (version, rating) if Comparison(self.now, rating).differs else None
        return None

    @property
    def changes(self) -> list[tuple[str, str, str]]:
        """Each with what it was and what it becomes."""
        was, now = self._unchanged, self.form
        names = [name for name in now.fields if was.counted[name] != now.counted[name]]
        areas = []
        if isinstance(self.before, Rating) and isinstance(self.now, Rating):
            of_the_sails = {"sail_source", "sail_area_m2", *(SIDE_FIELDS if "sail_source" in names else ())}
            if not {*of_the_sails, *SIDE_FIELDS}.isdisjoint(names):
                old, new = figure(self.before.sail_area_m2, 2), figure(self.now.sail_area_m2, 2)
                areas = [(now.title_of("sail_area_m2"), old, new)]
            names = [name for name in names if name not in of_the_sails]
        return [*((now.title_of(name), was.text_of(name), now.text_of(name)) for name in names), *areas]

    @property
    def warnings(self) -> tuple[Message, ...]:
        found = warnings_of(self.rating, self.version.definition) if self.rating else ()
        if self.start.source and isinstance(self.before, Working) and isinstance(self.now, Working):
            found += tuple(jumps(self.start.version.formulas, self.now.inputs, self.before.inputs))
        return found

    @property
    def missing(self) -> list[str]:
        return [
            self.form.title_of(name) for name in self.form.fields if self.form.has_error(name, "required")
        ]

    @property
    def refusals(self) -> list[tuple[str, str, str]]:
        """Each with its field's name and title, which are empty if it is about the whole."""
        form = self.form
        return [
            (name, form.title_of(name), str(errors[0])) if name in form.fields else ("", "", str(errors[0]))
            for name, errors in form.errors.items()
            if not form.has_error(name, "required")
        ]

    @property
    def headline(self) -> str:
        if self.is_as_issued:
            return _("as on her certificate")
        if not self.now:
            return _("Check the measurements") if self.refusals else _("Fill in her sizes")
        if self.of_the_change:
            return self.of_the_change.short
        return _("an hour counts as %(seconds)s s") % {"seconds": self.hour_s}

    @property
    def hour_s(self) -> Decimal | None:
        return counted_hour(self.rating.tcf) if self.rating else None

    @property
    def address(self) -> str:
        return address(self.start.arguments | self.form.typed)

    @property
    def address_of_start(self) -> str:
        return address(self.start.arguments | self._unchanged.typed)

    @property
    def address_from_here(self) -> str:
        """Of a calculation that starts from the sizes that are now in the form."""
        sizes: Sizes = {field.name: str(field.data) for field in self.form if field.data != ""}
        return address(Start(self.start.version, self.start.day, sizes).arguments)
