"""Fleets on SW numbers, PHRF and average laps, from the rating to the published sum."""

import re
from decimal import Decimal

import pytest

from handicap.club.jobs.progress import unwatched
from handicap.messages import InputError
from measurement.models import DeclaredRating
from races.entries.operations import save_entry
from races.events.operations import save_fleet
from races.finishes.operations import close_race, record_finish
from races.models import Entry, Finish, Fleet, Race
from races.models.recorded import Recorded
from races.ratings.roster import pursuit_starts
from races.ratings.runs import telling_time
from races.starts.operations import set_course, shorten_course
from races.studies.report import make_report
from tests.api_caller import Caller
from tests.builders import Regatta, at, boat, declare
from tests.forms import confirm, import_file, preview, submit, values_on
from tests.importing import DECLARED, SAILWAVE, assert_nothing_new, entries_of, finishes_of
from tests.reading import page_text, pdf_text, public_standings
from tests.sailwave import blw
from tests.seasons import championship

TIMES = {"A": "15:00:00", "B": "15:05:00"}


def on_system(admin, system, ratings, **fields):
    regatta = Regatta.of(admin, dict.fromkeys(ratings))
    fleet = regatta.fleet
    vars(fleet).update(system=system, **fields)
    save_fleet(admin, fleet)
    for sail_number, value in ratings.items():
        declare(admin, regatta.entry(sail_number).boat, value, kind="sw" if system == "sw" else "phrf")
    return regatta


def review(staff, race):
    return page_text(staff.get(f"/events/{race.event_id}/publish/?race={race.pk}"))


@pytest.mark.parametrize(
    ("system", "ratings", "constants", "corrected", "sums"),
    [
        (
            "sw",
            ("90", "104.5"),
            {},
            (4000, 3732),
            ("3600 × 100 / 90 = 4000", "3900 × 100 / 104.5", "242 seconds"),
        ),
        (
            "phrf",
            ("-30", "0"),
            {"phrf_a": Decimal(600), "phrf_b": Decimal(480)},
            (4800, 4875),
            ("3600 × 600 / (480 − 30) = 4800", "3900 × 600 / (480 + 0) = 4875", "61 seconds"),
        ),
        ("tod", ("0", "90"), {}, (3600, 3495), ("3900 − (90 − 0) × 4.5 = 3495", "106 seconds")),
    ],
)
def test_each_system_is_published_with_its_sum_and_reads_back(
    admin, staff, client, system, ratings, constants, corrected, sums
):
    regatta = on_system(admin, system, dict(zip("AB", ratings, strict=True)), **constants)
    race = regatta.sail(TIMES)
    if system == "tod":
        submit(
            staff, f"/events/{regatta.event.pk}/races/{race.pk}/", **{f"distance_{regatta.fleet.pk}": "4,5"}
        )
    regatta.publish(race)
    assert tuple(regatta.results(race)[sail][0] for sail in "AB") == corrected
    shown = page_text(client.get(race.get_absolute_url()))
    assert [text for text in sums if text not in shown] == []
    assert "No rating" not in shown + page_text(staff.get(f"/races/{race.pk}/finishes/"))
    assert ("SW" if system == "sw" else "PHRF") in pdf_text(
        client.get(f"/races/{race.pk}/results.pdf").content
    )
    for language in ("nl", "en"):
        exported = client.get(f"/events/{regatta.event.pk}/results.csv?lang={language}").content
        assert_nothing_new(staff, finishes_of(regatta), exported)


def test_time_on_distance_is_not_published_without_one_distance(admin, staff):
    regatta = on_system(admin, "tod", {"A": "60", "B": "90"})
    race = regatta.sail(TIMES)
    assert "No distance" in page_text(staff.get(race.get_absolute_url()))
    assert "needs one distance" in page_text(staff.get(f"/races/{race.pk}/finishes/"))
    with pytest.raises(InputError, match="needs one distance"):
        regatta.publish(race)
    set_course(admin, race.starts.get(), {"distance_nm": Decimal(45)})
    assert "do not fit 45 nautical miles" in review(staff, race)
    shorten_course(admin, set_course(admin, race.starts.get(), {"distance_nm": Decimal(5)}), True)
    assert "Is 5 nautical miles what they sailed?" in review(staff, race)


