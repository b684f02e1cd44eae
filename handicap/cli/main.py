"""Parses the command line. Django is loaded only for the commands that need it."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from handicap.cli import advise, rate, score, vpp
from handicap.cli.inputs import CommandError

BAD_INPUT = 2
OWN_COMMANDS = ("serve", "worker", "backup", "restore", "rate", "score", "vpp", "advise")


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        # A pipe or file gets UTF-8 everywhere; a console may lack the letters of a boat's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    try:
        if words and not words[0].startswith("-") and words[0] not in OWN_COMMANDS:
            import_module("handicap.cli.serve").manage(words)
        else:
            chosen = _parser().parse_args(words)
            chosen.run(chosen)
    except CommandError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="voorgift",
        description="Certificates, race results and handicaps for round and flat-bottomed yachts.",
        epilog="Any other command goes to Django; `voorgift help` lists those.",
    )
    parser.add_argument("--version", action="version", version=f"voorgift {version('voorgift')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    serve = commands.add_parser("serve", help="run the web application")
    serve.add_argument("--host", default="127.0.0.1", help="0.0.0.0 opens it to the network")
    serve.add_argument("--port", type=int, default=8000, help="default: 8000")
    serve.set_defaults(run=lambda chosen: import_module("handicap.cli.serve").serve(chosen))
    worker = commands.add_parser("worker", help="run the long tasks of a server that has REDIS_URL set")
    worker.set_defaults(run=lambda chosen: import_module("handicap.cli.serve").work(chosen))
    backup = commands.add_parser("backup", help="write all data to one file, also while the server runs")
    backup.add_argument("file", type=Path, nargs="?", metavar="FILE", help="default: a dated name")
    backup.set_defaults(run=lambda chosen: import_module("handicap.cli.serve").back_up(chosen))
    restore = commands.add_parser("restore", help="put a backup into SQLite or PostgreSQL")
    restore.add_argument("file", type=Path, metavar="FILE")
    restore.add_argument("--replace", action="store_true", help="replace the data that is there")
    restore.set_defaults(run=lambda chosen: import_module("handicap.cli.serve").restore(chosen))
    for command in (serve, worker, backup, restore):
        command.add_argument("--demo", action="store_true", help="use a made-up club, apart from real data")
        command.add_argument("--data-dir", type=Path, metavar="DIR", help="default: the user's data folder")
    rate.add_arguments(commands.add_parser("rate", help="work out the TCFs of a fleet file"))
    score.add_arguments(commands.add_parser("score", help="score finish sheets"))
    vpp.add_arguments(commands.add_parser("vpp", help="predict the speeds of a fleet file"))
    advise.add_arguments(commands.add_parser("advise", help="suggest ratings from finish sheets"))
    return parser
