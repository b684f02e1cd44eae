"""Under Vreedenburgh's rule. The sums are in the comments."""

import html
import re
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from measurement.certificates.operations import issue_certificate, withdraw_certificate
from measurement.merging.operations import merge_boats
from tests.builders import FIRST_DAY, LAST_DAY, boat, certify, declare, measure, today
from tests.forms import values_on
from tests.measurement.calculator.boats import certify_by_sails, draft, opened, revise, said, sent
from tests.reading import page_text

TJALK = {"type": "tjalk", "length_m": "11,4", "beam_m": "4.4", "sail_area_m2": "86", "propeller": "3-blade"}


def follow(client, page, words):
    return client.get(html.unescape(re.search(f'href="([^"]+)">{words}', page.content.decode())[1]))


@pytest.mark.parametrize("language", ["en", "nl"])
def test_untouched_it_gives_the_factor_on_her_certificate(admin, client, typed, by_sails, language):
    odd = {"propeller_diameter_m": Decimal("0.4"), "propeller_factor": Decimal("4.5"), "cabin": False}
    # 1.003564 + 0.005 − 0.02 × 0.4 / 3.5 × 4.5 = 0.998279. A side has more decimals than a form takes.
    fine = certify_by_sails(admin, boat(admin, "A 3"), "9.500000000000000000001", propeller="other", **odd)
    for certificate, tcf in ((typed, "1.004"), (by_sails, "1.004"), (fine, "0.998")):
        page = opened(client, boat=certificate.boat_id, lang=language)
        expected = {
            "en": f"TCF {tcf} as on her certificate",
            "nl": f"TCF {tcf.replace('.', ',')} zoals op de meetbrief",
        }
        for shown in (page, sent(client, page)):
            assert expected[language] in page_text(shown)
            assert not re.search('errorlist|notice warning">', shown.content.decode())


def test_more_sail_costs_her_seconds(client, typed):
    # 1.003564 + 0.015 × 5.5 / 3.5 = 1.027136, and 3600 × 1.004 / 1.027 = 3519.4.
    text = page_text(sent(client, opened(client, boat=typed.boat_id), sail_area_m2="60,5"))
    assert "TCF 1.027 costs 81 s an hour" in text
    assert "That costs her 81 seconds an hour." in text
    assert "she must sail in 0:58:39 what took her an hour. 3600 s × 1.004 / 1.027 ≈ 3519 s" in text
    assert "Your change Before After Sail area Z (m²) 55.00 60.50 This is not a certificate" in text


def test_a_propeller_gains_her_seconds(client, typed):
    # 1.003564 − 0.010 = 0.993564, and 3600 × 1.004 / 0.994 = 3636.2.
    text = said(client, certificate=typed.number, propeller="3-blade")
    assert "TCF 0.994 gains 36 s an hour" in text
    assert "she may take 1:00:36" in text
    assert "After Propeller None Three blades This is" in text


def test_a_change_too_small_for_the_factor_makes_no_difference(client, typed):
    text = said(client, certificate=typed.number, sail_area_m2="55.1")  # 1.003993
    assert "TCF 1.004 no difference" in text
    assert "Her TCF stays 1.004." in text


def test_she_changes_adds_or_drops_one_sail(client, by_sails):
    page = opened(client, boat=by_sails.boat_id)
    # 36 + 4 × 10.5 / 2 = 57 m², so 1.012136. 3600 × 1.004 / 1.012 = 3571.5.
    text = page_text(sent(client, page, fore_height="10,5"))
    assert "TCF 1.012 costs 28 s an hour" in text
    assert "After Foretriangle, height (m) 9.50 10.50 Sail area Z (m²) 55.00 57.00 This" in text
    # 30% of 6 m² more: 1.011279.
    assert "TCF 1.011 costs" in page_text(sent(client, page, jib_luff=5, jib_foot=3, jib_leech=4))
    # 36 m²: 0.922136.
    assert "TCF 0.922 gains" in page_text(sent(client, page, fore_base="", fore_height=""))
    as_one_area = page_text(sent(client, page, sail_source="typed", sail_area_m2="57"))
    assert "After Sail area Z (m²) 55.00 57.00 This" in as_one_area


