import pytest
from playwright.sync_api import expect

from measurement.models import Boat
from tests.browser.conftest import DESKTOP, log_in
from tests.browser.test_accessibility import faults
from tests.files import as_xlsx

pytestmark = pytest.mark.browser


def test_a_workbook_is_previewed_its_columns_chosen_and_imported(site, device, measurer):
    page = log_in(device(site), measurer)
    page.goto("/boats/")
    page.get_by_role("link", name="Import boats").click()
    workbook = as_xlsx([["Nr", "Naam", "Type", "L", "B", "Z"], ["RB 1", "Eb", "boeier", 8.5, 3.5, 55]])
    page.get_by_label("File").set_input_files(
        {"name": "vloot.xlsx", "mimeType": "application/zip", "buffer": workbook}
    )
    page.get_by_role("button", name="Show the preview").click()
    expect(page.get_by_text('The column "sail_number" is missing').first).to_be_visible()
    page.get_by_label("Nr").select_option("sail_number")
    expect(page.get_by_text("TCF 1.004")).to_be_visible()
    assert faults(page) == []
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("1 measurement has no certificate yet")).to_be_visible()
    assert str(Boat.objects.get()) == "RB 1 Eb"


def test_a_type_is_answered_in_the_preview_and_the_import_is_taken_back(site, device, measurer):
    page = log_in(device(site), measurer)
    page.goto("/boats/import/")
    page.get_by_label("Or paste cells").fill("Zeilnummer\tType\tL\tB\tZ\nZS 1\tZeeschouw\t8,5\t3,5\t55")
    page.get_by_role("button", name="Show the preview").click()
    question = page.get_by_label('As which type is a "Zeeschouw" rated?')
    question.select_option("schouw")
    expect(page.get_by_text("TCF 1.044")).to_be_visible()  # 1.004 as a boeier, and 0.04 for a schouw
    expect(question).to_be_in_viewport()
    assert faults(page) == []
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("link", name="Take back").click()
    assert faults(page) == []
    page.get_by_role("button", name="Take back").click()
    expect(page.get_by_text("is taken back")).to_be_visible()
    assert not Boat.objects.exists()


def test_the_api_reference_loads_nothing_from_elsewhere(site, device):
    page, requested = device(site, DESKTOP, is_new=True), []
    page.on("request", lambda request: requested.append(request.url))
    page.goto("/api/v1/")
    expect(page.get_by_text("/api/v1/finishes/").first).to_be_visible(timeout=20_000)
    assert [url for url in requested if not url.startswith((site, "data:"))] == []
