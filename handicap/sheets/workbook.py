"""The sheets of an xlsx, xls or ods file.

The reader fills a grid out to the farthest cell, so a small file can ask for all the memory there is.
It therefore runs in a process of its own, which can fail without taking the server along.
"""

import io
import json
import subprocess
import sys
import zipfile

from handicap.messages import say
from handicap.sheets.limits import MEGABYTE, MOST_UNPACKED_BYTES, too_many_columns, too_many_rows
from handicap.sheets.problems import Problem, SheetError

ZIP_MARK, XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
PATIENCE_S = 60

Rows = list[tuple[int, list[str]]]


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP_MARK, XLS_MARK))


def read_workbook(content: bytes) -> dict[str, Rows]:
    """The visible sheets by name, each with the rows that hold something."""
    damaged = SheetError(
        Problem(
            say(
                "This workbook cannot be read. It is damaged, has a password, or has a stray cell "
                "far outside the table. Copy the table to a new sheet, or save it as CSV."
            )
        )
    )
    try:
        if content.startswith(ZIP_MARK):
            _check_unpacked_size(content)
        # -P keeps the working folder, which may hold anything, out of the import path.
        command = [sys.executable, "-P", "-m", "handicap.sheets.workbook_reader"]
        done = subprocess.run(command, input=content, capture_output=True, timeout=PATIENCE_S, check=True)
    except (zipfile.BadZipFile, NotImplementedError, UnicodeError, subprocess.SubprocessError):
        raise damaged from None
    answer = json.loads(done.stdout)
    if "too_many" in answer:
        raise too_many_rows() if answer["too_many"] == "rows" else too_many_columns()
    sheets: dict[str, Rows] = answer["sheets"]
    return sheets


def _check_unpacked_size(content: bytes) -> None:
    if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MOST_UNPACKED_BYTES:
        most = MOST_UNPACKED_BYTES // MEGABYTE
        raise SheetError(Problem(say("Unpacked, this workbook is larger than %(most)s MB.", most=most)))
