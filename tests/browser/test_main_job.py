"""From an empty data folder to a published result, each role in its own browser."""

import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP
from tests.builders import PASSWORD, today
from tests.reading import pdf_text, qr_codes
from tests.serving import serving

pytestmark = pytest.mark.browser


def click(page, name):
    page.get_by_role("link", name=name, exact=True).or_(
        page.get_by_role("button", name=name, exact=True)
    ).first.click()


def fill(page, fields):
    for label, value in fields.items():
        page.get_by_label(label, exact=True).fill(value)


def choose_password(page):
    fill(page, {"New password": PASSWORD, "The same password again": PASSWORD})


def invite(administrator, guest, role):
    click(administrator, "Club")
    click(administrator, "Invite someone")
    fill(administrator, {"Name": f"The {role}", "User name": role.split()[-1]})
    administrator.get_by_label(role).check()
    click(administrator, "Make the invitation link")
    guest.goto(administrator.get_by_label("Password link").input_value())
    choose_password(guest)
    click(guest, "Save")
    return guest


def register(page, sail_number, name, boat_type, length, beam, area):
    click(page, "Boats")
    click(page, "Register a boat")
    fill(page, {"Sail number": sail_number, "Name": name, "Email address": "owner@example.org"})
    page.get_by_label("Type", exact=True).select_option(boat_type)
    click(page, "Save")
    click(page, "New measurement")
    fill(page, {"Length L (m)": length, "Beam B (m)": beam, "Sail area Z (m²)": area})


def issue(page):
    click(page, "Save")
    click(page, "Issue the certificate")
    expect(page.get_by_text("This certificate is valid today")).to_be_visible()


def download(page, name):
    link = page.get_by_role("link", name=name).first.get_attribute("href")
    return page.request.get(link, headers={"Accept-Language": page.evaluate("navigator.language")}).body()


def test_a_club_does_its_whole_job(tmp_path, device):
    with serving(tmp_path) as server:
        administrator = device(server.url, DESKTOP)
        administrator.goto(re.search(r"http\S+/setup/\S+", server.output)[0])
        fill(
            administrator, {"Name of the club": "Made-up club", "Your name": "The host", "User name": "host"}
        )
        administrator.get_by_label("Language").select_option("en")
        choose_password(administrator)
        click(administrator, "Create the club")

        measurer = invite(administrator, device(server.url), "Measurer")
        running = measurer.locator(".running strong")
        register(measurer, "SE 1", "Łódź <b>&", "schouw", "4,70", "2,30", "21")
        expect(running).to_have_text("0.886")
        measurer.get_by_label("Open boat").check()
        expect(running).to_have_text("0.891")
        expect(measurer.locator(".terms")).to_contain_text("+0.13696")  # 0.015 × 21 / 2.30
        issue(measurer)
        certificate = download(measurer, "Open the PDF")
        assert all(
            text in pdf_text(certificate) for text in ("Łódź <b>&", "0.891", "0.913 p = 1.25", "The Measurer")
        )
        register(measurer, "TA 2", "Skûtsje", "skûtsje", "1140", "4.40", "86")
        expect(measurer.get_by_text("Was it typed in centimetres")).to_be_visible()
        fill(measurer, {"Length L (m)": "11.40"})
        measurer.get_by_label("Propeller", exact=True).select_option("3-blade")
        expect(running).to_have_text("1.039")
        issue(measurer)

        committee = invite(administrator, device(server.url, DESKTOP), "Race committee")
        click(committee, "New event or series")
        fill(committee, {"Name": "Opening race"})
        click(committee, "Create")
        click(committee, "Enter boats")
        committee.get_by_label("Tick all that are shown").check()
        click(committee, "Enter the ticked boats")
        click(committee, "Add a race")
        race_day = today() + timedelta(days=1)
        fill(
            committee, {"Date": str(race_day), "Start of All boats": "14.00", "Speed of the current": "1,25"}
        )
        committee.get_by_label("Current", exact=True).select_option("tidal")
        click(committee, "Save")
        click(committee, "Finishes")
        for sail_number, finish in (("ta2", "145500"), ("1", "15.00.00")):
            expect(committee.get_by_label("Sail number")).to_be_focused()
            with committee.expect_navigation():
                committee.keyboard.type(f"{sail_number}\n{finish}\n")
        click(committee, "Review and publish")
        click(committee, "Publish as final")

        # SE 1: 3600 × 0.913 = 3286.8. TA 2: 3300 × 1.031 = 3402.3, and 3187 s would have given 3285.8.
        sailor = device(server.url, locale="nl-NL")
        sailor.goto("/")
        sailor.get_by_role("link", name="Opening race Wedstrijd 1").click()
        rows = sailor.locator(".results summary")
        expect(rows).to_have_text(
            [re.compile(r"1\s+Łódź <b>&.*0:54:47\s+1", re.S), re.compile(r"2\s+Skûtsje.*0:56:42.*2", re.S)]
        )
        rows.nth(1).click()
        working = sailor.locator(".results details").nth(1)
        expect(working.get_by_text("113 seconden")).to_be_visible()
        expect(working).to_contain_text("1 − (1 − 1,039) / 1,25 = 1,031")
        expect(working).to_contain_text("3300 × 1,031 = 3402,3")
        results = pdf_text(download(sailor, "PDF"))
        assert "1 SE 1 Łódź <b>& 15:00:00 1:00:00 0,891 0,913 0:54:47 1" in results
        assert "2 TA 2 Skûtsje 14:55:00 0:55:00 1,039 1,031 0:56:42 2" in results
        click(sailor, "Klassement")
        assert "1 SE 1 Łódź <b>& 1 1 1 2 TA 2 Skûtsje 2 2 2" in pdf_text(download(sailor, "PDF"))
        click(sailor, "Schepen")
        assert "11,40 4,40 86,00 1,039" in pdf_text(download(sailor, "Ratinglijst"))
        sailor.goto(*qr_codes(certificate))
        expect(sailor.get_by_text("Deze meetbrief is vandaag geldig")).to_be_visible()
