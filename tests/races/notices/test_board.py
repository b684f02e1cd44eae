"""Posting, changing, withdrawing and removing, through the pages."""

from datetime import UTC, datetime

import pytest
from django.core import serializers
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from handicap.club.models import AuditEntry, SentForm
from races.models import Event
from races.models.notices import Notice, NoticeFile, NoticeVersion
from tests.builders import Regatta, at
from tests.forms import submit, values_on
from tests.races.notices.pdfs import pdf, upload
from tests.reading import page_text

pytestmark = pytest.mark.usefixtures("quick_check")


@pytest.fixture
def event(regatta):
    return f"/events/{regatta.event.pk}/"


@pytest.fixture
def post(staff, event):
    """Gives the address of the notice."""

    def post_it(title="", **fields):
        assert submit(staff, f"{event}notices/new/", title=title, **fields).redirect_chain
        return Notice.objects.last().get_absolute_url()

    return post_it


@pytest.fixture
def set_clock(monkeypatch):
    return lambda moment: monkeypatch.setattr(timezone, "now", lambda: moment)


def test_an_empty_board_is_there_but_takes_no_room_elsewhere(client, event):
    board = client.get(f"{event}notices/")
    assert "No notices yet" in page_text(board) and b"data-live" in board.content
    assert "otice board" not in page_text(client.get(event))
    assert b"pinned-notice" not in client.get(f"{event}screen/").content


def test_a_notice_gets_the_servers_time_on_the_clubs_clock(client, event, post, set_clock):
    set_clock(datetime(2025, 6, 14, 6, 59, 59, tzinfo=UTC))
    post("Start at 11:00", text="Too little wind.", posted_at="2025-06-13 20:00", number="7")
    said = "Notice 1: Start at 11:00 Posted on 14 June 2025, 08:59 Too little wind."
    assert said in page_text(client.get(f"{event}notices/"))


def test_numbers_count_by_event_and_are_never_given_again(admin, staff, post):
    post(kind="instructions", text="The rules")
    submit(staff, post("One") + "withdraw/")
    submit(staff, post("Two") + "remove/", texts=NoticeVersion.objects.first().pk)
    post("Three")
    submit(staff, f"/events/{Regatta.of(admin, {}).event.pk}/notices/new/", title="Elsewhere")
    assert list(Notice.objects.values_list("number", flat=True)) == [None, 1, 2, 3, 1]


def test_a_change_has_its_own_time_and_the_earlier_version_stays(client, staff, event, post, set_clock):
    set_clock(at("08:00"))
    notice = post("Course", text="Mark 3 to port")
    set_clock(at("09:30"))
    submit(staff, f"{notice}edit/", text="Mark 3 to starboard")
    board, page = (page_text(client.get(path)) for path in (f"{event}notices/", notice))
    assert "Changed on 14 June 2025, 09:30 (version 2) Mark 3 to starboard Earlier versions" in board
    assert "to port" not in board
    assert (
        "Version 1 Replaced Posted on 14 June 2025, 08:00 "
        "Replaced on 14 June 2025, 09:30. This no longer applies. Course Mark 3 to port"
    ) in page


def test_saving_without_a_change_leaves_the_time_alone(staff, post):
    notice = post("Course", text="Two\r\nlines", pdf=upload(pdf()))
    for again in ({}, {"pdf": upload(pdf())}):
        assert "no new version" in page_text(submit(staff, f"{notice}edit/", **again))
    assert NoticeVersion.objects.count() == 1


def test_the_link_to_a_pdf_gives_what_is_in_force(client, staff, post):
    notice = post(kind="instructions", pdf=upload(pdf("First"), '"><b>\\ß.html'))
    submit(staff, f"{notice}edit/", title="For all classes")
    assert client.get(f"{notice}latest.pdf").content == pdf("First")
    submit(staff, f"{notice}edit/", pdf=upload(pdf("Second")))
    latest, first = client.get(f"{notice}latest.pdf"), client.get(f"{notice}v1.pdf")
    assert (latest.content, first.content, NoticeFile.objects.count()) == (pdf("Second"), pdf("First"), 2)
    assert latest["Content-Disposition"] == 'inline; filename="test-series-sailing-instructions-v3.pdf"'
    assert 'filename="replaced-test-series' in first["Content-Disposition"]
    headers = ("Content-Type", "X-Content-Type-Options", "Cache-Control")
    assert [latest[name] for name in headers] == ["application/pdf", "nosniff", "private, no-cache"]
    assert client.get(f"{notice}v4.pdf").status_code == 404

    submit(staff, f"{notice}edit/", text="See the clubhouse door", drops_pdf="on")
    assert client.get(f"{notice}latest.pdf")["Location"] == notice


