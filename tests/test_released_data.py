"""What a release stored opens in this one.

`released` has a backup of each. That of 0.1.0 is the made-up demo, with two studies and a Sailwave import;
later ones hold `released/club`. Beside it are the downloads that the release itself made of that backup, and
every figure in the certificates that it printed.

No server starts here, so no chore erases what sailors typed, however old a backup is.
"""

import json
import shutil
import zipfile
from functools import cache

import pytest
from django.conf import settings
from django.db.migrations.loader import MigrationLoader
from django.db.models import JSONField
from django.utils.module_loading import import_string

from handicap.club.backup.databases import PASSING_TABLES
from handicap.club.jobs.queue import celery
from tests.club_on_disk import rows, sql
from tests.released import BACKUPS, RELEASED, beside
from tests.released.opening import DOWNLOAD, certificate_figures, restore, run

of_each_release = pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
since_0_2 = pytest.mark.parametrize("backup", BACKUPS[1:], ids=lambda path: path.stem)

VISIT = """
kinds = Publication, Race, Study, Certificate
paths = [each.get_absolute_url() for kind in kinds for each in kind.objects.all()]
paths += [f"/boats/{check.pk}/speed/" for check in SpeedCheck.objects.all()[:3]]
paths += [f"/events/{event.pk}/sailwave/" for event in Event.objects.exclude(source_digest="")]
paths += [f"{study.get_absolute_url()}report.pdf" for study in Study.objects.all()]
print({client.get(path).status_code for path in (*paths, "/boats/speed/", "/club/audit/")})
print(*(Certificate.objects.filter(sail_number=f"S {number}").last().tcf for number in range(1, 7)))
import sys, handicap.site.startup, handicap.site.server.application
print("With" if "numpy" in sys.modules else "Without", "numpy")
"""
CHECK_AGAIN = """
from handicap.club.jobs.progress import unwatched
from measurement.speed.api import SpeedCheckSerializer
from measurement.speed.tasks import check_speeds
def shown():
    found = SpeedCheckSerializer(SpeedCheck.objects.get(boat__sail_number="S 4")).data
    has_figures = bool(found["vpp_tcf"] and found["speed_kn"])
    return found["is_current"], found["judged"]["circular"]["verdict"], has_figures
print(shown())
check_speeds(User.objects.first(), unwatched)
print(shown())
"""
# Scoring the stored races afresh gives what was published, so the next review lists no correction.
REVIEW = """
from races.publishing.outcome import outcome_of
outcomes = [outcome_of(event) for event in Event.objects.exclude(publications=None)]
print([(outcome.has_changes, outcome.moved_averages) for outcome in outcomes])
"""
REVIEW_CHAMPIONSHIPS = """
from races.championships import outcome, season
print([each for each in Championship.objects.all() if outcome.outcome_of(season.Season(each)).has_changes])
"""
FOLLOW_LINKS = """
from hashlib import sha256
sailor = Client(headers={"Host": "localhost"})
def opens(path, text=""):
    page = sailor.get(path)
    return page.status_code == 200 and text in page.content.decode()
def is_whole(version):
    content = sailor.get(f"/notices/{version.notice_id}/v{version.number}.pdf").content
    return content.startswith(b"%PDF") and sha256(content).hexdigest() == version.file.digest
kinds = Championship, ChampionshipPublication, Trophy, Notice, Case, RuleVersion
staff_pages = [each.get_absolute_url() for kind in kinds for each in kind.objects.all()]
staff_pages += [f"{prize.contest.get_absolute_url()}prizes/" for prize in Prize.objects.all()]
staff_pages += [name.boat.get_absolute_url() for name in FormerName.objects.all()]
staff_pages += [f"/boats/{hull.boat_id}/speed/" for hull in HullData.objects.exclude(towing_test=None)]
print(json.dumps({
    "requests": [opens(each.get_absolute_url(), each.helm) for each in EntryRequest.objects.all()],
    "cases": [opens(each.private_path, each.statement) for each in Case.objects.all()],
    "readers": [opens(each.get_absolute_url()) for each in Reader.objects.all()],
    "subscriptions": [opens(each.get_absolute_url()) for each in Subscription.objects.all()],
    "PDFs": [is_whole(version) for version in NoticeVersion.objects.all() if version.pdf],
    "staff pages": [client.get(path).status_code == 200 for path in staff_pages],
}))
"""
TAKE_BACK = """
from handicap.club.imports.taking_back import Undoing
from tests.forms import confirm
for record in Import.objects.filter(taken_back_at=None):
    assert Undoing.of(record.actor, record).changed_since() == []
    confirm(client, client.get(f"/imports/{record.pk}/take-back/"))
print(Import.objects.filter(taken_back_at=None).count(), Event.objects.exclude(source_digest="").count())
print(list(Boat.objects.filter(sail_number__startswith="I ").values_list("sail_number", "owner")))
finishes = Finish.objects.filter(race__event__name="Van papier")
print(*(each.finished_at - each.race.starts.get().at for each in finishes))
"""


@pytest.fixture(scope="module")
def restored_once(tmp_path_factory):
    return cache(lambda backup: restore(backup, tmp_path_factory.mktemp("restored")))


