"""What becomes of a board when something else changes."""

import pytest

from handicap.club.backup.archive import write_backup
from handicap.club.models import AuditEntry, Import
from measurement.erasing.operations import erase_owner
from races.models import Event
from races.models.hearings import Case
from races.models.notices import Notice, NoticeFile, NoticeVersion
from races.notices.operations import Content, change_notice, post_notice, withdraw_notice
from races.notices.uploads import checked_pdf
from tests.builders import Regatta, at
from tests.club_on_disk import command, sql
from tests.forms import confirm, import_file, submit
from tests.importing import SAILWAVE, finishes_of
from tests.races.notices.pdfs import pdf, upload
from tests.reading import page_text
from tests.sailwave import blw

pytestmark = pytest.mark.usefixtures("quick_check")


def post_with_pdf(actor, event):
    notice = post_notice(actor, event, Content("Course", file=checked_pdf(upload(pdf("First")))))
    change_notice(actor, notice, Content("Course", file=checked_pdf(upload(pdf("Second")))))
    return notice


def counts():
    return [model.objects.count() for model in (Event, Notice, NoticeVersion, NoticeFile)]


def test_a_copy_says_that_it_starts_with_an_empty_board(admin, regatta, staff):
    post_with_pdf(admin, regatta.event)
    assert "The notice board is not copied" in page_text(submit(staff, f"/events/{regatta.event.pk}/copy/"))
    assert (counts(), Notice.objects.get().event) == ([2, 1, 2, 2], regatta.event)


def test_an_event_is_removed_only_once_its_notices_are_withdrawn(admin, regatta, staff):
    notice, path = post_with_pdf(admin, regatta.event), f"/events/{regatta.event.pk}/remove/"
    assert "has notices on its board" in page_text(submit(staff, path))
    assert counts() == [1, 1, 2, 2]
    withdraw_notice(admin, notice)
    submit(staff, path)
    assert counts() == [0, 0, 0, 0]
    assert AuditEntry.objects.filter(verb="removed", label="Test series, Notice 1").exists()


def take_back(staff):
    return page_text(confirm(staff, staff.get(f"/imports/{Import.objects.get().pk}/take-back/")))


def test_a_notice_in_force_holds_the_import_that_made_its_event(admin, staff):
    import_file(staff, SAILWAVE, blw())
    notice = post_with_pdf(admin, Event.objects.get())
    assert "has notices on its board" in take_back(staff)
    assert counts() == [1, 1, 2, 2]
    withdraw_notice(admin, notice)
    assert "is taken back" in take_back(staff)
    assert counts() == [0, 0, 0, 0]


def test_taking_back_an_import_into_an_event_leaves_its_board_alone(admin, regatta, staff):
    import_file(staff, finishes_of(regatta), b"race,sail,elapsed\n1,A,1:00:00\n1,B,1:10:00")
    post_with_pdf(admin, regatta.event)
    assert "is taken back" in take_back(staff)
    assert counts() == [1, 1, 2, 2]


def test_erasing_a_person_reaches_every_version_but_no_namesake_elsewhere(admin, regatta):
    regatta.enter({"VB 12": None}, owner="J. de Vries", owner_phone="0612345678")
    notice = post_notice(admin, regatta.event, Content("For J. de Vries", "Ring 0612345678"))
    change_notice(admin, notice, Content("Found", "An oar of j. de vries"))
    other = Regatta.of(admin, {}).event
    post_notice(admin, other, Content("Not entered", "VB 12 (J. de Vries)"))
    post_notice(admin, other, Content("Jury", "J. de Vries"))
    erase_owner(admin, regatta.entry("VB 12").boat)
    assert list(NoticeVersion.objects.order_by("pk").values_list("title", "text")) == [
        ("For …", "Ring …"),
        ("Found", "An oar of …"),
        ("Not entered", "VB 12 (…)"),
        ("Jury", "J. de Vries"),
    ]


def test_the_event_leads_to_the_board_once_a_hearing_is_on_it(regatta, client):
    Case.objects.create(event=regatta.event, race=regatta.race(), kind="protest", received_at=at("16:00"))
    assert "Notice board" not in page_text(client.get(regatta.event.get_absolute_url()))
    Case.objects.update(number=1)
    assert "Notice board" in page_text(client.get(regatta.event.get_absolute_url()))


def test_a_restored_backup_has_the_pdf_of_every_version(transactional_db, admin, tmp_path):
    post_with_pdf(admin, Regatta.of(admin, {}).event)
    write_backup(tmp_path / "backup.zip")
    assert command("restore", tmp_path / "backup.zip", "--data-dir", tmp_path / "new")[0] == 0
    stored = "SELECT number, content FROM races_noticeversion JOIN races_noticefile f ON f.id = file_id"
    assert sorted(sql(tmp_path / "new", stored)) == [(1, pdf("First")), (2, pdf("Second"))]
