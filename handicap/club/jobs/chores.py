"""What is due by the calendar, such as erasing contact details. The server does it, workers or not."""

import logging
import time
from threading import Thread

from django.conf import settings
from django.db import connection
from django.utils import timezone, translation
from django.utils.module_loading import import_string

from handicap.club.models import Club

EVERY_S = 3600

log = logging.getLogger(__name__)


def do_chores() -> None:
    """In the club's zone and language. One that fails does not hold up the others."""
    for name in settings.CHORES:
        try:
            club = Club.current()
            with timezone.override(club.zone), translation.override(club.language):
                import_string(name)()
        except Exception:
            log.exception("The chore %s failed, and is tried again in an hour.", name)


def start_chores() -> None:
    def keep_doing_them() -> None:
        while True:
            do_chores()
            connection.close()
            time.sleep(EVERY_S)

    Thread(target=keep_doing_them, daemon=True).start()