def test_fleets_sail_their_own_distances_but_are_then_not_ranked_together(admin, staff):
    regatta = on_system(admin, "tod", {"A": "60", "B": "90", "Absent": "30"})
    regatta.add_fleet("Long", {"C": None, "D": None}, system="tod")
    sheet = b"sail,fleet,rating,start,finish,miles\nA,Open,,14:00:00,15:00:00,5\nB,Open,,14:00:00,15:05:00,\n"
    sheet += b"C,Long,0,14:00:00,15:30:00,9\nD,Long,-10,14:00:00,15:29:00,9\n"
    race = regatta.race()
    import_file(staff, finishes_of(regatta), sheet, race=race.pk)
    assert [regatta.results(race)[sail][0] for sail in "AB"] == [3600 - 30 * 5, 3900 - 60 * 5]
    assert [regatta.results(race, 1)[sail][0] for sail in "CD"] == [5400 - 10 * 9, 5340]
    regatta.add_fleet("Overall", {}, system="tod", kind="overall")
    close_race(admin, race)
    assert "Overall is scored on distance, so race 1 needs one distance" in review(staff, race)


@pytest.mark.parametrize(
    ("system", "ratings", "delay_s"),
    [("sw", ("90", "120"), 900), ("phrf", ("0", "110"), 600), ("tod", ("0", "110"), 550)],
)
def test_pursuit_starts_follow_the_system(admin, system, ratings, delay_s):
    """The slowest needs an hour: 3600 × (1 − 90/120), 3600 × (1 − 550/660), and 110 s over 5 miles."""
    regatta = on_system(
        admin, system, dict(zip("AB", ratings, strict=True)), phrf_a=Decimal(650), phrf_b=Decimal(550)
    )
    race = regatta.race(method="pursuit", pursuit_minutes=60)
    set_course(admin, race.starts.get(), {"distance_nm": Decimal(5)})
    assert [line.delay_s for line in pursuit_starts(race)[0][1]] == [0, delay_s]
    with pytest.raises(InputError, match="cannot be on average laps"):
        set_course(admin, race.starts.get(), {"counts_laps": True})


def test_laps_are_typed_at_the_desk_and_shown_in_the_sum(admin, staff):
    regatta = on_system(admin, "sw", {"A": "100", "B": "120"})
    race, fleet = regatta.race(), regatta.fleet
    desk = f"/races/{race.pk}/finishes/"
    assert "Laps" not in page_text(staff.get(desk))
    submit(staff, f"/events/{regatta.event.pk}/races/{race.pk}/", **{f"laps_{fleet.pk}": "on"})
    assert "Give the number of laps" in page_text(submit(staff, desk, boat="A", finish="150000"))
    submit(staff, desk, boat="A", finish="150000", laps="4")
    submit(staff, desk, boat="B", finish="145000", laps="3")
    assert regatta.results(race) == {"A": (3600, 2, 2), "B": (3333, 1, 1)}
    assert "3000 × 4 / 3 × 100 / 120" in page_text(staff.get(race.get_absolute_url()))
    assert "Laps" in pdf_text(staff.get(f"/races/{race.pk}/finish-sheet.pdf").content)
    assert [telling_time(finish, race.starts.get()) for finish in Finish.objects.order_by("pk")] == [
        900,
        1000,
    ]
    regatta.publish(race)
    assert_nothing_new(staff, finishes_of(regatta), staff.get(f"/races/{race.pk}/results.csv").content)
    shown = submit(staff, f"/races/{race.pk}/finishes/{regatta.entry('B').pk}/", laps="4", do="show")
    assert "Laps" in page_text(shown) and "0:41:40" in page_text(shown)  # 3000 × 100 / 120


