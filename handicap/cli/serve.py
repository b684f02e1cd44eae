"""`voorgift serve` and `worker`, and the commands that are passed on to Django."""

import argparse
import os
import socket
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

import django
import waitress
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import DatabaseError

from handicap.cli.inputs import CommandError
from handicap.messages import InputError
from handicap.sheets.limits import MOST_BYTES
from handicap.site import data_dir

LOOPBACK = ("127.0.0.1", "localhost", "::1")
EVERY_ADDRESS = ("0.0.0.0", "::")
# Above the limit for a file, so that the page itself can say what is wrong.
LARGEST_REQUEST_BYTES = 2 * MOST_BYTES


def manage(words: Sequence[str]) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "handicap.site.settings")
    execute_from_command_line(["voorgift", *words])


def serve(chosen: argparse.Namespace) -> None:
    listener = _listen(chosen.host, chosen.port)
    folder = _use_data_of(chosen)
    if chosen.host not in LOOPBACK and not os.environ.get("VOORGIFT_URL"):
        # A laptop on the club's network is reached by whatever address it was given today.
        os.environ.setdefault("VOORGIFT_HOSTS", "*")
    host = "127.0.0.1" if chosen.host in EVERY_ADDRESS else chosen.host
    address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
    try:
        django.setup()
        # Models can be imported only after the set-up.
        welcome = import_module("handicap.site.startup").prepare(address, chosen.demo)
    except (OSError, DatabaseError) as error:
        raise CommandError(f"The data in {folder} cannot be used: {error}") from None
    except (InputError, ImproperlyConfigured) as error:
        raise CommandError(str(error)) from None
    application = import_module("handicap.site.wsgi").application
    print(f"Voorgift is running at {address}/ (Ctrl+C stops it)\nData: {folder}\n{welcome}", flush=True)
    waitress.serve(
        application, sockets=[listener], threads=8, ident="", max_request_body_size=LARGEST_REQUEST_BYTES
    )


def work(chosen: argparse.Namespace) -> None:
    if not os.environ.get("REDIS_URL"):
        raise CommandError(
            "Set REDIS_URL, here and for the server. Without it the server runs its own tasks."
        )
    folder = _use_data_of(chosen)
    try:
        django.setup()
        import_module("handicap.club.models").Job.objects.exists()
    except (OSError, DatabaseError) as error:
        raise CommandError(f"The data in {folder} cannot be used: {error}. Start the server first.") from None
    except ImproperlyConfigured as error:
        raise CommandError(str(error)) from None
    # One task at a time in this process, which also works on Windows. Start more workers for more.
    options = ["--pool=solo", "--loglevel=INFO", "--without-gossip", "--without-mingle"]
    import_module("handicap.club.jobs").celery.worker_main(["worker", *options])


def _use_data_of(chosen: argparse.Namespace) -> Path:
    folder: Path = (chosen.data_dir or data_dir.default_data_dir(chosen.demo)).resolve()
    os.environ[data_dir.VARIABLE] = str(folder)
    os.environ["DJANGO_SETTINGS_MODULE"] = "handicap.site.settings"
    return folder


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on {host}:{port}: {error}. Try another --port.") from None
