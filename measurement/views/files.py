"""Importing into the register, and downloading it."""

from functools import partial

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access import actor, public, requires
from handicap.club.files.downloads import table_download
from handicap.club.files.importing import Importer, import_page
from handicap.club.permissions import Permission
from handicap.sheets.columns import DECLARED_COLUMNS, FLEET_COLUMNS
from measurement.files import exports
from measurement.files.declared_import import DeclaredOptions, plan_declared
from measurement.files.fleet_import import plan_fleet


@requires(Permission.MEASURE)
def import_fleet(request: HttpRequest) -> HttpResponse:
    importer = Importer(
        title=_("Import boats"),
        intro=_("One row per boat. A known boat is updated, and gets a new measurement if hers differs."),
        back=reverse("boats"),
        columns=FLEET_COLUMNS,
        template_columns=(
            "sail_number",
            "name",
            "type",
            *exports.SIZE_COLUMNS[:5],
            *exports.BOAT_COLUMNS[3:],
            *exports.OWNER_COLUMNS,
        ),
        plan=lambda table, _options: plan_fleet(actor(request), table),
    )
    return import_page(request, importer)


@requires(Permission.DECLARE_RATINGS)
def import_declared(request: HttpRequest) -> HttpResponse:
    importer = Importer(
        title=_("Import declared ratings"),
        intro=_(
            "One row per boat in the register. A rating of 100 or more is taken for a Portsmouth number."
        ),
        back=reverse("boats"),
        columns=DECLARED_COLUMNS,
        template_columns=exports.DECLARED_FILE_COLUMNS,
        plan=partial(plan_declared, actor(request)),
        options=DeclaredOptions,
    )
    return import_page(request, importer)


@public
def rating_list(request: HttpRequest, extension: str) -> HttpResponse:
    today = timezone.localdate()
    sheets = exports.certified_sheet(today), exports.declared_sheet(today)
    return table_download(f"{_('Rating list')} {today}", extension, *sheets)


@public
def declared_list(request: HttpRequest, extension: str) -> HttpResponse:
    today = timezone.localdate()
    return table_download(f"{_('Declared ratings')} {today}", extension, exports.declared_sheet(today))


@requires(Permission.MEASURE)
def whole_register(request: HttpRequest, extension: str) -> HttpResponse:
    today = timezone.localdate()
    return table_download(f"{_('Boats')} {today}", extension, exports.register_sheet(today))
