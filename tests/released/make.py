"""`python -m tests.released.make` writes this release's backup, downloads, certificate figures and phone.

First give `tests/released/club` data for whatever is newly stored. It needs Chromium.
"""

import json
import os
import shutil
import sys
import tomllib
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import django

from tests import ROOT
from tests.club_on_disk import sql
from tests.released import RELEASED, beside
from tests.serving import clean_environment

PARTS = ("downloads", "certificates", "phone")
# One of each sort, because printing them all at every test run takes too long.
CERTIFICATES = """
SELECT min(number) FROM measurement_certificate c
JOIN measurement_measurement m ON m.id = c.measurement_id JOIN measurement_boat b ON b.id = c.boat_id
GROUP BY c.own_rule_id, c.sail_plan, c.ended_as, c.own_type, b.type, m.sails ORDER BY 1
"""
SAILED_EVENTS = """
SELECT event_id, count(*) FROM races_finish f JOIN races_race r ON r.id = f.race_id WHERE is_closed GROUP BY 1
"""
RACES_UNDER_WAY = "SELECT DISTINCT race_id FROM races_start WHERE has_results AND NOT is_closed ORDER BY 1"


def main():
    release = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    backup = RELEASED / f"{release}.zip"
    files = [backup, *(beside(backup, part) for part in PARTS)]
    if there := [file.name for file in files if file.exists()]:
        sys.exit(f"{', '.join(there)}: there already. Remove them only if {release} is not released yet.")
    if version("voorgift") != release:
        sys.exit(f"The backup would say that it is of {version('voorgift')}. Install {release} first.")
    with TemporaryDirectory() as name:
        folder = Path(name)
        _set_up_django(folder / "club")
        _make(folder / backup.name, folder)
        for file in files:
            shutil.copyfile(folder / file.name, file)
            print(f"{file.relative_to(ROOT)}: {file.stat().st_size} bytes")


def _set_up_django(data):
    """With a secret key of its own, and without the database, queue or mail server of a real club."""
    for name in os.environ.keys() - clean_environment().keys():
        del os.environ[name]
    os.environ.update(VOORGIFT_DATA_DIR=str(data), DJANGO_SETTINGS_MODULE="handicap.site.settings")
    django.setup()


def _make(backup, folder):
    # These load models, which takes a Django that is set up.
    club, opening, phone = (import_module(f"tests.released.{name}") for name in ("club", "opening", "phone"))
    race_under_way = club.build_club()
    import_module("handicap.club.backup.archive").write_backup(backup)
    data = opening.restore(backup, folder / "data")
    parts = {
        "downloads": json.loads(opening.run(data, opening.DOWNLOAD, PATHS=" ".join(_downloads(data)))),
        "certificates": opening.certificate_figures(data, [number for (number,) in sql(data, CERTIFICATES)]),
        "phone": phone.storage_after_working_offline(folder, race_under_way),
    }
    assert not any("<html" in line for lines in parts["downloads"].values() for line in lines)
    for part, content in parts.items():
        text = json.dumps(content, ensure_ascii=False, indent=1)
        beside(backup, part).write_text(f"{text}\n", encoding="utf-8")


def _downloads(data):
    """The demo's longer series add bulk and nothing new, so only their standings are kept."""
    for pk, finishes in sql(data, SAILED_EVENTS):
        yield f"/events/{pk}/standings.csv"
        if finishes < 60:
            yield f"/events/{pk}/results.csv"
    for (pk,) in sql(data, RACES_UNDER_WAY):
        yield f"/races/{pk}/results.csv"
    for (pk,) in sql(data, "SELECT id FROM races_championship ORDER BY id"):
        yield f"/championships/{pk}/standings.csv"


if __name__ == "__main__":
    main()
