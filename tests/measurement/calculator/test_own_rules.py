"""Under the rule of tests/rules.py, where 9 m and 64 m² give 1.000."""

import html
import re
from datetime import timedelta
from decimal import Decimal

import pytest

from measurement.calculator.effect import Effect
from tests.builders import boat, certify, today
from tests.forms import values_on
from tests.measurement.calculator.boats import opened, said, sent
from tests.own_rules import adopt, certify_under, own_draft
from tests.reading import page_text
from tests.rules import CLASS_RULE

WITHOUT_SAMPLES = CLASS_RULE.partition("[[samples]]")[0]


def with_input(line):
    return WITHOUT_SAMPLES.replace("[inputs]", f"[inputs]\n{line}")


def tab(client, page, name):
    return client.get(html.unescape(re.search(f'href="([^"]+)">{name}</a>', page.content.decode())[1]))


@pytest.fixture
def version(admin):
    return adopt(admin)


@pytest.fixture
def certificate(admin, version):
    return certify_under(admin, version, boat(admin, "C 1"))


def test_a_choice_changes_the_factor_in_every_wind(client, certificate):
    page = opened(client, boat=certificate.boat_id)
    for shown in (page, sent(client, page), sent(client, page, kluiver_m2="", bottom="")):
        assert "TCF 1.000 as on her certificate" in page_text(shown)
    # Rated 9, so 0.700. 3600 × 1 / 0.7 = 5142.9, 3600 × 1.02 / 0.72 = 5100, and 3600 × 0.95 / 0.665 = 5142.9.
    text = page_text(sent(client, page, bottom="flat"))
    assert "TCF 0.700 gains 1543 s an hour" in text
    assert "Light wind: gains 1500 s an hour 3600 s × 1.020 / 0.720 ≈ 5100 s" in text
    assert "Strong wind: gains 1543 s an hour 3600 s × 0.950 / 0.665" in text
    assert "After Bottom round flat This is" in text


def test_the_rules_limits_and_warnings_hold(client, certificate):
    refused = opened(client, certificate=certificate.number, length_m="41")
    assert re.search('id="id_length_m_error"><li>[^<]*takes at most 40', refused.content.decode())
    assert "She is very long." in said(client, certificate=certificate.number, length_m="20,5")
    assert "a time factor lies between" in said(client, certificate=certificate.number, sail_area_m2="9" * 9)
    assert "Check the unit" in said(client, certificate=certificate.number, sail_area_m2="640")


def test_a_change_that_counts_only_in_one_wind_is_not_called_no_difference(admin, client):
    text = with_input("spinnaker = { default = 0 }").replace("tcf + 0.02", "tcf + 0.02 + spinnaker / 1000")
    number = certify_under(admin, adopt(admin, text), boat(admin, "C 1")).number
    shown = said(client, certificate=number, spinnaker="30")  # 3600 × 1.02 / 1.05 = 3497.1
    assert "TCF 1.000 depends on the wind" in shown
    assert "Light wind: costs 103 s an hour" in shown and "Strong wind: no difference" in shown


def test_a_club_that_uses_its_own_rule_starts_under_that(client, certificate):
    page = sent(client, opened(client), length_m="4", sail_area_m2="64")
    assert "With TCF 0.800, an hour’s sailing counts as 0:48:00." in page_text(page)
    assert "0.820 / 0.800 / 0.760" in page_text(page)
    assert "beam_m" in values_on(tab(client, page, "Vreedenburgh"))