def test_laps_for_some_boats_only_block_publication(admin, client):
    regatta = on_system(admin, "sw", {"A": "100", "B": "120"})
    race, call = regatta.sail({"B": "14:50:00"}), Caller(client, admin)
    finish = {
        "race": race.pk,
        "entry": regatta.entry("A").pk,
        "finished_at": at("15:00:00").isoformat(),
        "laps": 4,
    }
    assert call("post", "finishes/", finish).json()["laps"] == 4
    assert regatta.results(race)["B"] == (None, None, 3)
    with pytest.raises(InputError, match="other boats of Open have laps, and B Boat B has none"):
        regatta.publish(race)
    start = {"fleet": regatta.fleet.pk, "at": at("14:00").isoformat(), "counts_laps": False}
    assert call("patch", f"races/{race.pk}/", {"starts": [start]}).status_code == 200
    assert regatta.results(race)["B"] == (2500, 1, 1)


def test_a_fleet_on_phrf_is_asked_for_its_constants_and_no_other_is(admin, staff):
    regatta = Regatta.of(admin, {"A": None})
    page = f"/events/{regatta.event.pk}/fleets/{regatta.fleet.pk}/"
    assert "Constant A" not in page_text(staff.get(page))
    asked = submit(staff, page, system="phrf")
    assert "needs the club's A and B" in page_text(asked)
    submit(staff, asked, phrf_a="566,431", phrf_b="401.431")
    assert (regatta.fleet.system, regatta.fleet.phrf.a) == ("phrf", Decimal("566.431"))


def test_a_change_of_system_never_scores_the_old_ratings(admin, staff):
    regatta = Regatta.of(admin, {"A": None, "B": None})
    for sail_number, value in {"A": "1.000", "B": "0.900"}.items():
        entry = regatta.entry(sail_number)
        entry.ratings = {regatta.fleet.own_rating_key: value}
        save_entry(admin, entry)
    race = regatta.sail(TIMES)
    refused = submit(staff, f"/events/{regatta.event.pk}/fleets/{regatta.fleet.pk}/", system="tod")
    assert "seconds per mile. It looks like a time factor" in page_text(refused)
    assert regatta.fleet.system == "tcf"
    submit(staff, refused, drops_ratings="drop")
    set_course(admin, race.starts.get(), {"distance_nm": Decimal(5)})
    assert regatta.results(race) == {"A": (None, None, 3), "B": (None, None, 3)}
    entry = regatta.entry("A")
    refused = submit(staff, f"/entries/{entry.pk}/", **{regatta.fleet.own_rating_key: "1100"})
    assert "It looks like a Portsmouth number" in page_text(refused)


def on_a_given_sw_number(admin):
    regatta = on_system(admin, "sw", {})
    regatta.enter({"A": None})
    entry = regatta.entry("A")
    entry.ratings = {regatta.fleet.own_rating_key: "82.5"}
    save_entry(admin, entry)
    return regatta


@pytest.mark.parametrize(("answer", "left"), [("drop", 0), ("keep", 1)])
def test_sw_numbers_never_become_phrf_ratings_unasked(admin, staff, answer, left):
    regatta = on_a_given_sw_number(admin)
    asked = submit(staff, f"/events/{regatta.event.pk}/fleets/{regatta.fleet.pk}/", system="tod")
    assert "such as 82.5, would be read as a rating in seconds per mile" in page_text(asked)
    assert regatta.fleet.system == "sw"
    submit(staff, asked, drops_ratings=answer)
    assert (regatta.fleet.system, len(regatta.entry("A").ratings)) == ("tod", left)


