from typing import Any

from django import template

from measurement.models import Boat
from races.models import Study

register = template.Library()


@register.inclusion_tag("races/studies/sailed_to.html")
def sailed_to(boat: Boat) -> dict[str, Any]:
    """From the last fairness report."""
    study = Study.objects.filter(under="", own_rule=None).exclude(result="").first()
    rows = study.report.boats if study else ()
    return {"study": study, "row": next((row for row in rows if row.boat_id == boat.pk), None)}
