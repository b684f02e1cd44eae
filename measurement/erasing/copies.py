"""The copies of a boat's records: in the audit trail, with imports, and in what is on its way."""

from collections.abc import Collection
from typing import Any

import msgspec
from django.db.models import Q

from handicap.club.models import AuditEntry, Import, Job, SentForm, Upload
from handicap.club.saving.journal import Change
from measurement.erasing.eraser import Eraser
from measurement.erasing.people import BOAT


def erase_copies(eraser: Eraser, boat_pks: Collection[int], clears_notes: bool) -> None:
    """After the records themselves, by which the eraser has learnt what to look for."""

    def cleaned(model: str, values: dict[str, Any]) -> dict[str, Any]:
        texts = {name: eraser.within(values[name]) for name in eraser.fields[model] & values.keys()}
        return (
            values | texts | ({"notes": ""} if clears_notes and model == BOAT and "notes" in values else {})
        )

    pks = {model: set(own) for model, own in eraser.pks.items()} | {BOAT: set(boat_pks)}
    # What is hers is labelled after her, which also finds the records that have been removed.
    boats = AuditEntry.objects.filter(model=BOAT, object_id__in=map(str, boat_pks))
    hers = Q(pk__in=boats.values("pk"))
    for label in set(boats.values_list("label", flat=True)):
        hers |= Q(label__startswith=f"{label}, ")
    for model, own in eraser.pks.items():
        hers |= Q(model=model, object_id__in=list(map(str, own)))
    for row in list(AuditEntry.objects.filter(hers, model__in=list(eraser.fields))):
        pks.setdefault(row.model, set()).add(int(row.object_id))
        before, after = cleaned(row.model, row.before), cleaned(row.model, row.after)
        if (before, after) != (row.before, row.after):
            AuditEntry.objects.filter(pk=row.pk).update(before=before, after=after)

    for pk in Import.objects.values_list("pk", flat=True):
        stored = Import.objects.get(pk=pk).changes
        changes = msgspec.json.decode(stored, type=list[Change])
        for change in (c for c in changes if c.before and c.pk in pks.get(c.model, ())):
            change.before = cleaned(change.model, change.before or {})
        if (written := msgspec.json.encode(changes).decode()) != stored:
            Import.objects.filter(pk=pk).update(changes=written)
    eraser.records(Import.objects.all(), "file_name")
    eraser.records(AuditEntry.objects.filter(model=Import._meta.label_lower), "label", "before", "after")
    eraser.records(Job.objects.exclude(message=""), "message")
    eraser.records(SentForm.objects.all(), "messages")
    Upload.objects.all().delete()  # a workbook cannot be searched without being read
