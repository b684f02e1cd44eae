import io
import re
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import msgspec
import pypdfium2
import pytest
from PIL import Image

from handicap.club.models import Club
from handicap.club.setup.logo import logo_png
from handicap.club.setup.operations import change_club
from handicap.messages import InputError
from handicap.rule.sails import SIDES, Sail, SailKind
from handicap.rule.version import RULE_1963
from measurement.boats.operations import save_boat
from measurement.certificates.fleet import renew_fleet
from measurement.certificates.operations import issue_certificate, renew_certificate, withdraw_certificate
from measurement.measuring.operations import remove_measurement, save_measurement
from measurement.models import Certificate, RuleVersion, Status
from measurement.rules.operations import adopt_rule, save_rule_draft
from tests.builders import FIRST_DAY, LAST_DAY, boat, certify, measure, today
from tests.reading import page_text, pdf_pages, pdf_text, qr_codes

END_2025, START_2026, END_2026 = date(2025, 12, 31), date(2026, 1, 1), date(2026, 12, 31)


def pdf(client, certificate, language="en"):
    return client.get(f"/certificates/{certificate.number}.pdf?lang={language}").content


def statuses(day):
    return {certificate.number: certificate.status_on(day) for certificate in Certificate.objects.all()}


def test_numbers_count_up_within_a_year(admin):
    numbers = [
        certify(admin, boat(admin, "A 1"), first=day).number for day in (FIRST_DAY, START_2026, END_2025)
    ]
    assert numbers == ["2025-001", "2026-001", "2025-002"]


def test_the_thousandth_number_follows_the_999th(admin):
    Certificate.objects.filter(pk=certify(admin, boat(admin, "A 1")).pk).update(number="2025-999")
    assert [certify(admin, boat(admin, "A 2")).number for _ in range(2)] == ["2025-1000", "2025-1001"]


def test_pressing_the_button_twice_issues_one(admin):
    measurement = measure(admin, boat(admin, "A 1"))
    assert len({issue_certificate(admin, measurement, FIRST_DAY, END_2025).pk for _ in range(2)}) == 1


def test_a_new_certificate_supersedes_from_its_first_day(admin):
    yacht = boat(admin, "A 1")
    certify(admin, yacht, last=END_2025)
    new = certify(admin, yacht, "0.921", date(2025, 7, 1), END_2025)
    assert new.replaces == "2025-001"
    assert statuses(date(2025, 6, 30)) == {"2025-001": Status.VALID, "2025-002": Status.UPCOMING}
    assert statuses(date(2025, 7, 1)) == {"2025-001": Status.SUPERSEDED, "2025-002": Status.VALID}
    assert statuses(START_2026)["2025-002"] == Status.EXPIRED
    assert [c.number for c in Certificate.valid_on(date(2025, 6, 30))] == ["2025-001"]


def test_remeasuring_also_ends_a_renewal_of_the_old_measurement(admin):
    yacht = boat(admin, "A 1")
    renew_certificate(admin, certify(admin, yacht, last=END_2025), START_2026, END_2026)
    certify(admin, yacht, "0.921", date(2025, 11, 1), END_2025)
    assert not Certificate.valid_on(START_2026)


def test_recording_an_old_certificate_leaves_the_present_one_alone(admin):
    yacht = boat(admin, "A 1")
    certify(admin, yacht, first=START_2026)
    certify(admin, yacht, "0.921", FIRST_DAY, END_2025)
    assert statuses(START_2026) == {"2025-001": Status.EXPIRED, "2026-001": Status.VALID}


def test_a_renewal_follows_on_and_cannot_be_made_twice(admin):
    old = certify(admin, boat(admin, "A 1"), last=END_2025)
    new = renew_certificate(admin, old, date(2025, 11, 1), END_2026)
    assert (new.valid_from, new.tcf, new.replaces) == (START_2026, Decimal("1.004"), "")
    with pytest.raises(InputError, match="2026-001 already covers"):
        renew_certificate(admin, old, START_2026, END_2026)


def test_the_fleet_is_renewed_wholly_or_not_at_all(admin):
    good, withdrawn = (certify(admin, boat(admin, number), last=END_2025) for number in ("A 1", "A 2"))
    withdraw_certificate(admin, withdrawn, END_2025, "Sold")
    with pytest.raises(InputError, match=r"Nothing was issued\. A 2"):
        renew_fleet(admin, [good.pk, withdrawn.pk], START_2026, END_2026)
    assert Certificate.objects.count() == 2


def test_the_fleet_page_offers_each_boats_last_certificate_and_renews_the_ticked(admin, staff):
    for number in ("A 1", "A 2", "A 3"):
        certificate = certify(admin, boat(admin, number), last=END_2025)
    measure(admin, certificate.boat, day=date(2025, 5, 1))
    page = staff.get("/certificates/renew/").content.decode()
    assert re.findall(r'value="(2025-\d+)" checked', page) == ["2025-001", "2025-002"]
    staff.post(
        "/certificates/renew/",
        {"certificates": ["2025-002"], "valid_from": START_2026, "valid_until": END_2026},
    )
    assert [certificate.sail_number for certificate in Certificate.valid_on(END_2026)] == ["A 2"]