def test_an_extra_ranking_on_distance_takes_the_laps_that_make_the_distance(admin):
    regatta = on_system(admin, "tod", {"Fast": "0", "A": "100", "B": "200"})
    extra = regatta.add_fleet("Slow", {}, system="tod", kind="extra")
    for sail_number in "AB":
        save_entry(admin, regatta.entry(sail_number), [extra])
    set_course(admin, (race := regatta.race()).starts.get(), {"distance_nm": Decimal(8), "counts_laps": True})
    for sail_number, time, laps in (("Fast", "15:00:00", 4), ("A", "15:00:00", 3), ("B", "15:11:00", 3)):
        record_finish(admin, race, regatta.entry(sail_number), Recorded(at(time), laps=laps))
    # 3600 × 4/3 = 4800, and 4260 × 4/3 − (200 − 100) × 8 = 4880.
    assert regatta.results(race, 1) == {"A": (4800, 1, 1), "B": (4880, 2, 2)}


def test_a_distance_in_a_sheet_for_other_systems_is_passed_over(admin, staff):
    regatta = Regatta.of(admin, {"A": "1.004"})
    sheet = b"sail,start,finish,afstand\nA,14:00:00,15:00:00,12 km\n"
    import_file(staff, finishes_of(regatta), sheet, race=(race := regatta.race()).pk)
    assert regatta.results(race)["A"][0] == 3614


def test_a_declared_rating_of_an_unknown_system_goes_by_its_number(admin, staff):
    rated = boat(admin, "V 1")
    import_file(staff, DECLARED, b"sail,rating,issuer,system\nV 1,1.012,RORC,IRC\n")
    assert rated.declared_ratings.get().kind == "declared"


def test_fleets_that_differ_by_a_sign_stay_apart_in_a_list_and_in_a_championship(admin, client, staff):
    regatta = Regatta.of(admin, {})
    import_file(staff, entries_of(regatta), b"sail,fleet,SW\nA,< 9 m,100\nB,> 9 m,100\n")
    regatta.publish(regatta.sail(TIMES))
    assert list(public_standings(client, championship(admin, regatta))) == ["< 9 m", "> 9 m"]


def test_sailwave_laps_count_where_only_a_penalised_boat_differs(admin, staff):
    import_file(staff, SAILWAVE, blw(results={("10", "5"): {"rlps": "3"}, ("11", "5"): {"rlps": "4"}}))
    race = Race.objects.get(number=2)
    assert Regatta(admin, race.event).results(race)["VB 1"][0] == 4000  # 3000 × 4/3


def test_an_entry_list_brings_clubs_and_the_system_of_a_new_fleet(admin, staff):
    regatta = Regatta.of(admin, {})
    import_file(staff, entries_of(regatta), b"zeilnummer;klasse;SW;vereniging\nV 1;Valk;109,5;WV De Meer\n")
    import_file(staff, entries_of(regatta), b"sail,fleet,PHRF\nUS 1,Fast,0\nUS 2,Fast,-9\n")
    assert list(Fleet.objects.values_list("system", flat=True)) == ["tcf", "sw", "phrf"]
    assert [[*entry.ratings.values()] for entry in Entry.objects.order_by("pk")] == [["109.5"], ["0"], ["-9"]]
    assert b"WV De Meer" in staff.get(f"/events/{regatta.event.pk}/competitors.csv").content


def test_declared_sw_and_phrf_are_told_apart_and_read_back(admin, staff):
    boat(admin, "V 1")
    assert "SW number or a PHRF rating?" in page_text(
        preview(staff, DECLARED, b"sail,rating,issuer\nV 1,104,X\n")
    )
    import_file(staff, DECLARED, b"sail,SW,issuer\nV 1,104,X\n")
    import_file(staff, DECLARED, b"sail,PHRF,issuer\nV 1,0,X\n")
    assert set(DeclaredRating.objects.values_list("kind", "value")) == {("sw", 104), ("phrf", 0)}
    assert_nothing_new(staff, DECLARED, staff.get("/boats/declared.csv?lang=nl").content)


