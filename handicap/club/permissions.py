"""The one table of who may do what."""

from collections.abc import Iterable
from enum import StrEnum

from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    MEASURER = "measurer", _("Measurer")
    COMMITTEE = "committee", _("Race committee")


class Permission(StrEnum):
    USE_ACCOUNT = "use_account"
    EDIT_BOATS = "edit_boats"
    DECLARE_RATINGS = "declare_ratings"
    MEASURE = "measure"
    DRAFT_RULES = "draft_rules"
    ADOPT_RULES = "adopt_rules"
    RUN_RACES = "run_races"
    MANAGE_CLUB = "manage_club"
    READ_AUDIT_TRAIL = "read_audit_trail"


ROLES_WITH: dict[Permission, set[Role]] = {
    Permission.USE_ACCOUNT: {Role.ADMINISTRATOR, Role.MEASURER, Role.COMMITTEE},
    # The committee must be able to enter a visitor on the morning of the race.
    Permission.EDIT_BOATS: {Role.ADMINISTRATOR, Role.MEASURER, Role.COMMITTEE},
    Permission.DECLARE_RATINGS: {Role.ADMINISTRATOR, Role.MEASURER, Role.COMMITTEE},
    Permission.MEASURE: {Role.ADMINISTRATOR, Role.MEASURER},
    Permission.DRAFT_RULES: {Role.ADMINISTRATOR, Role.MEASURER},
    Permission.ADOPT_RULES: {Role.ADMINISTRATOR},
    Permission.RUN_RACES: {Role.ADMINISTRATOR, Role.COMMITTEE},
    Permission.MANAGE_CLUB: {Role.ADMINISTRATOR},
    Permission.READ_AUDIT_TRAIL: {Role.ADMINISTRATOR},
}

DESCRIPTIONS = {
    Permission.EDIT_BOATS: _("Register boats and see their owners' contact details"),
    Permission.DECLARE_RATINGS: _("Record ratings from other issuers"),
    Permission.MEASURE: _("Measure boats and issue certificates"),
    Permission.DRAFT_RULES: _("Draft a version of the rule"),
    Permission.ADOPT_RULES: _("Adopt a version of the rule"),
    Permission.RUN_RACES: _("Set up events, enter finishes and publish results"),
    Permission.MANAGE_CLUB: _("Manage the club and its people, merge boats and erase personal data"),
    Permission.READ_AUDIT_TRAIL: _("Read the audit trail"),
}


def roles_allow(roles: Iterable[str], permission: Permission) -> bool:
    return not ROLES_WITH[permission].isdisjoint(roles)
