"""What each release stored. `python -m tests.released.make` adds that of the present one."""

from pathlib import Path

RELEASED = Path(__file__).parent
BACKUPS = sorted(RELEASED.glob("*.zip"), key=lambda path: [int(part) for part in path.stem.split(".")])


def beside(backup, part):
    return backup.with_name(f"{backup.stem}-{part}.json")
