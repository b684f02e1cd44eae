"""What a device can send. Devices keep these while offline, so a later release must still read them.

Times are whole seconds since 1970, on the server's clock as the device knows it.
"""

from typing import Annotated, Literal
from uuid import UUID

from msgspec import Meta, Raw, Struct

MOST_ACTIONS = 200

Seconds = Annotated[int, Meta(ge=0, le=7_000_000_000)]
Key = Annotated[int, Meta(ge=0, le=2**53)]
# A late entry is known by the id of the action that entered her, until the server has told the device hers.
EntryKey = Key | UUID
Attempt = Annotated[int, Meta(ge=1, le=10_000)]
SailNumber = Annotated[str, Meta(max_length=20, pattern=r"\A[^\x00-\x1f]*\Z")]
Words = Annotated[str, Meta(max_length=60, pattern=r"\A[^\x00-\x1f]*\Z")]
StartState = Literal["set", "postponed", "recalled", "abandoned"]
LineCode = Annotated[str, Meta(pattern=r"\A[A-Za-z0-9]{1,8}\Z")]  # one of these, or an own code of the event
LINE_CODES = ("DNC", "DNS", "OCS", "UFD", "BFD", "ZFP", "NSC", "DNF", "RET")


class Seen(Struct, frozen=True):
    """The entry or fleet that an action names by id, as the device knew it."""

    mark: Words
    sail: str = ""  # as the register had it, so no cause for refusing her time


class Action(Struct, frozen=True, tag_field="kind", tag=str.lower, kw_only=True):
    id: UUID
    made_at: Seconds | None = None
    seen: Seen | None = None
    in_sheet: bool = False  # it was saved as a finish sheet, so it may have been imported and corrected since


class Time(Action, frozen=True):
    time: Seconds
    entry: EntryKey | None = None
    attempt: Attempt | None = None  # the one that the device showed for her fleet
    sail: SailNumber = ""  # as read from a boat that is not in the list


class Lap(Action, frozen=True):
    """She ended a lap and sailed on."""

    time: Seconds
    entry: EntryKey


class Coded(Action, frozen=True):
    entry: EntryKey
    code: LineCode
    attempt: Attempt | None = None


class Signal(Action, frozen=True):
    fleet: Key
    time: Seconds | None
    state: StartState
    seen_time: Seconds | None
    seen_state: StartState
    confirmed: bool = False  # that it is to replace a running start


class Shorten(Action, frozen=True):
    fleet: Key
    attempt: Attempt
    shortened: bool
    where: Words = ""


class Enter(Action, frozen=True):
    fleet: Key
    sail: SailNumber
    name: Words = ""


class Name(Action, frozen=True):
    """Gives a tapped time to a boat, or to none. It also brings back one that was set aside."""

    tap: UUID
    entry: EntryKey | None


class Undo(Action, frozen=True):
    """Of a tap or a lap."""

    tap: UUID


class Accept(Action, frozen=True):
    """Decides a dispute for this tap."""

    tap: UUID


class CheckIn(Action, frozen=True):
    entry: EntryKey
    came: bool
    attempt: Attempt | None = None


AnyAction = Time | Lap | Coded | Signal | Shorten | Enter | Name | Undo | Accept | CheckIn


class Delivery(Struct, frozen=True):
    """Actions are decoded one by one, so that a bad one cannot hold up the rest."""

    device: Annotated[str, Meta(pattern=r"\A[0-9A-Za-z]{1,8}\Z")]
    actions: Annotated[list[Raw], Meta(max_length=MOST_ACTIONS)]
    knows_boats: bool = False  # then the answer leaves them out
    race_mark: str | None = None
