"""What a sailor does with her request. None of it touches the register or the entries."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.utils import timezone, translation

from handicap.club.access.strangers import Sender, new_token, writing_for
from handicap.club.mail.outbox import mail_is_on
from handicap.club.saving import audit
from handicap.messages import InputError
from handicap.scoring.sail_numbers import SailNumber
from races.entering.letters import change_refusal, tell_sailor
from races.entering.places import Places, is_open, starting_fleets
from races.entering.register import known_boat, register_for
from races.entries.operations import known_sail_plan
from races.models import EntryRequest

State = EntryRequest.State

REQUEST = "entry"  # as the flood limit counts it
FEWEST_DIGITS = 6
DESCRIBED = ("sail_number", "name", "type")
OF_ONE_LINE = (*DESCRIBED, "helm", "club", "phone")


def ask_to_enter(sender: Sender, asked: EntryRequest) -> EntryRequest:
    """A second request for one boat is taken too, or a stranger could keep her owner out."""
    if sent_before := EntryRequest.objects.filter(token=asked.token).first():
        return sent_before
    check_particulars(asked)
    _check_may_enter(asked)
    asked.language = translation.get_language()
    with writing_for(sender, REQUEST):
        if sent_before := EntryRequest.objects.filter(token=asked.token).first():
            return sent_before
        _join_the_line(asked)
        asked.save()
        tell_sailor(asked)
    return asked


def check_particulars(asked: EntryRequest) -> None:
    """Also finds a described boat in the register."""
    if asked.boat:
        asked.sail_number, asked.name = asked.boat.sail_number, asked.boat.name
    for name in OF_ONE_LINE:
        setattr(asked, name, " ".join(getattr(asked, name).split()))
    if not SailNumber.of(asked.sail_number).key:
        raise InputError('"%(text)s" is not a sail number.', field="sail_number", text=asked.sail_number)
    fleets = list(starting_fleets(asked.event))
    if asked.fleet is None and len(fleets) == 1:
        asked.fleet = fleets[0]
    if asked.fleet not in fleets:
        raise InputError("Choose a fleet of this event that has its own start.", field="fleet")
    asked.boat = known_boat(asked, register_for(asked))
    asked.sail_plan = known_sail_plan(asked.boat, asked.sail_plan) if asked.boat else ""


def _check_may_enter(asked: EntryRequest) -> None:
    if not is_open(asked.event):
        raise InputError("This event does not take entries now. Ask the race committee.", field="event")
    if asked.entry():
        raise InputError("This boat is entered already.", field="sail_number")
    _check_contact(asked)


def _check_contact(asked: EntryRequest) -> None:
    if asked.phone and sum(map(str.isdigit, asked.phone)) < FEWEST_DIGITS:
        raise InputError('"%(text)s" is not a whole phone number.', field="phone", text=asked.phone)
    if not asked.email and not asked.phone:
        raise InputError(
            "Give an email address or a phone number, so that the committee can reach you.", field="email"
        )


def _join_the_line(asked: EntryRequest) -> None:
    waits = Places.of(asked.event).newcomer_waits and not any(
        twin.state == State.NEW for twin in asked.twins()
    )
    asked.state = State.WAITING if waits else State.NEW
    asked.received_at = timezone.now()


@contextmanager
def _changing(sender: Sender, asked: EntryRequest) -> Iterator[EntryRequest]:
    with writing_for(sender, "own-entry"):
        stored = as_it_stands(audit.reread(asked))
        yield stored
        stored.revision += 1
        stored.save()


def as_it_stands(asked: EntryRequest) -> EntryRequest:
    """The committee may have changed her entry since it accepted the request."""
    if asked.state == State.ACCEPTED and not asked.is_changed and (entry := asked.entry()):
        asked.follow(entry)
    return asked


def change_request(sender: Sender, asked: EntryRequest, changes: dict[str, Any]) -> EntryRequest:
    """After acceptance, only her contact details change without the committee."""
    with _changing(sender, asked) as stored:
        if stored.state in (State.DECLINED, State.WITHDRAWN):
            raise InputError("This request is closed, so it cannot be changed.")
        if stored.boat and changes.keys() & set(DESCRIBED):
            raise InputError(
                "Her particulars are in the register now. Ask the race committee to change them."
            )
        had_email = bool(stored.email)
        for name, value in changes.items():
            setattr(stored, name, value)
        check_particulars(stored)
        _check_contact(stored)
        if stored.state == State.ACCEPTED and changes.keys() - {"email", "phone"}:
            stored.is_changed = True
            stored.answer = stored.answer.removeprefix(change_refusal(stored)).strip()
        if "email" in changes and stored.email and mail_is_on():
            # The link went to the earlier address, which may be someone else's.
            stored.token = new_token() if had_email else stored.token
            tell_sailor(stored)
    return stored


def withdraw_request(sender: Sender, asked: EntryRequest) -> None:
    """An entry counts in other boats' scores, so it stays until the committee takes it off."""
    with _changing(sender, asked) as stored:
        if stored.state not in (State.DECLINED, State.WITHDRAWN):
            stored.is_changed = stored.state == State.ACCEPTED and stored.entry() is not None
            stored.state = State.WITHDRAWN


def renew_request(sender: Sender, asked: EntryRequest) -> None:
    """She keeps her place only if the committee has not taken her off yet."""
    with _changing(sender, asked) as stored:
        if stored.state != State.WITHDRAWN:
            return
        if stored.is_changed and (entry := stored.entry()):
            stored.state, stored.is_changed = State.ACCEPTED, bool(stored.differences_from(entry))
            return
        if not is_open(stored.event):
            raise InputError("This event does not take entries now. Ask the race committee.")
        if stored.is_entered_otherwise():
            raise InputError("This boat is entered already.")
        stored.is_changed, stored.answer = False, ""
        _join_the_line(stored)
