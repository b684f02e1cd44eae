"""The tables that an event takes in."""

from functools import partial

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.imports.previews import Importer
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.sheets.columns import ENTRY_COLUMNS, FINISH_COLUMNS
from races.imports.entries_import import plan_entries
from races.imports.finishes_import import plan_finishes
from races.imports.race_finder import finish_options
from races.models import Event


def entries(actor: User, event_pk: int) -> Importer:
    event = _event(event_pk)
    return Importer(
        title=_("Import entries for %(event)s") % {"event": event},
        intro=_(
            "One row per boat. List her again to score her in a second fleet. New boats and fleets are added."
        ),
        back=reverse("event-manage", args=[event_pk]),
        permission=Permission.RUN_RACES,
        columns=ENTRY_COLUMNS,
        template_columns=("sail_number", "name", "fleet", "helm", "club", "guest", "rating"),
        plan=lambda table, _options: plan_entries(actor, event, table),
    )


def finishes(actor: User, event_pk: int) -> Importer:
    event = _event(event_pk)
    return Importer(
        title=_("Import finishes for %(event)s") % {"event": event},
        intro=_(
            "Each boat needs a finish time, an elapsed time, a place or a code. "
            "A race can have its own rows, column or sheet. New races are added."
        ),
        back=reverse("event-manage", args=[event_pk]),
        permission=Permission.RUN_RACES,
        columns=FINISH_COLUMNS,
        template_columns=("race", "date", "sail_number", "start", "finish", "status", "points"),
        plan=partial(plan_finishes, actor, event),
        options=partial(finish_options, event),
    )


def _event(pk: int) -> Event:
    event = Event.objects.filter(pk=pk).first()
    if event is None:
        raise InputError("The event was removed meanwhile.")
    return event
