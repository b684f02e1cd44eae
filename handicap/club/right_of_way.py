"""Python runs one thread at a time, so a page that is being made pauses while a finish is being saved."""

from threading import Event

readers_may_go = Event()  # the server clears it, for a moment at a time
readers_may_go.set()


def give_way() -> None:
    if not readers_may_go.is_set():
        readers_may_go.wait()
