"""Where a calculation starts: from a certificate, from sizes in the address, or from nothing.

Of a boat's sizes it reads only what a certificate states, because her measurements are not public.
"""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from urllib.parse import parse_qsl, urlencode

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone

from handicap.rule.formulas.model import Input
from handicap.rule.tcf import Rating
from measurement.boats.finding import boat_or_404
from measurement.common.finding import asked_rule, usual_rule_pk
from measurement.common.rating import as_inputs
from measurement.measuring.forms import sail_values
from measurement.models import Boat, Certificate, RuleVersion, Status

Sizes = dict[str, Decimal | str]  # by field. A number that is still text has yet to be checked.

MAIN_SIZES = {"length_m": "m", "beam_m": "m", "sail_area_m2": "m²"}
PREFERRED = (Status.VALID, Status.UPCOMING, Status.EXPIRED)


@dataclass(frozen=True)
class Start:
    version: RuleVersion  # under which a new certificate would be rated
    day: date  # the first on which that could hold
    sizes: Sizes = field(default_factory=dict)
    boat: Boat | None = None
    source: Certificate | None = None  # of the sizes; it may be under another rule

    @property
    def certificate(self) -> Certificate | None:
        """The one whose factor is compared with."""
        return self.source if self.source and self.source.own_rule_id == self.version.own_rule_id else None

    @property
    def arguments(self) -> dict[str, str]:
        """Of an address that leads to the same sizes, whatever is issued to the boat later."""
        if self.certificate:
            return {"certificate": self.certificate.number}
        rule = {"rule": str(self.version.own_rule_id or "")}
        if self.source:
            return {"certificate": self.source.number} | rule
        return rule | ({"was": urlencode(self.sizes)} if self.sizes else {})


def asked_start(request: HttpRequest) -> Start:
    """From `certificate`, `boat` or `was`, under `rule`, which is empty for Vreedenburgh's."""
    asked, today = request.GET, timezone.localdate()
    rule_pk = own_rule.pk if (own_rule := asked_rule(request)) else None
    boat, source = None, None
    if number := asked.get("certificate", "").replace("\0", "").strip():
        source = get_object_or_404(Certificate, number=number)
        boat = source.boat
    elif asked.get("boat"):
        boat = boat_or_404(asked["boat"])
        hers = certificates_to_start_from(boat)
        wanted = rule_pk if "rule" in asked else usual_rule_pk()
        # Unless a rule is asked for, a valid certificate under any goes before one that has expired.
        likely = hers if "rule" in asked else [each for each in hers if each.status == hers[0].status]
        source = next((each for each in likely if each.own_rule_id == wanted), next(iter(hers), None))
    if "rule" not in asked:
        rule_pk = source.own_rule_id if source else usual_rule_pk()
    day = max(today, source.valid_from) if source else today
    version = RuleVersion.in_force(day, rule_pk)
    if source:
        sizes = _stated(source) if source.own_rule_id == rule_pk else _carried_over(source, version)
    else:
        sizes = _her_type(boat, version) if boat else dict(parse_qsl(asked.get("was", "")))
    return Start(version, day, sizes, boat, source)


def certificates_to_start_from(boat: Boat) -> list[Certificate]:
    """For each rule and sail plan the valid one, else the coming one, else the one that expired last."""
    usable = [each for each in boat.certificates.select_related("own_rule") if each.status in PREFERRED]
    usable.sort(key=lambda each: (PREFERRED.index(each.status), each.own_rule_id or 0, each.sail_plan))
    first_in_line = {each.line: each for each in reversed(usable)}
    return [each for each in usable if first_in_line[each.line] is each]


def _stated(certificate: Certificate) -> Sizes:
    rating = certificate.rating
    if not isinstance(rating, Rating):
        return _as_sizes(rating.inputs, certificate.rule_version.formulas.inputs)
    boat = rating.boat
    numbers = {
        name: size
        for name in (*MAIN_SIZES, "propeller_diameter_m", "propeller_factor")
        if (size := getattr(boat, name)) is not None
    }
    words = {"type": boat.type, "cabin": str(boat.cabin), "propeller": boat.propeller.value}
    return {**numbers, **words, **sail_values(boat.sails)}


def _carried_over(certificate: Certificate, version: RuleVersion) -> Sizes:
    """The sizes that go by the same name under both rules."""
    rating, old = certificate.rating, certificate.rule_version
    if isinstance(rating, Rating):
        return _as_sizes(as_inputs(rating, version.formulas, old.rule), version.formulas.inputs)
    units = {each.name: each.unit for each in version.formulas.inputs} if version.own_rule_id else MAIN_SIZES
    alike = tuple(
        each for each in old.formulas.inputs if not each.choices and units.get(each.name) == each.unit
    )
    return _as_sizes(rating.inputs, alike) | _her_type(certificate.boat, version)


def _as_sizes(given: dict[str, str], inputs: tuple[Input, ...]) -> Sizes:
    return {
        each.name: given[each.name] if each.choices else Decimal(given[each.name])
        for each in inputs
        if each.name in given
    }


def _her_type(boat: Boat, version: RuleVersion) -> Sizes:
    return {"type": boat.type} if not version.own_rule_id and version.rule.find_type(boat.type) else {}