def test_from_nothing_she_gets_a_factor_and_can_then_compare_with_it(admin, client):
    empty = opened(client)
    assert "Fill in her sizes" in page_text(empty) and b"errorlist" not in empty.content
    assert "Still to fill in: Type, Beam B (m), Sail area Z (m²)." in page_text(
        sent(client, empty, length_m=9)
    )
    page = sent(client, empty, **TJALK)
    assert "With TCF 1.039, an hour’s sailing counts as 1:02:20. 3600 s × 1.039 ≈ 3740 s" in page_text(page)
    # Without the propeller's 0.010: 3600 × 1.039 / 1.049 = 3565.7.
    changed = sent(client, follow(client, page, "Compare a change"), propeller="none")
    for shown in (changed, follow(client, changed, "Link to this")):
        assert "TCF 1.049 costs 34 s an hour" in page_text(shown)


def test_a_new_version_of_the_rule_is_kept_apart_from_her_change(admin, client, typed):
    revise(admin, d=Decimal("0.600"))
    # 3600 × 1.004 / 1.024 = 3529.7.
    of_the_rule = (
        "Under Revised the same sizes give 1.024, where her certificate has 1.004: costs 70 s an hour."
    )
    untouched = said(client, boat=typed.boat_id)
    assert "TCF 1.004 as on her certificate" in untouched and of_the_rule in untouched
    assert "Constant +0.58000" in untouched
    # 3600 × 1.024 / 1.014 = 3635.5, and 3600 × 1.004 / 1.014 = 3564.5 (just under).
    changed = said(client, boat=typed.boat_id, propeller="3-blade")
    assert "TCF 1.014 gains 36 s an hour · the rule has changed" in changed and of_the_rule in changed
    assert "The two together: costs 36 s an hour." in changed


def test_a_coming_version_is_announced_and_rates_a_coming_certificate(admin, client, typed):
    first = today() + timedelta(days=30)
    revise(admin, first, d=Decimal("0.600"))
    text = said(client, boat=typed.boat_id, propeller="3-blade")
    assert "TCF 0.994 gains" in text and "is under Revised, which gives these sizes 1.014." in text
    coming = certify(admin, boat(admin, "A 3"), first=first)
    text = said(client, boat=coming.boat_id, propeller="3-blade")
    assert "TCF 1.014 gains" in text and "does not hold today: not yet valid" in text
    assert "The rule has changed" not in text


def test_a_boat_starts_from_the_certificate_that_holds_and_offers_her_other_sails(admin, client, typed):
    larger = certify_by_sails(admin, typed.boat, "10.5", sail_plan="large jib")
    page = opened(client, boat=typed.boat_id)
    assert f"starts from certificate {typed.number}" in page_text(page)
    other = client.get("/calculator/" + re.search(r'href="(\?certificate=[^"]+)', page.content.decode())[1])
    assert f"certificate {larger.number}, with TCF 1.012. Sail plan: large jib." in page_text(other)
    from_its_page = follow(client, client.get(larger.get_absolute_url()), "Work out a change")
    assert "TCF 1.012 as on her certificate" in page_text(from_its_page)


def test_a_shared_address_keeps_its_answer_after_she_is_measured_again(admin, client, typed):
    page = opened(client, boat=typed.boat_id, propeller="3-blade")
    certify(admin, typed.boat, "1.079", first=today())
    text = page_text(follow(client, page, "Link to this"))
    assert "TCF 0.994 gains 36 s an hour" in text and "does not hold today: superseded" in text
    assert "TCF 1.079 as on her certificate" in said(client, boat=typed.boat_id)


def test_an_expired_certificate_serves_but_a_withdrawn_one_is_not_chosen(admin, client, typed):
    older, last = boat(admin, "A 3"), date(2025, 6, 30)
    certify(admin, older, "0.784", last=last)
    certify(admin, older, "0.846", last + timedelta(days=1), last + timedelta(days=9))
    text = said(client, boat=older.pk)
    assert "TCF 0.846 as on" in text and "does not hold today: expired" in text
    withdraw_certificate(admin, typed, today(), "Private reason")
    declare(admin, typed.boat, "0.95")
    page = opened(client, boat=typed.boat_id)
    assert "She has no certificate of this club" in page_text(page)
    assert (values_on(page)["type"], values_on(page)["length_m"]) == (["boeier"], [""])
    text = said(client, certificate=typed.number)
    assert "does not hold today: withdrawn" in text and "Private" not in text


