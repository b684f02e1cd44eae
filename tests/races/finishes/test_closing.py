from races.finishes.operations import check_in, close_race
from races.models import Race


def test_closing_scores_those_that_came_dnf_and_the_others_dnc(admin, regatta):
    regatta.enter({"C": "0.921"})
    race = regatta.sail({"A": "15:00:00"})
    check_in(admin, race, regatta.entry("B"))
    assert not race.is_closed
    close_race(admin, race)
    assert dict(race.finishes.values_list("entry__boat__sail_number", "code")) == {
        "A": "",
        "B": "DNF",
        "C": "DNC",
    }
    assert Race.objects.get().is_closed
