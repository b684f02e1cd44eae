"""What stands on an event's board."""

from dataclasses import dataclass

from races.models import Event
from races.models.notices import Notice, NoticeVersion


@dataclass(frozen=True)
class Board:
    latest: list[NoticeVersion]  # of each notice, with the one that was posted or changed last first

    @classmethod
    def of(cls, event: Event) -> "Board":
        return cls(list(NoticeVersion.objects.latest_of(event)))

    @property
    def documents(self) -> list[NoticeVersion]:
        """The notice of race and the sailing instructions that are in force."""
        in_force = (each for each in self.latest if each.is_in_force and not each.notice.number)
        return sorted(in_force, key=lambda each: Notice.Kind.values.index(each.notice.kind))

    @property
    def notices(self) -> list[NoticeVersion]:
        """The rest. A withdrawal is news too, so it brings a notice to the top."""
        rest = (each for each in self.latest if each.notice.number or not each.is_in_force)
        return sorted(rest, key=lambda each: each.notice.withdrawn_at or each.posted_at, reverse=True)

    @property
    def newest(self) -> NoticeVersion | None:
        return next((each for each in self.latest if each.is_in_force), None)

    @property
    def last_withdrawn(self) -> Notice | None:
        """If nothing has been posted since."""
        last = next((each.notice for each in self.notices if each.notice.withdrawn_at), None)
        return last if last and last.withdrawn_at and last.withdrawn_at >= self.latest[0].posted_at else None