def test_the_address_of_a_merged_boat_leads_to_the_one_that_stays(admin, client, typed):
    gone = boat(admin, "A 9")
    pk = gone.pk
    merge_boats(admin, gone, typed.boat)
    assert "TCF 1.004 as on her certificate" in said(client, boat=pk)


def test_she_finds_her_boat_by_name_but_not_by_its_owner(admin, client, typed):
    certify(admin, boat(admin, "A 3", owner="Zwaluw"))
    page = opened(client, q="zwal")
    assert re.findall(r'href="\?boat=(\d+)', page.content.decode()) == [str(typed.boat_id)]
    assert "No boat with a certificate" in said(client, q="nobody\0")


def test_no_draft_note_or_uncertified_size_shows_even_to_staff(admin, client, staff):
    measured = boat(admin, "A 1", notes="Private", owner_email="private@example.org")
    issue_certificate(admin, measure(admin, measured, notes="Private"), FIRST_DAY, LAST_DAY)
    uncertified = boat(admin, "A 2")
    for each in (measured, uncertified):
        measure(admin, each, day=today(), sail_area_m2=Decimal("61.37"))
    unadopted = draft(admin, d=Decimal("0.600"))
    for visitor in (client, staff):
        for path in ("/calculator/", "/calculator/answer/"):
            for each in (measured, uncertified):
                page = visitor.get(path, {"boat": each.pk, "version": unadopted.pk, "cabin": "False"})
                assert page.status_code == 200
                assert not re.search(r"(?i)private|61\.37|Revised|1\.029", page.content.decode())


def test_it_writes_nothing(admin, client, by_sails):
    with CaptureQueriesContext(connection) as queries:
        pages = [
            client.get(path, arguments)
            for path in ("/calculator/", "/calculator/answer/")
            for arguments in (
                TJALK,
                {"boat": by_sails.boat_id, "fore_height": "10", "type": "schouw", "q": "A"},
            )
        ]
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}
    assert [(page.status_code, dict(page.cookies)) for page in pages] == [(200, {})] * 4
    assert client.post("/calculator/", TJALK).status_code == 405


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"length_m": "850"}, "length_m", "typed in centimetres"),
        ({"beam_m": "9"}, "beam_m", "Are L and B swapped?"),
        ({"beam_m": "0"}, "beam_m", "must be above zero"),
        ({"main_luff": "40"}, "main_luff", "do not make a triangle"),
        ({"fore_height": "950"}, "fore_height", "typed in centimetres"),
        ({"fore_base": ""}, "fore_base", "Give every length of this sail"),
        ({"fore_base": "vier"}, "fore_base", "is not a number"),
        ({"fore_base": "50", "fore_height": "50"}, "sail_source", "m² of sail is impossible"),
        ({"sail_source": "typed"}, "sail_area_m2", "Give either the sail area or the sails"),
        ({"propeller": "other"}, "propeller_diameter_m", "diameter in metres"),
        ({"type": "keel yacht"}, "type", "Select a valid choice"),
    ],
)
def test_an_error_stands_beside_its_field_and_no_factor_is_given(client, by_sails, changes, field, cause):
    page = opened(client, boat=by_sails.boat_id, **changes)
    assert cause in re.search(f'id="id_{field}_error"><li>([^<]*)', page.content.decode())[1]
    assert "TCF –" in page_text(page) and "an hour" not in page_text(page)


def test_absurd_text_in_any_field_is_refused_and_stays_text(client, by_sails):
    names = [
        name for name in values_on(opened(client, boat=by_sails.boat_id)) if name not in ("q", "certificate")
    ]
    for text in (
        "NaN",
        "-1",
        "1e999999999",
        "9" * 5000,
        "999999999e+03",
        "0.00000000000000001",
        "\0",
        "<b>%s",
    ):
        everywhere = dict.fromkeys(names, text)
        sizes = everywhere | {"type": "bol", "cabin": "True", "propeller": "other", "sail_source": "sails"}
        for arguments in (everywhere, sizes, {"was": f"length_m={text}&type={text}&{text}"}):
            page = client.get("/calculator/answer/", arguments)
            assert "TCF – Check the measurements" in page_text(page) and b"<b>" not in page.content
        for name in ("boat", "certificate", "rule"):
            assert opened(client, **{name: f"{text}x"}).status_code == 404
