"""Drafting and adopting versions of the rule."""

from dataclasses import replace
from hashlib import sha256

import msgspec
from django.utils import timezone

from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.formulas.faults import check_formulas
from handicap.rule.formulas.model import FormulaRule
from handicap.rule.formulas.working import check_samples
from handicap.rule.version import UNRATED_TYPES, Rule, check_rule
from handicap.text import squeezed
from measurement.models import Boat, OwnRule, RuleVersion
from measurement.models.rules import DEFAULT_RULE_NAME


@operation(Permission.DRAFT_RULES)
def save_rule_draft(actor: User, version: RuleVersion, rule: Rule) -> RuleVersion:
    if version.pk:
        _refuse_if_adopted(version)
    check_rule(rule)
    version.parameters, version.rule = msgspec.to_builtins(rule), rule
    return audit.save(actor, version)


@operation(Permission.DRAFT_RULES)
def save_formula_draft(actor: User, version: RuleVersion, rule: FormulaRule) -> RuleVersion:
    """A version without an own rule starts one. Its samples need not hold yet."""
    if version.pk:
        _refuse_if_adopted(version)
    check_formulas(rule)
    own_rule = version.own_rule or OwnRule()
    if own_rule.pk and own_rule.adopted_versions:
        _check_units(rule, own_rule)
    else:
        own_rule.name = _free_name(rule.name, own_rule)
        version.own_rule = audit.save(actor, own_rule)
    version.formulas = replace(rule, name=own_rule.name)
    version.parameters = msgspec.json.decode(msgspec.json.encode(version.formulas))
    version.name = version.name or version.usual_name
    return audit.save(actor, version)


def _free_name(name: str, own_rule: OwnRule) -> str:
    if not squeezed(name):
        raise InputError("Give the rule a name.", field="name")
    others = OwnRule.objects.exclude(pk=own_rule.pk).values_list("name", flat=True)
    if squeezed(name) in map(squeezed, (DEFAULT_RULE_NAME, *others)):
        raise InputError(
            'There is a rule "%(name)s" already. Choose another name, or draft a new version from its page.',
            field="name",
            name=name,
        )
    return name


def _check_units(rule: FormulaRule, own_rule: OwnRule) -> None:
    """A measurement stores bare numbers."""
    inputs = {each.name: each for each in rule.inputs}
    for was in (each for version in own_rule.adopted_versions for each in version.formulas.inputs):
        now = inputs.get(was.name, was)
        if bool(was.choices) != bool(now.choices) or (was.unit and squeezed(was.unit) != squeezed(now.unit)):
            raise InputError(
                'Boats are measured with "%(name)s" as it was. For another unit or kind, rename it.',
                name=was.name,
            )


@operation(Permission.DRAFT_RULES)
def remove_rule_draft(actor: User, version: RuleVersion) -> None:
    _refuse_if_adopted(version)
    audit.remove(actor, version)
    if version.own_rule and not version.own_rule.versions.exists():
        audit.remove(actor, version.own_rule)


@operation(Permission.ADOPT_RULES)
def adopt_rule(actor: User, version: RuleVersion) -> RuleVersion:
    version = audit.reread(version)
    check_adoptable(version)
    version.adopted_at = timezone.now()
    return audit.save(actor, version)


def check_adoptable(version: RuleVersion) -> None:
    _refuse_if_adopted(version)
    is_first = version.own_rule and not version.own_rule.adopted_versions
    if version.effective_from < Club.current().today() and not is_first:
        raise InputError("A version cannot come into force in the past. Change the draft's date.")
    if version.own_rule:
        _check_units(version.formulas, version.own_rule)
        check_samples(version.formulas)
        return
    known = {spelling for group in version.rule.groups for spelling in group.spellings}
    in_use = (
        Boat.objects.filter(is_active=True).exclude(type__in=UNRATED_TYPES).values_list("type", flat=True)
    )
    if missing := sorted(name for name in set(in_use) if squeezed(name) not in known):
        raise InputError(
            "Boats in the register have a type that this version lacks: %(types)s.", types=", ".join(missing)
        )


def digest_of(version: RuleVersion) -> str:
    """By which a page can tell that the draft which it showed has changed."""
    stated = version.name, version.effective_from, version.parameters
    return sha256(msgspec.json.encode(stated, order="sorted")).hexdigest()[:16] if version.pk else ""


def _refuse_if_adopted(version: RuleVersion) -> None:
    if audit.reread(version).adopted_at:
        raise InputError("An adopted version cannot change. Draft a new one.")
