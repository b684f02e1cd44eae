"""The commands that use a club's data, and those that are passed on to Django."""

import argparse
import os
import socket
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from importlib import import_module
from pathlib import Path

import django
import ifaddr
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import DatabaseError, connection

from handicap.cli.inputs import CommandError
from handicap.messages import InputError
from handicap.site import data_dir
from handicap.toolkit.outages import is_of_the_disk

LOOPBACK = ("127.0.0.1", "localhost", "::1")
EVERY_ADDRESS = ("0.0.0.0", "::")


def manage(words: Sequence[str]) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "handicap.site.settings")
    execute_from_command_line(["voorgift", *words])


def serve(chosen: argparse.Namespace) -> None:
    listener = _listen(chosen.host, chosen.port)
    if chosen.host not in LOOPBACK and not os.environ.get("VOORGIFT_URL"):
        # A laptop on the club's network is reached by whatever address it was given today.
        os.environ.setdefault("VOORGIFT_HOSTS", "*")
    host = "127.0.0.1" if chosen.host in EVERY_ADDRESS else chosen.host
    address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
    with _data_of(chosen) as folder, data_dir.starting_alone(folder):
        welcome = import_module("handicap.site.startup").prepare(address, chosen.demo)
    server = import_module("handicap.site.server.application")
    print(f"Voorgift is running at {address}/ (Ctrl+C stops it)\nData: {folder}")
    if chosen.host == "0.0.0.0" and (others := _network_addresses(listener.getsockname()[1])):
        print(f"On the network: {' or '.join(others)}")
        print("Use that on this computer too, so that links and QR codes work on phones.")
    print(welcome, flush=True)
    with suppress(KeyboardInterrupt):
        server.serve(listener)


def back_up(chosen: argparse.Namespace) -> None:
    with _data_of(chosen):
        path = chosen.file or Path(f"voorgift-{datetime.now():%Y-%m-%d-%H%M%S}.zip")
        import_module("handicap.club.backup.archive").write_backup(path)
    print(f"The backup is in {path}")


def restore(chosen: argparse.Namespace) -> None:
    with _data_of(chosen) as folder, data_dir.unused(folder):
        print(import_module("handicap.club.backup.restore").restore_backup(chosen.file, chosen.replace))


def work(chosen: argparse.Namespace) -> None:
    if chosen.demo or not os.environ.get("REDIS_URL"):
        raise CommandError(
            "Set REDIS_URL, here and for the server. Without it the server runs its own tasks."
        )
    with _data_of(chosen) as folder:
        data_dir.keep_in_use(folder)
        import_module("handicap.club.backup.databases").refuse_unless_current(connection)
    # One task at a time in this process, which also works on Windows. Start more workers for more.
    options = ["--pool=solo", "--loglevel=INFO", "--without-gossip", "--without-mingle"]
    import_module("handicap.club.jobs.queue").celery.worker_main(["worker", *options])


@contextmanager
def _data_of(chosen: argparse.Namespace) -> Iterator[Path]:
    """Sets Django up. Only then can a module with models be imported."""
    folder: Path = (chosen.data_dir or data_dir.default_data_dir(chosen.demo)).resolve()
    os.environ[data_dir.VARIABLE] = str(folder)
    os.environ["DJANGO_SETTINGS_MODULE"] = "handicap.site.settings"
    for name in ("DATABASE_URL", "REDIS_URL") if chosen.demo else ():
        os.environ.pop(name, None)  # the demo's accounts must never reach a real club's database
    try:
        django.setup()
        yield folder
    except (DatabaseError, sqlite3.Error, OSError) as error:
        raise CommandError(_cause(error, folder)) from None
    except (InputError, ImproperlyConfigured) as error:
        raise CommandError(str(error)) from None


def _cause(error: Exception, folder: Path) -> str:
    if is_of_the_disk(error):
        return f"A disk is full or cannot be written to ({error}). Make room, also in {folder}"
    where = "at DATABASE_URL" if os.environ.get("DATABASE_URL") else f"in {folder}"
    return str(error) if isinstance(error, OSError) else f"The data {where} cannot be used: {error}"


def _network_addresses(port: int) -> list[str]:
    found = (each.ip for adapter in ifaddr.get_adapters() for each in adapter.ips if each.is_IPv4)
    return [f"http://{ip}:{port}/" for ip in found if not str(ip).startswith(("127.", "169.254."))]


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on {host}:{port}: {error}. Try another --port.") from None
