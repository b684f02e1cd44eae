"""What a request's own page says when her boat was also asked for in another way."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from races.models import EntryRequest

State = EntryRequest.State


@dataclass(frozen=True)
class Doubles:
    is_entered_otherwise: bool
    twins: list[EntryRequest]

    @classmethod
    def of(cls, asked: EntryRequest) -> "Doubles":
        return cls(asked.is_entered_otherwise(), asked.twins())

    @property
    def has_open_twin(self) -> bool:
        return any(twin.is_open for twin in self.twins)

    @property
    def deciding(self) -> EntryRequest | None:
        """The request through which she is entered. None if the committee entered her itself."""
        return next((twin for twin in self.twins if twin.speaks_for_entry), None)

    @property
    def way_out(self) -> str:
        if self.deciding is None:
            return _("She stays on the entry list. To withdraw her, ask the race committee.")
        if self.deciding.state == State.WITHDRAWN:
            return _(
                "She has been withdrawn through another request. The race committee has yet to act on it."
            )
        return _(
            "She stays on the entry list. To withdraw her, use the link of the request that was accepted, "
            "or ask the race committee."
        )