def test_a_sailwave_series_on_distance_with_laps_and_a_duty_code_is_stored_whole(staff):
    laps = {
        (handle, "7"): {"rlps": count, "rrat": ""}
        for handle, count in (("10", "3"), ("11", "4"), ("12", "4"))
    }
    content = blw(
        {"1": {"ratingsystem": "PHRFTOD"}},
        {"10": {"rating": "90", "club": "KWV"}, "11": {"rating": "120"}, "12": {"rating": "0"}},
        laps | {("12", "5"): {"rcod": "RC"}},
        {"RC": "Average (all)||Yes"},
    ).replace(b"Start 1", b"Start 1|||4.5||0|0||||1")
    import_file(staff, SAILWAVE, content)
    race = Race.objects.first()
    regatta = Regatta(None, race.event)
    assert [regatta.results(race)[f"VB {n}"][0] for n in (1, 2, 3)] == [4800 - 405, 3900 - 540, 4200]
    assert regatta.results(Race.objects.get(number=2))["VB 3"] == (None, None, 2)  # second in both others
    assert (regatta.entry("VB 1").club, Finish.objects.filter(code="RC").count()) == ("KWV", 1)
    import_file(staff, SAILWAVE, content.replace(b"|4.5|", b"|5|"))
    assert regatta.results(race)["VB 1"][0] == 4800 - 450
    assert [own.code for own in regatta.event.options.own_codes] == ["RC"]


def test_the_fairness_report_compares_times_per_lap_and_takes_no_phrf_rating_for_a_factor(admin):
    regatta = on_system(admin, "tod", {"A": "0", "B": "200"})
    race = regatta.race()
    for sail_number, clock, laps in (("A", "15:00:00", 4), ("B", "14:45:00", 3)):
        record_finish(admin, race, regatta.entry(sail_number), Recorded(at(clock), laps=laps))
    set_course(admin, race.starts.get(), {"distance_nm": Decimal(5)})
    regatta.publish(race)
    assert [each.sailed.suggested for each in make_report(None, unwatched).boats] == [1, 1]


def test_a_code_that_a_later_save_redefines_is_still_the_events_to_change(admin, staff):
    for method in ("Average (all)||Yes", "Finishers +|2|Yes"):
        import_file(staff, SAILWAVE, blw(results={("12", "5"): {"rcod": "RC"}}, codes={"RC": method}))
    race = Race.objects.get(number=2)
    regatta = Regatta(admin, race.event)
    assert regatta.results(race)["VB 3"][2] == 4  # two finishers + 2
    page = staff.get(f"/events/{race.event_id}/scoring/")
    [row] = (name[:-5] for name, values in values_on(page).items() if values == ["RC"])
    submit(staff, page, **{f"{row}_score": "fixed", f"{row}_plus": "9"})
    assert regatta.results(race)["VB 3"][2] == 9


def test_a_pasted_list_with_a_wrong_rating_comes_back_to_be_mended(admin, staff):
    page, pasted = entries_of(on_system(admin, "sw", {})), "zeilnummer;rating\nV 1;0,95"
    refused = staff.post(page, {"pasted": pasted}, follow=True)
    assert "It looks like a time factor" in page_text(refused)
    again = staff.get(re.search(r'href="([^"]*mending=[^"]*)"', refused.content.decode())[1])
    assert values_on(again)["pasted"] == [pasted]
    confirm(staff, submit(staff, again, pasted=pasted.replace("0,95", "95")))
    assert list(Entry.objects.get().ratings.values()) == ["95"]


@pytest.mark.parametrize(("system", "rating"), [("sw", "82.5"), ("phrf", None)])
def test_a_given_rating_follows_her_only_to_a_fleet_on_the_same_system(admin, staff, system, rating):
    regatta = on_a_given_sw_number(admin)
    other = regatta.add_fleet("Other", {}, system=system, phrf_a=Decimal(650), phrf_b=Decimal(550))
    submit(staff, f"/entries/{regatta.entry('A').pk}/", fleet=other.pk)
    assert (regatta.entry("A").fleet, regatta.entry("A").ratings.get(other.own_rating_key)) == (other, rating)
