"""What a new club still has to do, up to its first published result."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from handicap.club.access.guards import actor, may, requires
from handicap.club.models import User
from handicap.club.permissions import Permission
from measurement.models import Boat, Certificate, DeclaredRating
from races.common.finding import manage_url
from races.models import Entry, Event, Finish, Publication, Race

HIDDEN_FOR_S = 365 * 24 * 60 * 60


@dataclass(frozen=True)
class FirstStep:
    text: str
    url: str
    is_done: bool
    import_url: str = ""


def first_steps(request: HttpRequest) -> list[FirstStep]:
    """Those that this person may take. A club that has published does without any that it skipped."""
    if not may(request, Permission.USE_ACCOUNT) or _cookie(request) in request.COOKIES:
        return []
    if Publication.objects.exists():
        return []
    event, has_raced = Event.objects.first(), Finish.results().exists()
    new_event = reverse("event-new")
    manage = manage_url(event) if event else new_event
    is_rated = Certificate.objects.exists() or DeclaredRating.objects.exists() or has_raced
    register_import = reverse("register-import") if may(request, Permission.MEASURE) else ""
    by_permission = {
        Permission.MANAGE_CLUB: [
            FirstStep(
                _("Invite a measurer and the race committee"), reverse("person-new"), User.objects.count() > 1
            )
        ],
        Permission.EDIT_BOATS: [
            FirstStep(_("Register the boats"), reverse("boat-new"), Boat.objects.exists(), register_import)
        ],
        Permission.MEASURE: [
            FirstStep(
                _("Issue each boat's certificate, or record the rating that she has"),
                reverse("boats"),
                is_rated,
            )
        ],
        Permission.RUN_RACES: [
            FirstStep(_("Create an event or series"), new_event, event is not None),
            FirstStep(
                _("Enter its boats and plan its races"),
                manage,
                Entry.objects.exists() and Race.objects.exists(),
            ),
            FirstStep(_("Record the finishes of a race"), manage, has_raced),
            FirstStep(_("Publish the first result"), manage, False),
        ],
    }
    steps = [step for permission, own in by_permission.items() if may(request, permission) for step in own]
    return [] if all(step.is_done for step in steps) else steps


@requires(Permission.USE_ACCOUNT)
@require_POST
def hide(request: HttpRequest) -> HttpResponse:
    """For a club that only measures, or never makes its results final."""
    response = redirect("home")
    response.set_cookie(
        _cookie(request), "1", HIDDEN_FOR_S, secure=request.is_secure(), httponly=True, samesite="Lax"
    )
    return response


def _cookie(request: HttpRequest) -> str:
    return f"first_steps_hidden_{actor(request).pk}"
