"""Takes names and contact details out of stored texts, without audit rows, which would hold them."""

import re
from collections import defaultdict
from collections.abc import Collection
from typing import Any

from django.db.models import QuerySet

from handicap.text import squeezed

ERASED = "…"


class Eraser:
    def __init__(self, details: Collection[str], kept: Collection[str] = ()) -> None:
        """`kept` are other people's names, so that "De Vries" takes nothing from "Anna de Vries"."""
        self._kept = set(map(squeezed, kept))
        longest_first = sorted({*details, *kept}, key=len, reverse=True)
        spellings = (r"\s+".join(map(re.escape, each.split())) for each in longest_first)
        self._pattern = re.compile(rf"(?<!\w)(?:{'|'.join(filter(None, spellings))})(?!\w)", re.IGNORECASE)
        # By model: the fields that were cleaned, for the copies that the audit trail and imports keep.
        self.fields: dict[str, set[str]] = defaultdict(set)
        self.pks: dict[str, set[int]] = defaultdict(set)

    def text(self, text: str) -> str:
        """Nothing is left of a text that is only the name."""
        cleaned = self._pattern.sub(
            lambda found: found[0] if squeezed(found[0]) in self._kept else ERASED, text
        )
        return "" if cleaned != text and cleaned == ERASED else cleaned

    def within(self, value: Any) -> Any:
        """Every text in a value from JSON."""
        if isinstance(value, dict):
            return {key: self.within(part) for key, part in value.items()}
        if isinstance(value, list):
            return list(map(self.within, value))
        return self.text(value) if isinstance(value, str) else value

    def records(self, records: QuerySet[Any], *fields: str) -> None:
        label = records.model._meta.label_lower
        self.fields[label].update(fields)
        for values in list(records.values("pk", *fields)):
            self.pks[label].add(pk := values.pop("pk"))
            if (cleaned := self.within(values)) != values:
                records.model._base_manager.filter(pk=pk).update(**cleaned)
