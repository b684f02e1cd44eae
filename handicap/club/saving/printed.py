"""A model lists in `printed` its texts that can reach a PDF."""

from django.apps import apps

from handicap.club.models import AuditEntry
from handicap.toolkit.pdf.letters import letter_warnings


def warnings_since(change: int) -> list[str]:
    """For the texts that were stored after this one of `audit.last_change`."""
    printed = {m._meta.label_lower: m.printed for m in apps.get_models() if hasattr(m, "printed")}
    stored = AuditEntry.objects.filter(pk__gt=change, model__in=printed).values_list("model", "after")
    return letter_warnings(after.get(name) or "" for model, after in stored for name in printed[model])
