"""The sheets of an xlsx, xls or ods file.

The reader fills a grid out to the farthest cell, so a small file can ask for all the memory there is.
It therefore runs in a process of its own, which can fail without taking the server along.
"""

import io
import subprocess
import sys
import zipfile

import msgspec

from handicap.messages import say
from handicap.sheets.grid import Page
from handicap.sheets.limits import MEGABYTE, MOST_UNPACKED_BYTES, too_many_columns, too_many_rows
from handicap.sheets.problems import Problem, SheetError

ZIP_MARK, XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
PATIENCE_S = 60


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP_MARK, XLS_MARK))


def read_workbook(content: bytes) -> list[Page]:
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
        command = [sys.executable, "-P", "-m", "handicap.sheets.workbook.cells"]
        done = subprocess.run(command, input=content, capture_output=True, timeout=PATIENCE_S, check=True)
    except (zipfile.BadZipFile, NotImplementedError, UnicodeError, subprocess.SubprocessError):
        raise damaged from None
    answer: list[Page] | str = msgspec.json.decode(done.stdout, type=list[Page] | str)
    if isinstance(answer, str):
        raise too_many_rows() if answer == "rows" else too_many_columns()
    return answer


def _check_unpacked_size(content: bytes) -> None:
    if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MOST_UNPACKED_BYTES:
        most = MOST_UNPACKED_BYTES // MEGABYTE
        raise SheetError(Problem(say("Unpacked, this workbook is larger than %(most)s MB.", most=most)))
