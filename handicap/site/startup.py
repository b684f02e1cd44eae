"""What `voorgift serve` does before it takes requests."""

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import connection
from django.urls import reverse

from handicap.club.backup.automatic import back_up_before_migrating, start_daily_backups
from handicap.club.backup.databases import refuse_newer
from handicap.club.jobs.chores import start_chores
from handicap.club.jobs.queue import resume_jobs
from handicap.club.models import Club
from handicap.club.setup.operations import setup_token
from handicap.site.demo import build_demo, demo_logins


def prepare(address: str, demo: bool) -> str:
    """Brings the database up to date, and returns what the host should be told."""
    refuse_newer(connection)
    if not demo:
        back_up_before_migrating()
    call_command("migrate", verbosity=0)
    club = Club.objects.first()
    if club and club.is_demo != demo:
        holds = "the demo. Add --demo" if club.is_demo else "a real club. Leave out --demo"
        raise ImproperlyConfigured(f"{settings.DATA_DIR} holds {holds}, or choose another --data-dir.")
    if not settings.REDIS_URL:  # else the workers do
        resume_jobs()
    if demo and club is None:
        build_demo()
    start_chores()
    if demo:
        logins = "".join(f"\n  {name:15}{password}" for name, password in demo_logins().items())
        return f"\nThe demo's boats and results are made up. Log in as (user name, password):{logins}\n"
    start_daily_backups()
    if club is None:
        link = (settings.PUBLIC_URL or address) + reverse("setup", args=[setup_token()])
        return f"\nOpen this link to create the administrator. It works once:\n  {link}\n"
    return ""
