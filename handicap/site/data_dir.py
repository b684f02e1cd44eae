"""Where a club's data lives, outside the program."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout
from platformdirs import user_data_path

from handicap.messages import InputError

VARIABLE = "VOORGIFT_DATA_DIR"

_held: list[BaseFileLock] = []


def default_data_dir(demo: bool = False) -> Path:
    folder = Path(os.environ.get(VARIABLE) or user_data_path("voorgift", appauthor=False))
    return folder.expanduser() / "demo" if demo else folder.expanduser()


def secret_key(folder: Path) -> str:
    """Generated on first use, in a file that only its owner can read."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    path = folder / "secret-key"
    if not path.exists() or not path.stat().st_size:
        with starting_alone(folder):
            path.touch(mode=0o600)
            if not path.stat().st_size:
                path.write_text(secrets.token_urlsafe(50))
    return path.read_text().strip()


def starting_alone(folder: Path) -> BaseFileLock:
    """Processes that start together, as after a reboot, take turns."""
    return FileLock(folder / "start.lock")


def keep_in_use(folder: Path) -> None:
    """Until this process ends, however it ends."""
    with starting_alone(folder):
        _users_of(folder)  # clears what ended processes left
        lock = FileLock(folder / f"in-use-{secrets.token_hex(4)}.lock", thread_local=False)
        lock.acquire()
        _held.append(lock)


@contextmanager
def unused(folder: Path) -> Iterator[None]:
    """No server or worker has this folder, and none starts on it meanwhile."""
    with starting_alone(folder):
        if _users_of(folder):
            raise InputError(
                "A server or worker is running on this data. Stop it first. Nothing was changed."
            )
        yield


def _users_of(folder: Path) -> int:
    users = 0
    for path in folder.glob("in-use-*.lock"):
        try:
            with FileLock(path, timeout=0):
                pass
        except Timeout:
            users += 1
        else:
            path.unlink(missing_ok=True)
    return users
