"""Python runs one thread at a time, so what is being made for a visitor pauses while the staff is served."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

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
