"""Python runs one thread at a time, so what is being made for a visitor pauses while the staff is served."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event
from typing import TypeVar

Item = TypeVar("Item")

visitors_may_go = Event()  # the server clears it, for a moment at a time
visitors_may_go.set()

_is_visitor = ContextVar("is_visitor", default=False)


@contextmanager
def as_visitor() -> Iterator[None]:
    token = _is_visitor.set(True)
    try:
        yield
    finally:
        _is_visitor.reset(token)


def give_way() -> None:
    if _is_visitor.get() and not visitors_may_go.is_set():
        visitors_may_go.wait()


def in_turn(items: Iterable[Item]) -> Iterator[Item]:
    """For a long loop that asks the database nothing, and so would never pause."""
    for item in items:
        give_way()
        yield item
