import re
import subprocess
import sys

import pytest
import schemathesis
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import content_type_conformance, status_code_conformance

from handicap.club.jobs.running import run_job
from handicap.club.models import AuditEntry
from handicap.club.tokens.operations import make_token
from handicap.site.api import RESOURCES
from handicap.site.wsgi import application
from measurement.models import HullData
from measurement.speed.operations import save_hull_data, start_speed_check
from races.models import EntryRequest, Event, Finish
from races.studies.operations import start_study
from tests import ROOT
from tests.api_caller import API, Caller
from tests.builders import LAST_DAY, Regatta, at, declare, today
from tests.built_once import built_once
from tests.own_rules import adopt
from tests.seasons import championship
from tests.serving import clean_environment

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance]
RESEARCH = {"hull-data", "speed-checks", "studies"}


@pytest.fixture
def call(client, admin):
    return Caller(client, admin)


@built_once
def regatta(admin):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784"})
    declare(admin, regatta.entry("A").boat, "0.95")
    regatta.sail({"A": "15:00:00"})
    return regatta


def test_the_regatta_in_the_manual_runs_as_printed(live_server, admin):
    manual = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    program, printed = re.findall(r"```\w+\n(.*?)```", manual, re.DOTALL)
    environment = clean_environment() | {
        "SITE": live_server.url,
        "TOKEN": make_token(admin, "manual"),
        "no_proxy": "*",
    }
    done = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (printed, "")
    assert AuditEntry.objects.filter(model="races.finish", actor=admin).count() == 2


@pytest.mark.parametrize(
    ("role", "unreadable", "writable"),
    [
        (None, {"measurements", "finishes", "entry-requests", "jobs", *RESEARCH}, set()),
        (
            "measurer",
            {"finishes", "entry-requests"},
            {"boats", "measurements", "declared-ratings", "certificates", "rule-versions", *RESEARCH},
        ),
        (
            "committee",
            {"measurements", *RESEARCH},
            {
                "boats",
                "declared-ratings",
                "events",
                "fleets",
                "entries",
                "entry-requests",
                "races",
                "finishes",
                "championships",
            },
        ),
        ("admin", set(), set(RESOURCES) - {"jobs", "own-rules"}),
    ],
)
def test_each_role_reads_and_writes_what_it_may_on_the_pages(
    regatta, client, request, role, unreadable, writable
):
    call = Caller(client, role and request.getfixturevalue(role))
    refused = 403 if role else 401
    assert {name for name in RESOURCES if call("get", f"{name}/").status_code == refused} == unreadable
    for method, ending in (("post", ""), ("patch", "999999/"), ("delete", "999999/")):
        for_anyone = {"entry-requests"} if method == "post" else set()
        assert {
            name for name in RESOURCES if call(method, f"{name}/{ending}", {}).status_code != refused
        } == writable | for_anyone


def test_contact_details_drafts_and_hidden_events_need_a_token(regatta, call, client):
    call("patch", f"boats/{regatta.entry('A').boat_id}/", {"owner_email": "secret@example.org"})
    parameters = call("get", "rule-versions/").json()["results"][0]["parameters"]
    call("post", "rule-versions/", {"name": "secret", "effective_from": LAST_DAY, "parameters": parameters})
    Event.objects.update(is_public=False, name="secret")
    anyone = Caller(client)
    assert {name for name in RESOURCES if b"secret" in call("get", f"{name}/").content} == {
        "boats",
        "rule-versions",
        "events",
    }
    assert {name for name in RESOURCES if b"secret" in anyone("get", f"{name}/").content} == set()
    assert [anyone("get", f"{name}/").json()["count"] for name in ("fleets", "entries", "races")] == [0, 0, 0]
    assert anyone("get", f"events/{regatta.event.pk}/results/").status_code == 404


