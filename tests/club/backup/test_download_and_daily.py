import io
import zipfile

from handicap.club.backup import automatic
from tests.reading import page_text


def test_an_administrator_downloads_a_backup_without_anyones_login(transactional_db, staff):
    archive = zipfile.ZipFile(io.BytesIO(b"".join(staff.post("/club/backup/").streaming_content)))
    database = archive.read("voorgift.sqlite3")
    assert b"Test club" in database and staff.session.session_key.encode() not in database
    assert "Backup downloaded: Test club" in page_text(staff.get("/club/audit/"))


def test_thirty_daily_backups_are_kept(transactional_db, admin, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    for name in (
        *(f"2020-01-{day:02}-daily.zip" for day in range(1, 32)),
        "2019-01-01-000000-before-upgrade.zip",
    ):
        (automatic.backup_folder() / name).touch()
    automatic.back_up_today()
    assert automatic.automatic_backups()[-2:] == [
        "2020-01-03-daily.zip",
        "2019-01-01-000000-before-upgrade.zip",
    ]
