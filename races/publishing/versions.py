"""What publishing an event and publishing a championship have in common."""

from hashlib import sha256
from typing import TypeVar

import msgspec

from handicap.club.models import User
from handicap.club.saving import audit
from handicap.messages import InputError
from races.models import FrozenResults
from races.models.results import Difference, EventResults

Version = TypeVar("Version", bound=FrozenResults)


class Review:
    """What the committee is shown before it publishes."""

    results: EventResults
    corrections: list[Difference]
    has_changes: bool

    @property
    def has_new_results(self) -> bool:
        raise NotImplementedError

    @property
    def needs_reason(self) -> bool:
        return bool(self.corrections) or not self.has_new_results

    @property
    def digest(self) -> str:
        return sha256(msgspec.json.encode([self.results, self.corrections])).hexdigest()[:16]


def check_review(review: Review, reason: str, seen_digest: str | None) -> None:
    if not review.has_new_results and not review.has_changes:
        raise InputError("There is nothing new to publish.")
    if seen_digest not in (None, review.digest):
        raise InputError("The results changed while this page was open. Look at them again.")
    if review.needs_reason and not reason.strip():
        raise InputError("This changes results that were final, so give the reason.", field="reason")


def freeze(
    actor: User, new: Version, after: Version | None, results: EventResults, corrections: list[Difference]
) -> Version:
    new.version, new.published_by = after.version + 1 if after else 1, actor.name
    new.document, new.corrections = msgspec.json.encode(results).decode(), msgspec.to_builtins(corrections)
    return audit.save(actor, new)
