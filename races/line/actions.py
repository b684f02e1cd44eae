"""What a device can send. Devices keep these while offline, so a later release must still read them.

Times are whole seconds since 1970, on the server's clock as the device knows it.
"""

from typing import Annotated, Literal
from uuid import UUID

from msgspec import Meta, Raw, Struct

MOST_ACTIONS = 200

Seconds = Annotated[int, Meta(ge=0, le=7_000_000_000)]
Key = Annotated[int, Meta(ge=0, le=2**53)]
StartState = Literal["set", "postponed", "recalled", "abandoned"]
LineCode = Literal["DNC", "DNS", "OCS", "UFD", "BFD", "NSC", "DNF", "RET"]


class Action(Struct, frozen=True, tag_field="kind", tag=str.lower):
    id: UUID


class Time(Action, frozen=True):
    time: Seconds
    entry: Key | None = None


class Coded(Action, frozen=True):
    entry: Key
    code: LineCode


class Signal(Action, frozen=True):
    fleet: Key
    time: Seconds | None
    state: StartState
    seen_time: Seconds | None
    seen_state: StartState


class Name(Action, frozen=True):
    """Gives a tapped time to a boat, or to none. It also brings back one that was set aside."""

    tap: UUID
    entry: Key | None


class Undo(Action, frozen=True):
    tap: UUID


class Accept(Action, frozen=True):
    """Decides a dispute for this tap."""

    tap: UUID


class CheckIn(Action, frozen=True):
    entry: Key
    came: bool


AnyAction = Time | Coded | Signal | Name | Undo | Accept | CheckIn


class Delivery(Struct, frozen=True):
    """Actions are decoded one by one, so that a bad one cannot hold up the rest."""

    device: Annotated[str, Meta(pattern=r"\A[0-9A-Za-z]{1,8}\Z")]
    actions: Annotated[list[Raw], Meta(max_length=MOST_ACTIONS)]
    knows_boats: bool = False  # then the answer leaves them out
