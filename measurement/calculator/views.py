"""The calculator's page, and its answer alone for while a sailor types."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from handicap.club.access.guards import public
from handicap.toolkit.pages import search_text
from measurement.boats.register import matching
from measurement.calculator.calculation import Calculation, address
from measurement.calculator.start import Start, asked_start, certificates_to_start_from
from measurement.models import Boat, Certificate, OwnRule
from measurement.models.rules import DEFAULT_RULE_NAME

MOST_FOUND = 20


@public
@require_safe
def calculator(request: HttpRequest) -> HttpResponse:
    start = asked_start(request)
    calculation = Calculation(start, request.GET)
    context: dict[str, object] = {"calculation": calculation, "start": start, "sizes": calculation.form}
    if not (start.certificate or calculation.form.typed or calculation.refusals):
        calculation.form.errors.clear()  # nothing is missing before she has begun
    hers = certificates_to_start_from(start.boat) if start.boat else []
    context["rules"] = _rule_tabs(start, hers)
    context["other_certificates"] = [
        each for each in hers if each != start.source and each.own_rule_id == start.version.own_rule_id
    ]
    if text := search_text(request):
        found = list(matching(Boat.objects.exclude(certificates=None), text)[: MOST_FOUND + 1])
        context |= {"searched": text, "found": found[:MOST_FOUND], "has_more": len(found) > MOST_FOUND}
    return render(request, "measurement/calculator/calculator.html", context)


@public
@require_safe
def answer(request: HttpRequest) -> HttpResponse:
    start = asked_start(request)
    context = {"calculation": Calculation(start, request.GET), "start": start}
    return render(request, "measurement/calculator/answer.html", context)


def _rule_tabs(start: Start, hers: list[Certificate]) -> list[tuple[str, str, bool]]:
    """Each rule's name and address, and whether it is this page's."""
    tabs = []
    for pk, name in [(None, DEFAULT_RULE_NAME), *OwnRule.adopted().values_list("pk", "name")]:
        arguments = {"rule": str(pk or "")}
        if source := start.source:
            under_it = [each for each in (source, *hers) if each.own_rule_id == pk]
            nearest = min(under_it, key=lambda each: each.sail_plan != source.sail_plan, default=source)
            arguments["certificate"] = nearest.number
        elif start.boat:
            arguments["boat"] = str(start.boat.pk)
        tabs.append((name, address(arguments), pk == start.version.own_rule_id))
    return tabs
