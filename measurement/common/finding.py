"""Which rule a page is about."""

from django.db.models import Count, F
from django.http import Http404, HttpRequest
from django.utils import timezone

from measurement.models import Certificate, OwnRule


def asked_rule(request: HttpRequest) -> OwnRule | None:
    """The one that `?rule=` names. None for Vreedenburgh's."""
    if not (asked := request.GET.get("rule")):
        return None
    for own_rule in OwnRule.adopted():
        if str(own_rule.pk) == asked:
            return own_rule
    raise Http404


def usual_rule_pk() -> int | None:
    """The rule of most of the certificates that hold, so that a club with one rule need not choose it."""
    valid = Certificate.valid_on_or_after(timezone.localdate())
    counts = valid.values("own_rule").annotate(count=Count("pk"))
    ranked = counts.order_by("-count", F("own_rule").asc(nulls_first=True))
    return ranked.values_list("own_rule", flat=True).first()