def test_a_withdrawn_certificate_says_so_but_keeps_its_reason_private(admin, staff, client):
    certificate = certify(admin, boat(admin, "A 1"))
    assert "This certificate is valid today" in page_text(client.get(certificate.get_absolute_url()))
    staff.post("/certificates/2025-001/withdraw/", {"from_day": today(), "reason": "Unpaid dues"})
    text = page_text(client.get(certificate.get_absolute_url()))
    assert "Withdrawn This certificate is not valid" in text
    assert "Unpaid" not in text
    assert "WITHDRAWN" in pdf_text(pdf(client, certificate))


def test_a_certified_measurement_cannot_change(admin):
    measurement = certify(admin, boat(admin, "A 1")).measurement
    for write in (save_measurement, remove_measurement):
        with pytest.raises(InputError, match="rests on this measurement"):
            write(admin, measurement)


def test_what_happens_later_marks_a_certificate_and_changes_nothing_in_it(admin, client):
    certificate = certify(admin, boat(admin, "A 1", owner="First owner"), last=today())
    before = pdf_text(pdf(client, certificate))
    yacht = certificate.boat
    yacht.name, yacht.sail_number, yacht.type, yacht.owner = "Renamed", "B 2", "schouw", "Second owner"
    save_boat(admin, yacht)
    club = Club.current()
    club.name = "Merged club"
    change_club(admin, club)
    draft = RuleVersion(name="New", effective_from=today())
    adopt_rule(admin, save_rule_draft(admin, draft, replace(RULE_1963, d=Decimal("0.6"))))
    mark = "Note: Changed since this certificate was issued: sail number, name, type, owner. "
    mark += "She is now B 2 Renamed. "
    assert pdf_text(pdf(client, certificate)) == before.replace("Measurements L", f"{mark}Measurements L")
    # 1.00356, with 0.02 more in d and 0.04 for a schouw.
    assert renew_certificate(admin, certificate, today() + timedelta(days=1), LAST_DAY).tcf == Decimal(
        "1.064"
    )


@pytest.mark.parametrize(
    ("language", "texts"),
    [
        (
            "en",
            [
                "Measurement certificate",
                "8.50 m",
                "0.015 × 55.00 / 3.50 +0.23571",
                "−0.10115",
                "1.00356",
                "1.004",
                "1.005 p = 0.85",
                "1 January 2025",
            ],
        ),
        ("nl", ["Meetbrief", "8,50 m", "+0,28900", "1,004", "1,003 p = 1,35", "Geldig van 1 januari 2025"]),
    ],
)
def test_the_pdf_shows_the_sum_in_each_language(admin, client, language, texts):
    text = pdf_text(pdf(client, certify(admin, boat(admin, "A 1")), language))
    assert [wanted for wanted in texts if wanted not in text] == []


def test_the_fullest_certificate_is_one_a4_page_with_embedded_fonts_and_names_as_typed(admin, client):
    picture = io.BytesIO()
    Image.new("RGB", (900, 300), "navy").save(picture, "JPEG")
    change_club(admin, Club.current(), logo_png(io.BytesIO(picture.getvalue())))
    yacht = boat(admin, "Ł 1", name="Skûtsje Łódź <b>&", owner="<i>" + "W" * 97, register_number="9" * 20)
    sails = msgspec.to_builtins(
        [Sail(kind, (Decimal(4),) * len(SIDES[kind])) for kind in (*SailKind, SailKind.OTHER)]
    )
    measurement = measure(admin, yacht, sail_area_m2=None, sails=sails)
    content = pdf(
        client,
        issue_certificate(admin, measurement, FIRST_DAY, LAST_DAY, "<b>Steel & " + "mast " * 76 + "end"),
    )
    (text,) = pdf_pages(content)
    assert all(typed in text for typed in ("Skûtsje Łódź <b>&", "<i>WWW", "<b>Steel & mast", "mast end"))
    assert [round(side) for side in pypdfium2.PdfDocument(content)[0].get_size()] == [595, 842]
    assert content.count(b"/BaseFont") == content.count(b"/FontFile2") == 3


def test_the_qr_code_leads_to_the_public_page(admin, client, settings):
    certificate = certify(admin, boat(admin, "A 1"))
    assert qr_codes(pdf(client, certificate)) == ["http://testserver/certificates/2025-001/"]
    settings.PUBLIC_URL = "https://club.example.org"
    assert qr_codes(pdf(client, certificate)) == ["https://club.example.org/certificates/2025-001/"]
