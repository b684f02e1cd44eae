import pytest

from measurement.boats.operations import remove_boat
from measurement.merging.operations import merge_boats
from races.championships.operations import save_championship
from races.models import Championship, CountedEvent, Prize
from races.prizes.operations import save_prize
from tests.builders import boat
from tests.reading import page_text


def test_she_chooses_changes_her_mind_and_forgets_without_a_script(admin, client):
    one, other = boat(admin, "A"), boat(admin, "B")
    assert "This is my boat" in page_text(client.get(one.get_absolute_url()))
    assert client.post("/my-boat/", {"boat": one.pk}).url == "/"
    cookie = client.cookies["my_boat"]
    assert (cookie.value, cookie["max-age"], cookie["httponly"]) == (str(one.pk), 365 * 86400, "")
    assert "Forget my boat" in page_text(client.get(one.get_absolute_url()))
    assert "Forget my boat" not in page_text(client.get(other.get_absolute_url()))

    client.post("/my-boat/", {"boat": other.pk})
    page = client.get("/my-boat/")
    assert "My boat · B" in page_text(page) and "private" in page["Cache-Control"]
    client.post("/my-boat/", {"forget": ""})
    assert client.cookies["my_boat"]["max-age"] == 0


def test_the_list_has_the_boats_that_race_here_and_finds_none_by_her_owner(admin, client):
    boat(admin, "A 1", owner="Secret owner")
    boat(admin, "B 2")
    boat(admin, "C 3", is_active=False)
    listed = page_text(client.get("/my-boat/"))
    assert "Boat A 1" in listed and "Boat B 2" in listed and "Boat C 3" not in listed
    assert "Boat A 1" not in page_text(client.get("/my-boat/?q=b2"))
    assert "No boat fits" in page_text(client.get("/my-boat/?q=secret"))


def test_her_choice_follows_a_merge(admin, client):
    first, second, kept = (boat(admin, name) for name in "ABC")
    client.post("/my-boat/", {"boat": first.pk})
    merge_boats(admin, first, second)
    merge_boats(admin, second, kept)
    assert "My boat · C" in page_text(client.get("/my-boat/"))
    assert client.cookies["my_boat"].value == str(kept.pk)


def test_a_removed_boat_is_forgotten_with_a_word(admin, client):
    pk = (gone := boat(admin, "A")).pk
    client.post("/my-boat/", {"boat": pk})
    remove_boat(admin, gone)
    assert "no longer in the register" in page_text(client.get("/my-boat/"))
    assert client.cookies["my_boat"]["max-age"] == 0
    assert "no longer in the register" in page_text(client.post("/my-boat/", {"boat": pk}, follow=True))


@pytest.mark.parametrize("value", ["", "x", "-1", "9" * 30])
def test_what_is_no_boat_is_not_remembered(admin, client, value):
    assert "my_boat" not in client.post("/my-boat/", {"boat": value}).cookies
    client.cookies["my_boat"] = value
    assert client.get("/my-boat/").cookies["my_boat"]["max-age"] == 0


def test_shared_pages_are_the_same_whatever_she_chose_and_name_her_rows(admin, regatta, client):
    race, hers = regatta.sail({"A": "15:00:00", "B": "15:10:00", "C": "DNF"}), regatta.entry("A").boat
    regatta.publish(race)
    year = save_championship(admin, Championship(name="The year"), [CountedEvent(event=regatta.event)])
    cup = save_prize(admin, Prize(event=regatta.event, name="The cup", fleet_name="Open"), is_trophy=True)
    event = regatta.event.get_absolute_url()
    tables = [each.get_absolute_url() for each in (race, year, cup.trophy)] + [event, f"{event}prizes/"]
    before = {path: client.get(path).content for path in ("/", *tables)}
    client.cookies["my_boat"] = hers.pk
    for path, content in before.items():
        page = client.get(path)
        assert page.content == content and not page.cookies, path
    assert [p for p in (*tables, "/boats/") if f'data-boat="{hers.pk}"' not in client.get(p).text] == []


def test_staff_keep_their_next_steps_first_and_are_not_asked_to_choose(regatta, client, staff, now):
    regatta.race()
    assert "Choose your boat" in page_text(client.get("/"))
    page = staff.get("/").text
    assert page.index("Open the finish line") < page.index("data-my-boat") and "Choose your boat" not in page


def test_her_page_and_her_card_lead_to_her_allowances_and_the_calculator(regatta, client):
    pk = client.cookies["my_boat"] = regatta.entry("A").boat_id
    for link in (f"/boats/{pk}/allowances/", f"/calculator/?boat={pk}"):
        assert all(f'href="{link}"' in client.get(path).text for path in ("/my-boat/", f"/boats/{pk}/"))
        assert "Boat A" in page_text(client.get(link))
