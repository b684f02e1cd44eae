"""The thread that sends. A process has it while mail waits, so mail needs neither Redis nor a worker."""

import logging
from threading import Event, Lock, Thread

from django.db import connection
from django.utils import timezone

from handicap.club.mail.delivery import next_due, send_due_mail
from handicap.right_of_way import as_visitor

LONGEST_REST_S = 60  # another process may have left mail behind, or the clock may have been set

log = logging.getLogger(__name__)

_woken = Event()
_coming_or_going = Lock()
_thread: Thread | None = None


def wake() -> None:
    global _thread
    with _coming_or_going:
        _woken.set()
        if _thread is None:
            _thread = Thread(target=_keep_sending, name="postman", daemon=True)
            _thread.start()


def _keep_sending() -> None:
    global _thread
    while True:
        _woken.clear()
        rest_s = _do_a_round()
        with _coming_or_going:
            if rest_s is None and not _woken.is_set():
                _thread = None
                return
        _woken.wait(rest_s)


def _do_a_round() -> float | None:
    """Returns how long to rest, or None if nothing waits."""
    try:
        with as_visitor():  # so that it gives way to the committee
            send_due_mail()
        due = next_due()
    except Exception:
        log.exception("Sending mail failed, and is tried again in a minute.")
        return LONGEST_REST_S
    finally:
        connection.close()
    return min(max((due - timezone.now()).total_seconds(), 0), LONGEST_REST_S) if due else None