def test_lists_are_filtered_and_paged(regatta, call):
    first = call("get", "boats/?page_size=1").json()
    assert [call.client.get(first["next"]).json()["results"][0]["sail_number"], first["count"]] == ["B", 2]
    assert call("get", f"entries/?fleet={10**30}").status_code == 400
    assert call("get", "boats/?search=boat+b").json()["count"] == 1
    assert (
        call("get", f"entries/?boat={regatta.entry('B').boat_id}").json()["results"][0]["sail_number"] == "B"
    )
    assert [
        call("get", f"certificates/?valid_on={day}").json()["count"] for day in ("2024-12-31", "2025-01-01")
    ] == [0, 2]


def test_posting_a_finish_is_idempotent_and_never_overwrites_unseen(regatta, call):
    finish = {
        "race": regatta.event.races.get().pk,
        "entry": regatta.entry("B").pk,
        "finished_at": "2025-06-14T15:15:00",
    }
    retry = {"Idempotency-Key": "one"}
    assert [call("post", "finishes/", finish, **headers).status_code for headers in (retry, retry, {})] == [
        201,
        200,
        200,
    ]
    corrected = finish | {"finished_at": "2025-06-14T13:16:00Z"}
    conflict = call("post", "finishes/", corrected)
    assert (conflict.status_code, conflict.json()["finish"]["finished_at"]) == (
        409,
        "2025-06-14T15:15:00+02:00",
    )
    assert (
        call("post", "finishes/", corrected | {"revision": conflict.json()["finish"]["revision"]}).status_code
        == 200
    )
    assert [call("post", "finishes/", finish, **headers).status_code for headers in (retry, {})] == [200, 409]
    assert Finish.objects.get(entry=finish["entry"]).finished_at == at("15:16:00")


def test_a_refusal_names_its_field_and_saves_nothing(regatta, call):
    race, entry, rows = regatta.event.races.get(), regatta.entry("A"), AuditEntry.objects.count()
    for method, path, body, field in (
        ("post", "boats/", {"sail_number": "X", "name": "X", "type": "raft"}, "type"),
        (
            "patch",
            f"races/{race.pk}/",
            {"wind_force": 3, "water": "tidal", "current_speed": "3"},
            "current_speed",
        ),
        ("patch", f"entries/{entry.pk}/", {"boat": regatta.entry("B").boat_id}, "boat"),
        (
            "post",
            "entries/",
            {"event": entry.event_id, "boat": entry.boat_id, "fleet": entry.fleet_id},
            "boat",
        ),
        (
            "patch",
            f"events/{race.event_id}/",
            {"name": "New", "scoring": {"win_points": "NaN"}},
            "win_points",
        ),
        ("patch", f"events/{race.event_id}/", {"scoring": {"discards": 1}}, "scoring"),
        ("delete", f"races/{race.pk}/", None, "non_field_errors"),
    ):
        response = call(method, path, body)
        assert (response.status_code, list(response.json())) == (400, [field])
    assert AuditEntry.objects.count() == rows


def test_a_race_is_closed_and_read_and_a_certificate_withdrawn(regatta, call):
    race = regatta.event.races.get()
    assert call("post", f"races/{race.pk}/close/").json()["is_closed"]
    results = call("get", f"races/{race.pk}/results/").json()
    assert results["version"] is None
    assert [
        (b["results"][0]["corrected_s"], b["results"][0]["status"]) for b in results["fleets"][0]["boats"]
    ] == [("3614", None), (None, "DNC")]
    certificate = call("get", "certificates/").json()["results"][0]["id"]
    assert (
        call("post", f"certificates/{certificate}/withdraw/", {"from_day": today(), "reason": "Sold"}).json()[
            "status"
        ]
        == "withdrawn"
    )


def test_the_calculator_needs_no_token(admin, client):
    query = "tcf/?type=schouw&length_m=4.70&beam_m=2.30&sail_area_m2=21"
    assert client.get(API + query).json()["tcf"] == "0.886"
    answer = client.get(API + query + "&cabin=false&current_kn=1.25").json()
    assert (answer["tcf"], answer["tcf_in_current"], answer["terms"]["type"]) == ("0.891", "0.913", "0.04000")
    assert "centimetres" in client.get(API + query.replace("4.70", "470")).json()["length_m"][0]


