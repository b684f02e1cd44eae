"""The tables that the register takes in."""

from functools import partial

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.imports.previews import Importer
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.sheets.columns import DECLARED_COLUMNS, FLEET_COLUMNS
from handicap.sheets.rule_inputs import rule_columns
from measurement.imports.declared_import import DeclaredOptions, plan_declared
from measurement.imports.fleet_import import plan_fleet
from measurement.imports.own_fleet_import import BESIDE_THE_INPUTS, plan_own_fleet
from measurement.lists import exports
from measurement.models import OwnRule


def fleet(actor: User) -> Importer:
    return Importer(
        title=_("Import boats"),
        intro=_(
            "One row per boat. The length is that on the waterline, not overall. "
            "A known boat is updated, and gets a new measurement if hers differs."
        ),
        back=reverse("boats"),
        permission=Permission.MEASURE,
        columns=FLEET_COLUMNS,
        template_columns=(
            "sail_number",
            "name",
            "type",
            *exports.SIZE_COLUMNS[:5],
            *exports.BOAT_COLUMNS[3:],
            *exports.OWNER_COLUMNS,
        ),
        plan=lambda table, _options: plan_fleet(actor, table),
    )


def own_fleet(actor: User, own_rule_pk: int) -> Importer:
    own_rule = get_object_or_404(OwnRule.adopted(), pk=own_rule_pk)
    rule = own_rule.formulas_on(timezone.localdate())
    return Importer(
        title=f"{_('Import boats')}: {own_rule}",
        intro=_("One row per boat. A known boat is updated, and gets a new measurement if hers differs."),
        back=reverse("boats"),
        permission=Permission.MEASURE,
        columns=rule_columns(rule, BESIDE_THE_INPUTS),
        template_columns=(
            "sail_number",
            "name",
            *(each.name for each in rule.inputs),
            *exports.OWNER_COLUMNS,
        ),
        plan=lambda table, _options: plan_own_fleet(actor, own_rule, table),
    )


def declared(actor: User) -> Importer:
    return Importer(
        title=_("Import declared ratings"),
        intro=_(
            "One row per boat in the register. A rating of 100 or more is taken for a Portsmouth number."
        ),
        back=reverse("boats"),
        permission=Permission.DECLARE_RATINGS,
        columns=DECLARED_COLUMNS,
        template_columns=exports.DECLARED_FILE_COLUMNS,
        plan=partial(plan_declared, actor),
        options=DeclaredOptions,
    )
