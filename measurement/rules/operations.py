"""Drafting and adopting versions of the rule."""

import msgspec
from django.utils import timezone

from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.version import UNRATED_TYPES, Rule, check_rule
from handicap.text import squeezed
from measurement.models import Boat, RuleVersion


@operation(Permission.DRAFT_RULES)
def save_rule_draft(actor: User, version: RuleVersion, rule: Rule) -> RuleVersion:
    if version.pk:
        _refuse_if_adopted(version)
    check_rule(rule)
    version.parameters, version.rule = msgspec.to_builtins(rule), rule
    return audit.save(actor, version)


@operation(Permission.DRAFT_RULES)
def remove_rule_draft(actor: User, version: RuleVersion) -> None:
    _refuse_if_adopted(version)
    audit.remove(actor, version)


@operation(Permission.ADOPT_RULES)
def adopt_rule(actor: User, version: RuleVersion) -> RuleVersion:
    _refuse_if_adopted(version)
    version = audit.reread(version)
    if version.effective_from < Club.current().today():
        raise InputError("A version cannot come into force in the past. Change the draft's date.")
    known = {spelling for group in version.rule.groups for spelling in group.spellings}
    in_use = (
        Boat.objects.filter(is_active=True).exclude(type__in=UNRATED_TYPES).values_list("type", flat=True)
    )
    if missing := sorted(name for name in set(in_use) if squeezed(name) not in known):
        raise InputError(
            "Boats in the register have a type that this version lacks: %(types)s.", types=", ".join(missing)
        )
    version.adopted_at = timezone.now()
    return audit.save(actor, version)


def _refuse_if_adopted(version: RuleVersion) -> None:
    if audit.reread(version).adopted_at:
        raise InputError("An adopted version cannot change. Draft a new one.")
