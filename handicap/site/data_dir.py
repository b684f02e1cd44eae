"""Where a club's data lives, outside the program."""

import os
import secrets
from pathlib import Path

from filelock import BaseFileLock, FileLock
from platformdirs import user_data_path

VARIABLE = "VOORGIFT_DATA_DIR"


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
