"""The speed check in the pages, the PDF, the API and the fleet file."""

import json
import re
from decimal import Decimal

import pytest

from handicap.cli.main import main
from handicap.club.jobs.running import run_job
from handicap.club.models import AuditEntry
from measurement.models import HullData, SpeedCheck
from tests.api_caller import Caller
from tests.builders import SIZES, boat, certify, measure, today
from tests.forms import checked, import_file, preview, submit
from tests.reading import page_text, pdf_pages

FLEET, IMPORT = "/boats/speed/", "/boats/import/"
FILE = b"""sail_number,type,length_m,beam_m,sail_area_m2,cabin,propeller,draught_m,loa_m,main_m2
A 1,boeier,8.5,3.5,55,yes,none,0.64,,
A 2,tjalk,13.8,3.7,88,yes,3-blade,,,
K 1,keel yacht,,3.5,,,,1.9,11,35
"""


@pytest.fixture
def fleet(admin):
    return {tcf: certify(admin, boat(admin, f"S {number}"), tcf).boat for number, tcf in enumerate(SIZES, 1)}


def test_a_standard_ship_is_plausible_and_gets_an_annex_and_a_polar_file(fleet, staff):
    path = f"/boats/{fleet['1.004'].pk}/speed/"
    text = page_text(checked(staff, path))
    assert "Her TCF is plausible in every wind" in text
    assert "Draught (m) 0.64 estimated" in text and "Beam (m) 3.50 measured" in text
    assert float(re.search(r"gives her (\S+) m/s", text)[1]) == pytest.approx(2.504, rel=0.005)
    first, second = pdf_pages(staff.get(path + "annex.pdf").content)
    assert f"Annex to certificate {fleet['1.004'].certificates.get().number}" in first
    assert "Formula TCF 1.004 1.004 1.004" in first and "not against a measured polar" in first
    header, *rows = (line.split("\t") for line in staff.get(path + "polar.pol").content.decode().splitlines())
    assert header == ["TWA\\TWS", "6", "8", "10", "12", "14", "16", "20"]
    on_a_reach = next(row for row in rows if row[0] == "90")
    assert "90° " + " ".join(on_a_reach[1:]) in second.replace("*", "")


def test_a_boat_that_tows_a_bucket_is_named(fleet, staff):
    page = checked(staff, f"/boats/{fleet['1.004'].pk}/hull/", towed_drag_m2="0,4")
    slower = "The model finds her slower than her TCF in light, medium and strong wind"
    assert slower in page_text(page)
    assert f"Boats that stand out S 4 Boat S 4 {slower}" in page_text(staff.get(FLEET))
    assert AuditEntry.objects.get(model="measurement.hulldata").after["towed_drag_m2"] == "0.4"


def test_a_new_measurement_or_model_makes_a_check_stale(fleet, admin, staff, monkeypatch):
    path = f"/boats/{fleet['1.004'].pk}/speed/"
    assert "out of date" not in page_text(checked(staff, path))
    untouched = SpeedCheck.objects.get(boat=fleet["0.784"]).checked_at
    measure(admin, fleet["1.004"], day=today(), sail_area_m2=Decimal(62))
    assert "This check is out of date" in page_text(staff.get(path))
    overview = page_text(staff.get(FLEET))
    assert "has changed since" in overview and overview.count("out of date") == 1
    assert staff.get(path + "annex.pdf").status_code == staff.get(path + "polar.pol").status_code == 302
    text = page_text(checked(staff, path))
    # 0.015 × 7 / 3.5 more.
    assert "Formula TCF 1.034" in text and "Her certificate says 1.004" in text
    assert "Annex to" not in pdf_pages(staff.get(path + "annex.pdf").content)[0]
    assert SpeedCheck.objects.get(boat=fleet["0.784"]).checked_at == untouched
    assert "has changed since" not in page_text(staff.get(FLEET))
    for module in ("candidates", "overview"):
        monkeypatch.setattr(f"measurement.speed.{module}.MODEL_VERSION", 0)
    overview = page_text(staff.get(FLEET))
    assert "has changed since" in overview and overview.count("out of date") == 5


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"draught_m": "64"}, "between 0.085 and 3.8"),
        ({"inclining_weight_kg": "200"}, "needs the weight, the shift and the heel"),
        ({"offsets": "0 1\n0 1 1"}, "Give from 3 to 101 stations"),
        ({"offsets": "0 25 50\n0 150 150 150\n400 150 150 150\n800 150 150 150"}, "in metres"),
        ({"offsets": "0 .2 .5\n0 1 1 1\n4 1 1\n8 1 1 1"}, "every station a half-breadth"),
    ],
)
def test_impossible_hull_data_is_refused_and_kept_in_the_form(fleet, staff, fields, cause):
    page = submit(staff, f"/boats/{fleet['1.004'].pk}/hull/", **fields)
    assert cause in page_text(page)
    assert all(typed in page.content.decode() for typed in fields.values())
    assert not HullData.objects.exists()


