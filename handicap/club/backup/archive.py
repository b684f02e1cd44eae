"""Writing a backup file, and opening one that is whole."""

import hashlib
import json
import os
import shutil
import sys
import zipfile
import zlib
from contextlib import suppress
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from django.conf import settings
from django.db import connection
from django.utils import timezone

from handicap.club.backup.databases import holds_a_club, snapshot, too_new
from handicap.messages import InputError

FORMAT = 1
MANIFEST, DATABASE = "manifest.json", "voorgift.sqlite3"
MOST_MANIFEST_BYTES = 10_000


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def pack_backup(file: IO[bytes]) -> None:
    if not holds_a_club(connection):
        raise InputError("There is no club here to back up. Check the data folder.")
    with TemporaryDirectory(dir=settings.DATA_DIR) as folder:
        copy = Path(folder, DATABASE)
        snapshot(connection, copy)
        manifest = {
            "format": FORMAT,
            "voorgift": version("voorgift"),
            "made_at": timezone.now().isoformat(),
            "sha256": _digest(copy),
        }
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(MANIFEST, json.dumps(manifest, indent=2))
            archive.write(copy, DATABASE)


def write_backup(path: Path) -> None:
    """The file gets its name only once it is whole, and only its owner can read it."""
    if path.exists():
        raise InputError("%(path)s exists already. Choose another name.", path=path)
    partial = path.with_name(f"{path.name}.{os.getpid()}.part")
    try:
        partial.touch(mode=0o600)
        with partial.open("wb") as file:
            pack_backup(file)
            file.flush()
            _sync(file.fileno())
        partial.rename(path)
    finally:
        partial.unlink(missing_ok=True)


def _sync(descriptor: int) -> None:
    os.fsync(descriptor)
    if sys.platform == "darwin":  # where fsync stops at the drive's own cache
        fcntl = import_module("fcntl")
        with suppress(OSError):  # a network drive cannot
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)


def unpack_backup(path: Path, copy: Path) -> None:
    damaged = InputError("%(path)s is damaged, or is not a Voorgift backup. Nothing was changed.", path=path)
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                manifest = json.loads(archive.open(MANIFEST).read(MOST_MANIFEST_BYTES))
                is_newer, digest = manifest["format"] > FORMAT, manifest["sha256"]
                if not is_newer:
                    with archive.open(DATABASE) as packed, copy.open("wb") as unpacked:
                        shutil.copyfileobj(packed, unpacked)
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError):
            raise damaged from None
    if is_newer:
        raise too_new()
    if _digest(copy) != digest:
        raise damaged
