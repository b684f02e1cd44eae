"""The tables that the register takes in."""

from functools import partial

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.imports.previews import Importer
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.sheets.columns import DECLARED_COLUMNS, FLEET_COLUMNS
from measurement.imports.declared_import import DeclaredOptions, plan_declared
from measurement.imports.fleet_import import plan_fleet
from measurement.lists import exports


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