def test_her_sizes_go_along_to_another_rule_unless_she_has_a_certificate_under_it(admin, client, certificate):
    carried = tab(client, opened(client, boat=certificate.boat_id), "Vreedenburgh")
    assert "is under another rule" in page_text(carried)
    # 0.015 × 64 / 4 + 0.306 − 0.1134 + 0.58 = 1.0126.
    assert "TCF 1.013 an hour counts as 3647 s" in page_text(sent(client, carried, beam_m="4"))
    # 8.5 × √55 / 2 = 31.5188, so 0.9614. With 64 m² it is 34, so 0.9831. 3600 × 0.961 / 0.983 = 3519.4.
    other = certify(admin, boat(admin, "A 1"))
    carried = tab(client, opened(client, boat=other.boat_id), "Class rule")
    assert "With TCF 0.961" in page_text(carried) and "as on her certificate" not in page_text(carried)
    assert "TCF 0.983 costs 81 s an hour" in page_text(sent(client, carried, sail_area_m2="64"))
    certify(admin, certificate.boat, "0.784")
    own = opened(client, boat=certificate.boat_id, rule=certificate.own_rule_id)
    assert "TCF 1.000 as on her certificate" in page_text(own)
    assert "TCF 0.784 as on her certificate" in page_text(tab(client, own, "Vreedenburgh"))


def test_a_size_that_the_rule_now_asks_for_is_no_change_of_hers(admin, client, certificate):
    text = with_input('crew = { label = "Crew" }').replace('"0.4 +', '"crew / 100 + 0.4 +')
    adopt(admin, text, own_rule=certificate.own_rule)
    page = opened(client, boat=certificate.boat_id)
    assert "TCF 1.000 as on her certificate" in page_text(page)
    assert "cannot rate the sizes on hers as they stand. Still to fill in: Crew." in page_text(page)
    filled = page_text(sent(client, page, crew="5"))
    assert "TCF 1.000 as on her certificate" in filled and "the same sizes give 1.050" in filled
    # 3600 × 1.05 / 0.85 = 4447.1.
    assert "TCF 0.850 gains 847 s an hour" in page_text(sent(client, page, crew="5", length_m="4"))


def test_it_says_so_when_the_rule_and_her_change_cannot_be_told_apart(admin, client, certificate):
    adopt(admin, WITHOUT_SAMPLES.replace("max = 40", "max = 8"), own_rule=certificate.own_rule)
    text = said(client, boat=certificate.boat_id, length_m="4")  # 3600 × 1 / 0.8 = 4500
    assert "TCF 0.800" in text
    assert "cannot be told apart from that of your change. The two together: gains 900 s an hour." in text


def test_a_draft_and_a_size_for_a_coming_version_stay_out_of_sight(admin, staff, version):
    coming = with_input("crew = { default = 0 }").replace('"0.4 +', '"crew / 100 + 0.4 +')
    adopt(admin, coming, own_rule=version.own_rule, effective_from=today() + timedelta(days=30))
    certificate = certify_under(admin, version, boat(admin, "C 1"), crew="7.7")
    unadopted = own_draft(admin, CLASS_RULE.replace("Class rule", "Private rule"))
    own_draft(admin, with_input('private = { default = "1" }'), own_rule=certificate.own_rule)
    assert opened(staff, rule=unadopted.own_rule_id).status_code == 404
    page = opened(staff, boat=certificate.boat_id)
    assert "TCF 1.000 as on" in page_text(page)
    assert not re.search(r"(?i)private|7\.7|1\.077", page.content.decode())


def test_an_input_may_have_the_name_of_an_argument_and_a_weight_three_decimals(admin, client):
    text = with_input('boat = { default = 0 }\nweight = { unit = "kg", max = 900 }')
    version = adopt(admin, text.replace('"0.4 +', '"boat / 100 + 0 * weight + 0.4 +'))
    certificate = certify_under(admin, version, boat(admin, "C 1"), weight="850.125")
    page = opened(client, boat=certificate.boat_id)
    assert "TCF 1.000 as on her certificate" in page_text(sent(client, page))
    assert "TCF 1.020 costs 71 s" in page_text(sent(client, page, **{"size-boat": "2"}))  # 3529.4


def test_less_than_half_a_second_is_not_called_nothing(admin):
    effect = Effect(Decimal("1.0000"), Decimal("1.0001"))  # 3599.64
    assert (effect.short, effect.sentence) == (
        "costs < 1 s an hour",
        "That makes less than a second an hour.",
    )