def test_the_schema_is_valid_and_describes_every_view(db, tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=str(tmp_path / "schema.yaml"))
    assert all(
        f"/api/v1/{name}/:" in (tmp_path / "schema.yaml").read_text(encoding="utf-8") for name in RESOURCES
    )


@pytest.fixture
def one_connection():
    """As Django's test client does, so that requests stay inside the test's transaction."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_generated_requests_crash_nothing(regatta, call, one_connection):
    championship(regatta.actor, regatta)
    schema = schemathesis.openapi.from_wsgi(API + "schema/", application)
    operations = [result.ok() for result in schema.get_all_operations()]
    entry, statuses = regatta.entry("B"), set()
    adopt(regatta.actor)
    Event.objects.update(takes_entries=True)
    EntryRequest.objects.create(event=entry.event, fleet=entry.fleet, sail_number="C", name="C", token="t")
    save_hull_data(regatta.actor, HullData(boat=entry.boat))
    run_job(start_speed_check(regatta.actor).pk)
    run_job(start_study(regatta.actor, None).pk)
    keys = {"boat": entry.boat_id, "event": entry.event_id, "fleet": entry.fleet_id, "entry": entry.pk}
    keys |= {"race": regatta.event.races.get().pk, "measurement": entry.boat.measurements.get().pk}
    for operation in operations:
        listed = schema[operation.path.partition("{")[0]]["GET"].Case().call(headers=call.headers).json()
        cases = operation.as_strategy() | operation.as_strategy(generation_mode=GenerationMode.NEGATIVE)

        @given(cases)
        @settings(max_examples=12, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
        def check(case):
            # Real keys, so that requests get past the look-up to the operations.
            if "id" in (case.path_parameters or {}):
                case.path_parameters["id"] = listed["results"][0]["id"]  # noqa: B023 - called within this turn
            if isinstance(case.body, dict):
                case.body |= {name: key for name, key in keys.items() if name in case.body}
            with transaction.atomic():
                statuses.add(case.call_and_validate(headers=call.headers, checks=CHECKS).status_code)
                transaction.set_rollback(True)

        check()
    assert len(operations) > 45
    assert {200, 201, 204, 400} <= statuses


@pytest.mark.parametrize(
    ("written", "answer"),
    [
        ("2025-10-26T02:30:00", "came twice on that day"),
        ("2025-03-30T02:30:00", "did not exist on that day"),
        ("2025-06-14", "Give a date and a time"),
        ("20250614", "Give a date and a time"),
        ("2025-06-14+02:00", "Give a date and a time"),
        ("2025-10-26T02:30:00+01:00", "2025-10-26T02:30:00+01:00"),
        ("2025-10-26T00:30:00Z", "2025-10-26T02:30:00+02:00"),
        ("2025-06-14 14:00", "2025-06-14T14:00:00+02:00"),
    ],
)
def test_a_time_is_read_as_on_the_pages(regatta, call, written, answer):
    race = regatta.race()
    started = call("patch", f"races/{race.pk}/", {"starts": [{"fleet": regatta.fleet.pk, "at": written}]})
    assert answer in started.content.decode()
    assert started.status_code == (200 if answer[0].isdigit() else 400)
    if not answer[0].isdigit():
        finish = {"race": race.pk, "entry": regatta.entry("B").pk, "finished_at": written}
        assert answer in call("post", "finishes/", finish).json()["finished_at"][0]


def test_the_reference_lists_the_errors(admin, client):
    paths = client.get(API + "schema/", {"format": "json"}).json()["paths"]
    assert set(paths[API + "finishes/"]["post"]["responses"]) == {
        "200",
        "201",
        "400",
        "401",
        "403",
        "409",
        "415",
        "503",
    }
    assert set(paths[API + "events/{id}/"]["get"]["responses"]) == {"200", "401", "404", "503"}
