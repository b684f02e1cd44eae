from django.db.models import QuerySet
from django.http import HttpRequest

from handicap.club.access.guards import may
from handicap.club.permissions import Permission
from measurement.models import RuleVersion


def visible_versions(request: HttpRequest) -> QuerySet[RuleVersion]:
    """A draft is seen only by those who may draft."""
    return RuleVersion.objects.all() if may(request, Permission.DRAFT_RULES) else RuleVersion.adopted()
