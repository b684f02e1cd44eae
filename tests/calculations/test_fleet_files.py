"""Fleet lists as owners and measurers write them."""

import json

import pytest

HEADER = "Zeilnummer;Type;Lengte;Breedte;Zeiloppervlak;Kajuit;Schroef"


def tcf(run, sheet, *options):
    status, out, err = run("rate", sheet, "--format", "json", *options)
    assert status == 0, err
    return json.loads(out)["boats"][0]["tcf"]


def of_type(name):
    return f"{HEADER}\nV 1;{name};8,5;3,2;50;ja;geen"


# These sizes give 0.234375 + 0.289 - 0.10115 + 0.58 = 1.002, to which the type adds its t.
@pytest.mark.parametrize(
    ("names", "right"),
    [
        (
            "Lemmeraak, Lemster aak, lemsteraakjacht, Vollenhovense bol, Wieringer bol, Volendammer kwak",
            1.002,
        ),
        (
            "Zuidwal botter, botterjacht, Zeeuwse hoogaars, Vreedenburgh-schokker, Friese boeier, tsjotter",
            1.002,
        ),
        ("Lemsterhoogaars, Boeier (staal), eiken tjotter", 1.002),
        ("Friese tjalk, Groninger tjalk, paviljoentjalk, tjalkjacht, Skutsje", 0.972),
        ("kajuitschouw, open schouw, Friese schouw, GWS-schouw", 1.042),
        ("Aalsmeerder grundel, grundeltje", 0.982),
    ],
)
def test_spellings_and_kinds_of_a_type_are_known(run, names, right):
    assert {name: tcf(run, of_type(name)) for name in names.split(", ")} == dict.fromkeys(
        names.split(", "), right
    )


@pytest.mark.parametrize("name", ["zeeschouw", "Gieterse punter", "klipper", "zeegrundel", "steilsteven"])
def test_a_group_that_is_a_judgement_is_never_guessed_and_blocks_no_other_boat(run, name):
    sheet = f"{of_type(name)}\nV 2;botter;8,5;3,2;50;ja;geen"
    status, out, err = run("rate", sheet, "--format", "json")
    assert (status, [boat["tcf"] for boat in json.loads(out)["boats"]]) == (0, [None, 1.002])
    assert f'--type "{name}=TYPE"' in err
    assert tcf(run, sheet, "--type", f"{name}=schouw") == 1.042


def test_a_slip_in_a_type_is_refused_once(run):
    status, _out, err = run("rate", f"{of_type('bottre')}\nV 2;Bottre;8,5;3,2;50;ja;geen")
    assert (status, len(err.splitlines()), "bottre" in err) == (2, 1, True)


@pytest.mark.parametrize(
    "sheet",
    [
        f"{HEADER}|V 1;botter;8,5 meter;320 cm;50 m²;ja;geen|Totaal: 1 schip",
        f"{HEADER}|;;cm;mm;m2|V 1;botter;850;3200;50;ja;geen",
        "sail_number;type;length_m;beam_m;sail_area_m2|;;m;m;-|V 1;botter;8,5;3,2;50",
        ";;Afmetingen|Zeilnummer;Type;Lengte;Breedte;Zeiloppervlak|V 1;botter;8,5;3,2;50",
        "Zeilnummer;Type;Lengte (LOA);Lengte (LWL);Breedte;Zeiloppervlak|V 1;botter;10,2;8,5;3,2;50",
        "Zeilnummer;Type;Lengte;;Breedte;Zeiloppervlak|;;over alles;waterlijn|V 1;botter;10,2;8,5;3,2;50",
    ],
)
def test_sizes_are_read_with_their_units_and_their_whole_heading(run, sheet):
    assert tcf(run, sheet.replace("|", "\n")) == 1.002


@pytest.mark.parametrize(
    "heading", ["Lengte (LOA)", "Lengte over alles", "Lengte [o.a.]", "Lengte (over dek)"]
)
def test_another_length_is_not_the_waterline_unless_the_user_says_so(run, heading):
    sheet = of_type("botter").replace("Lengte", heading)
    status, _out, err = run("rate", sheet)
    assert (status, f'--column "{heading}=length_m"' in err) == (2, True), err
    assert tcf(run, sheet, "--column", f"{heading}=length_m") == 1.002