def test_pages_never_load_a_pdf_and_ask_no_more_for_more_notices(client, staff, event, post):
    notice = post("One", pdf=upload(pdf()))
    etag = client.get(f"{notice}latest.pdf")["ETag"]

    def queries():
        with CaptureQueriesContext(connection) as asked:
            for path in (event, f"{event}screen/", f"{event}notices/", notice):
                assert not client.get(path).cookies
            assert client.get(f"{notice}latest.pdf", headers={"If-None-Match": etag}).status_code == 304
        return [query["sql"] for query in asked]

    few = queries()
    for number in range(3):
        submit(staff, post(f"More {number}", pdf=upload(pdf())) + "edit/", text="Changed")
    many = queries()
    assert len(few) == len(many) and not any('"content"' in sql for sql in many)


def test_the_screen_and_the_event_show_the_newest_that_is_in_force(client, staff, event, post, set_clock):
    def shown():
        return [page_text(client.get(path)) for path in (event, f"{event}screen/")]

    set_clock(at("08:00"))
    first, second = post("Lunch"), post("Postponed")
    assert all("Notice 2: Postponed" in text and "Lunch" not in text for text in shown())
    set_clock(at("09:00"))
    submit(staff, f"{second}withdraw/")
    for text in shown():
        assert "Notice 1: Lunch" in text and "Postponed" not in text
        assert "Notice 2: withdrawn on 14 June 2025, 09:00." in text
    set_clock(at("10:00"))
    post("Prizes")
    submit(staff, f"{first}edit/", title="Dinner")
    assert all("Notice 1: Dinner" in text and "withdrawn" not in text for text in shown())


def test_a_withdrawn_notice_stays_readable_and_cannot_change(client, staff, event, post):
    notice = post("Postponed", text="Until noon", pdf=upload(pdf()))
    opened = staff.get(f"{notice}edit/")
    submit(staff, f"{notice}withdraw/")
    assert "Withdrawn on" in (board := page_text(client.get(f"{event}notices/"))) and "noon" not in board
    assert "This no longer applies. PDF (1 page, 2 kB) Until noon" in page_text(client.get(notice))
    assert client.get(f"{notice}latest.pdf")["Location"] == notice
    assert 'filename="withdrawn-' in client.get(f"{notice}v1.pdf")["Content-Disposition"]
    refused = submit(staff, opened, text="Until one")
    assert "is withdrawn, so it cannot change" in page_text(refused)
    assert values_on(refused)["text"] == ["Until one"]


def test_a_notice_that_changed_meanwhile_is_not_withdrawn_unread(staff, post):
    notice = post("Wrong")
    opened = staff.get(f"{notice}withdraw/")
    submit(staff, f"{notice}edit/", title="Right")
    assert "Not withdrawn" in page_text(submit(staff, opened))
    assert Notice.objects.get().withdrawn_at is None


def test_one_set_of_instructions_is_in_force(staff, event, post):
    opened = staff.get(f"{event}notices/new/")
    notice = post(kind="instructions", text="Theirs")
    assert "Sailing instructions" not in page_text(staff.get(f"{event}notices/new/"))
    refused = submit(staff, opened, kind="instructions", text="Mine")
    assert "has this document already" in page_text(refused) and values_on(refused)["text"] == ["Mine"]
    submit(staff, f"{notice}withdraw/")
    assert "On the board: Sailing instructions" in page_text(submit(staff, refused))


def test_a_double_tap_a_second_tab_and_back_post_once(staff, event, set_clock):
    def press(page=f"{event}notices/new/", **more):
        return page_text(submit(staff, page, title="Postponed", pdf=upload(pdf()), **more))

    set_clock(at("10:00"))
    opened = staff.get(f"{event}notices/new/")
    press(opened)
    assert "nothing was done twice" in press(opened)
    assert "not posted twice" in press()
    set_clock(at("12:00"))
    assert "not posted twice" in press(came_back="")
    assert Notice.objects.count() == 1
    assert "On the board: Notice 2" in press()


def test_two_people_who_change_one_notice_lose_nothing(client, staff, post):
    notice = post("Course", text="North", pdf=upload(pdf("First")))
    for_title, for_text, for_pdf = (staff.get(f"{notice}edit/") for _ in range(3))
    submit(staff, f"{notice}edit/", text="South", pdf=upload(pdf("Theirs")))
    submit(staff, for_title, title="Long course")
    assert NoticeVersion.objects.values_list("title", "text").first() == ("Long course", "South")
    assert 'changed to "South". You have "East"' in page_text(submit(staff, for_text, text="East"))
    asked = submit(staff, for_pdf, pdf=upload(pdf("Mine")))
    assert "someone else posted another PDF" in page_text(asked)
    assert client.get(f"{notice}latest.pdf").content == pdf("Theirs")
    submit(staff, asked, pdf=upload(pdf("Mine")))
    assert client.get(f"{notice}latest.pdf").content == pdf("Mine")


