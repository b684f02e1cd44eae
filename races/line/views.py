"""The finish line on a phone."""

import time
from pathlib import Path

import msgspec
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils import translation
from django.views.decorators.cache import cache_control, never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST

from handicap.club.access.guards import actor, public, requires
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.sheets.columns import heading_for
from handicap.toolkit.wording import translated
from races.common.finding import find_race
from races.line import actions, passes
from races.line.operations import carry_out
from races.line.state import brief_state, line_state
from races.line.texts import line_texts
from races.models import Race

SHARED_FILES = ("voorgift.css", "mark.svg", "old-browser.js", "patience.js")
SHEET_COLUMNS = ("race", "fleet", "sail_number", "name", "start", "finish", "status")  # as in rescue.js


@requires(Permission.RUN_RACES)
def open_line(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect("line", translation.get_language(), find_race(request, pk).pk)


@public
@cache_control(max_age=int(passes.LIFETIME.total_seconds()))
def line(request: HttpRequest, language: str, pk: int) -> HttpResponse:
    """The page holds no data and is the same for everyone, so a browser can keep it for use offline."""
    if language not in dict(settings.LANGUAGES):
        raise Http404
    fonts = (f"fonts/{path.name}" for path in settings.STATIC_FOLDERS[""].glob("fonts/*.woff2"))
    own = (f"line/{path.name}" for path in settings.STATIC_FOLDERS["line"].iterdir())
    names = [*SHARED_FILES, *sorted([*fonts, *own])]
    with translation.override(language):
        setup = {"race": pk, "texts": line_texts(), "files": [static(name) for name in names]}
        setup["headings"] = [heading_for(column, language) for column in SHEET_COLUMNS]
        setup["lapsHeading"] = heading_for("laps", language)
        page = render_to_string("races/line/line.html", {"setup": setup, "race_id": pk})
    return HttpResponse(page, headers={"Content-Language": language})


@public
@cache_control(no_cache=True)
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from beside the page, because a worker controls only its own folder."""
    return HttpResponse(Path(__file__).with_name("worker.js").read_bytes(), content_type="text/javascript")


@requires(Permission.RUN_RACES)
def line_pass(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    return JsonResponse({"pass": passes.make_pass(actor(request), race.pk)})


@public  # the pass in the header is the permission; no cookie counts here
@csrf_exempt
@never_cache
@gzip_page
@require_POST
def sync(request: HttpRequest, pk: int) -> HttpResponse:
    received_ms = time.time() * 1000
    holder = passes.holder_of(request.headers.get("Line-Pass", ""), pk)
    if holder is None:
        return JsonResponse({"login": reverse("line-open", args=[pk])}, status=403)
    race, (user, pass_mark) = get_object_or_404(Race, pk=pk), holder
    try:
        delivery = msgspec.json.decode(request.body, type=actions.Delivery)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        return JsonResponse({"error": str(error)}, status=400)
    if pass_mark != race.mark or delivery.race_mark not in (None, race.mark):
        return JsonResponse({"mark": race.mark}, status=409)  # after a restore, another race has this id
    refusals = []
    for sent in delivery.actions:
        refusal = None
        try:
            carry_out(user, race, msgspec.json.decode(sent, type=actions.AnyAction), delivery.device)
        except InputError as error:
            refusal = translated(error.message)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            refusal = str(error)
        refusals.append(refusal)
    state = brief_state(race) if delivery.knows_boats else line_state(Race.objects.get(pk=pk))
    reply = {"refusals": refusals, "state": state, "received_ms": received_ms, "sent_ms": time.time() * 1000}
    return HttpResponse(msgspec.json.encode(reply), content_type="application/json")