@pytest.fixture
def now(backup, restored_once, tmp_path):
    """The test's own data folder, with the backup restored in it."""
    return shutil.copytree(restored_once(backup), tmp_path / "now")


def unpacked(backup, folder):
    zipfile.ZipFile(backup).extract("voorgift.sqlite3", folder)
    return folder


def columns(data, table):
    return [name for _, name, *_ in sql(data, f"PRAGMA table_info({table})")]


def stored_beside(backup, part):
    return json.loads(beside(backup, part).read_text(encoding="utf-8"))


@of_each_release
def test_a_backup_of_an_earlier_release_opens_whole(backup, now, tmp_path):
    before, after = rows(unpacked(backup, tmp_path / "then")), rows(now)
    assert {table: len(after[table]) for table in before} == {table: len(before[table]) for table in before}
    # The standard ships of Vreedenburgh's table 1. Stored speed checks and studies are shown without numpy.
    assert run(now, VISIT) == "{200}\n0.784 0.846 0.921 1.004 1.079 1.131\nWithout numpy\n"


@since_0_2
def test_restoring_keeps_every_value(backup, now, tmp_path):
    then = unpacked(backup, tmp_path / "then")
    for table in rows(then):
        listed = ", ".join(f"[{name}]" for name in columns(then, table))
        every_value = f"SELECT {listed} FROM {table} ORDER BY {listed}"
        assert sql(now, every_value) == sql(then, every_value), table


@of_each_release
def test_every_figure_of_an_earlier_release_is_unchanged(backup, now):
    then = stored_beside(backup, "downloads")
    said = run(now, DOWNLOAD + REVIEW + REVIEW_CHAMPIONSHIPS, PATHS=" ".join(then))
    downloads, pending, changed_championships = said.splitlines()
    assert json.loads(downloads) == then
    published = sql(now, "SELECT DISTINCT event_id FROM races_publication")
    assert published and pending == str([(False, [])] * len(published))
    assert changed_championships == "[]"


@of_each_release
def test_certificates_of_an_earlier_release_print_the_same_figures(backup, now):
    then = stored_beside(backup, "certificates")
    assert then and certificate_figures(now, then) == then


@since_0_2
def test_private_links_notices_and_championships_still_open(backup, now):
    opened = json.loads(run(now, FOLLOW_LINKS))
    assert {kind: set(each) for kind, each in opened.items()} == {kind: {True} for kind in opened}


@since_0_2
def test_imports_of_an_earlier_release_can_be_taken_back(backup, now):
    """`released/club/imports.py` has what was there before them: two boats, and a finish after an hour."""
    assert run(now, TAKE_BACK).splitlines() == [
        "0 0",
        "[('I 1', 'Verzonnen verkoper'), ('I 2', 'Verzonnen verkoper')]",
        "1:00:00",
    ]


def models_in(data):
    """As they were then, by the migrations that the database itself names."""
    applied = sql(data, "SELECT app, name FROM django_migrations")
    ours = [key for key in applied if key[0] in settings.OUR_APPS]
    then = MigrationLoader(None, replace_migrations=False).project_state(ours).apps
    return [
        model
        for model in then.get_models(include_auto_created=True)
        if model._meta.app_label in settings.OUR_APPS and model._meta.db_table not in PASSING_TABLES
    ]


def has_only_defaults(data, field):
    values = [value for (value,) in sql(data, f"SELECT [{field.column}] FROM {field.model._meta.db_table}")]
    if isinstance(field, JSONField):
        values = [value and json.loads(value) for value in values]
    return all(value in (None, "", field.get_default()) for value in values)


def test_the_newest_backup_has_something_in_every_table_and_in_every_new_column(tmp_path):
    before, newest = (unpacked(backup, tmp_path / backup.stem) for backup in BACKUPS[-2:])
    tables, stored = {model._meta.db_table: model for model in models_in(newest)}, rows(newest)
    assert {table for table, held in stored.items() if held} == tables.keys()
    unused = {
        f"{table}.{field.column}"
        for table, model in tables.items()
        for field in model._meta.fields
        if field.column not in columns(before, table) and has_only_defaults(newest, field)
    }
    assert unused == set()


@pytest.mark.parametrize("backup", [RELEASED / "0.1.0.zip"], ids=["0.1.0"])
def test_a_check_by_the_first_model_keeps_its_figures_but_gives_no_verdict_until_it_is_done_again(now):
    assert run(now, CHECK_AGAIN) == "(False, 'cannot_tell', True)\n(True, 'agrees', True)\n"


def test_the_names_that_a_release_stored_or_queued_still_lead_to_their_work(settings):
    jobs = "import-preview import sailwave-preview sailwave certify renew speed-check study"
    assert "voorgift.run_job" in celery.tasks
    assert settings.JOBS.keys() >= set(jobs.split())
    assert settings.IMPORTERS.keys() >= {"fleet", "declared", "entries", "finishes"}
    for path in (*settings.JOBS.values(), *settings.IMPORTERS.values(), "handicap.site.wsgi.application"):
        assert callable(import_string(path))
