import re

from measurement.models import Measurement
from tests.builders import boat
from tests.forms import submit
from tests.reading import page_text


def test_an_error_stands_beside_its_field_and_keeps_what_was_typed(admin, staff):
    url = f"/boats/{boat(admin, 'A 1').pk}/measure/"
    refused = submit(staff, url, length_m="850", beam_m="3,5", sail_area_m2="55")
    assert re.search(r'id="id_length_m_error"><li>850.00 m is impossible', refused.content.decode())
    assert not Measurement.objects.exists()
    assert "TCF 1.004" in page_text(submit(staff, refused, length_m="8,5"))


def test_sails_are_added_up_and_offered_again_at_the_next_measurement(admin, staff):
    url = f"/boats/{boat(admin, 'A 1').pk}/measure/"
    main = dict(zip(("luff", "foot", "leech", "head", "diagonal"), (4, 3, 12, 13, 5), strict=True))
    typed = {f"main_{side}": length for side, length in main.items()} | {
        "fore_base": 4,
        "sail_area_m2": "stale",
    }
    refused = submit(staff, url, length_m="8.5", beam_m="3.5", sail_source="sails", **typed)
    assert "Give every length of this sail" in page_text(refused)
    assert "Z = 55.00 m²" in page_text(submit(staff, refused, fore_height="9,5"))  # 36 + 19
    assert "Z = 55.00 m²" in page_text(submit(staff, url))
    assert Measurement.objects.count() == 2


def test_the_preview_warns_and_refuses_without_saving(admin, staff):
    url = f"/boats/{boat(admin, 'A 1').pk}/measure/preview/"
    typed = {
        "sail_source": "typed",
        "cabin": "True",
        "propeller": "none",
        "length_m": "15,3",
        "beam_m": "5,6",
    }
    assert "Fill in L, B and Z" in page_text(staff.post(url, typed))
    text = page_text(staff.post(url + "?lang=nl", typed | {"sail_area_m2": "134"}))
    assert "TCF 1,131" in text
    assert "het grootst bij 12,14 m" in text
    assert "verwisseld" in page_text(staff.post(url, typed | {"sail_area_m2": "134", "beam_m": "16"}))
    assert not Measurement.objects.exists()