@pytest.mark.parametrize(
    ("typed", "content", "errors"),
    [
        ({"title": "Course"}, b"Not a PDF", {"pdf": "This is not a PDF"}),
        ({"title": ""}, pdf(), {"title": "Give the notice a title", "pdf": "Choose the PDF again"}),
        ({"title": "x" * 121}, None, {"title": "at most 120"}),
        ({"kind": "notice_of_race", "text": ""}, None, {"text": "Type the text, or choose a PDF"}),
    ],
    ids=["no PDF", "no title", "a long title", "no content"],
)
def test_a_refusal_stands_beside_its_field_and_keeps_what_was_typed(staff, event, typed, content, errors):
    typed = {"text": "Much typing"} | typed
    refused = submit(staff, f"{event}notices/new/", **typed, pdf=content and upload(content))
    said = refused.context["form"].errors
    assert said.keys() == errors.keys() and all(words in said[name][0] for name, words in errors.items())
    assert {name: values_on(refused)[name][0] for name in typed} == typed
    assert not (Notice.objects.exists() or NoticeFile.objects.exists())


def test_what_was_posted_by_mistake_is_really_removed_and_leaves_a_trace(client, staff, event, post):
    notice = post("A secret list", text="A secret number", pdf=upload(pdf("Wrong")))
    submit(staff, f"{notice}edit/", title="Course", text="North")
    submit(staff, f"{notice}edit/", pdf=upload(pdf("Right")))
    first = NoticeVersion.objects.get(number=1)
    assert "Version 1 and 2: 1 page" in page_text(staff.get(f"{notice}remove/"))
    assert "Tick what must go" in page_text(submit(staff, f"{notice}remove/"))
    submit(staff, f"{notice}remove/", texts=first.pk, pdfs=first.file_id)

    page = page_text(client.get(notice))
    assert (page.count("The PDF was removed on"), page.count("title and text were removed on")) == (2, 1)
    assert [client.get(f"{notice}v{n}.pdf").status_code for n in (1, 2, 3)] == [302, 302, 200]
    assert bytes(NoticeFile.objects.get(pk=first.file_id).content) == b""
    stored = [row for model in (NoticeVersion, AuditEntry, SentForm) for row in model.objects.all()]
    assert "secret" not in serializers.serialize("json", stored)
    assert "Notice 1: Course" in page_text(client.get(f"{event}screen/"))
    assert "Removed on" in page_text(staff.get("/club/audit/"))


def test_a_notice_of_which_nothing_is_left_is_withdrawn(client, staff, event, post):
    submit(staff, post("A secret") + "remove/", texts=NoticeVersion.objects.get().pk)
    board = page_text(client.get(f"{event}notices/"))
    assert "Notice 1 Posted" in board and "Withdrawn on" in board and "were removed on" in board


def test_text_stays_text_and_an_address_becomes_a_link(client, staff, event, post):
    notice = post("<i>&", text="<i>& javascript:alert(1) https://example.org/chart")
    long = post("<i>&", text="<i>& " * 400)
    for path in (event, f"{event}screen/", f"{event}notices/", notice, long, f"{notice}remove/"):
        page = staff.get(path)
        assert b"<i>" not in page.content and "<i>&" in page_text(page), path
    markup = client.get(notice).content.decode()
    assert 'href="https://example.org/chart"' in markup and 'href="javascript' not in markup


def test_only_the_committee_writes_and_a_hidden_event_has_no_board(client, event, post, measurer, committee):
    notice = post("Course", pdf=upload(pdf()))
    reading = [f"{event}notices/", f"{event}poster.pdf", notice, f"{notice}latest.pdf", f"{notice}v1.pdf"]
    writing = [f"{event}notices/new/", *(f"{notice}{verb}/" for verb in ("edit", "withdraw", "remove"))]

    def statuses(paths, send=client.get):
        return {send(path).status_code for path in paths}

    assert (statuses(reading), statuses(writing), statuses(writing, client.post)) == ({200}, {302}, {302})
    Event.objects.update(is_public=False)
    assert statuses(reading) == {404}
    client.force_login(measurer)
    assert (statuses(reading), statuses(writing), statuses(writing, client.post)) == ({404}, {403}, {403})
    client.force_login(committee)
    assert statuses(reading + writing) == {200}