def test_offsets_give_the_weight_and_survive_another_save(fleet, staff):
    path = f"/boats/{fleet['1.004'].pk}/hull/"
    checked(staff, path, offsets="\t0\t0,25\t0,5\n" + "".join(f"{x}\t1,5\t1,5\t1,5\n" for x in (0, 4, 8)))
    assert "Weight (kg) 12000 worked out" in page_text(checked(staff, path, crew_kg="300"))
    assert "Weight (kg) 9500 measured" in page_text(checked(staff, path, displacement_kg="9.500"))


def test_a_boat_that_cannot_be_checked_says_why(admin, staff):
    unmeasured, keel = boat(admin, "A 1"), boat(admin, "K 1", type="keel yacht")
    text = page_text(checked(staff, FLEET))
    assert "She has not been measured." in text and "Give her beam." in text
    assert "cannot be checked yet" in page_text(staff.get(f"/boats/{unmeasured.pk}/speed/"))
    page = checked(staff, f"/boats/{keel.pk}/hull/", loa_m="11", beam_m="3.5", main_m2="35")
    assert "nothing to compare" in page_text(page)


def test_the_command_and_the_api_give_the_same_figures(admin, staff, client, tmp_path, capsys):
    import_file(staff, IMPORT, FILE)
    call = Caller(client, admin)
    job = call("post", "speed-checks/").json()
    run_job(job["id"])
    assert call("get", f"jobs/{job['id']}/").json() | {"created_at": job["created_at"]} == job | {
        "state": "done",
        "done": 3,
        "total": 3,
    }
    # From our own export, so that this also shows that hull data comes out and goes in again.
    exported = staff.get("/boats/register.xlsx", {"lang": "nl"}).content
    assert "known already" in page_text(preview(staff, IMPORT, exported, lang="en"))
    (tmp_path / "fleet.xlsx").write_bytes(exported)
    assert main(["vpp", str(tmp_path / "fleet.xlsx"), "--format", "json"]) == 0
    printed, served = (
        json.loads(capsys.readouterr().out)["boats"],
        call("get", "speed-checks/").json()["results"],
    )
    assert len(served) == 3
    for ours, theirs in zip(printed, served, strict=True):
        assert all(ours[name] == theirs[name] for name in ("speed_kn", "flags", "rule_speed_ms", "estimated"))
        assert ours["vpp_tcf"] == float(theirs["vpp_tcf"]) and theirs["is_current"]
    hull = call("get", "hull-data/").json()["results"][0]
    assert call("patch", f"hull-data/{hull['id']}/", {"draught_m": "0.7"}).status_code == 200
    assert call("get", f"speed-checks/{hull['boat']}/").json()["is_current"] is False
    assert call("post", "hull-data/", {"boat": hull["boat"]}).status_code == 400


def test_an_import_refuses_a_draught_in_centimetres(staff):
    assert "Check the unit" in page_text(preview(staff, IMPORT, FILE.replace(b"0.64", b"64")))
