from decimal import Decimal

import msgspec
from hypothesis import given
from hypothesis import strategies as st

from handicap.scoring.codes import Code
from handicap.scoring.model import Penalty, Ruling
from races.hearings.measures import applied, unwound
from races.models import Start
from races.models.hearings import Measure
from races.models.recorded import Recorded
from tests.builders import at

RESULTS = [
    Recorded(),
    Recorded(code="DNC"),
    Recorded(code="DNF", ruling=Ruling(came_to_start=True)),
    Recorded(at("15:00:00"), "SCP", Decimal(2), laps=3),
    Recorded(at("15:00:00"), "ZFP", ruling=Ruling((Penalty(Code.DPI, Decimal(2)), Penalty()), -30)),
    Recorded(code="RDGa", elapsed_s=3600, ruling=Ruling(average_of=(2, 3))),
    Recorded(position=4),
]
MEASURES = [
    *({"action": "code", "code": code} for code in ("DSQ", "RDGb", "DNF")),
    *({"action": "code", "code": "RDG", "amount": Decimal(points)} for points in (1, 2)),
    *({"action": action, "amount": Decimal(2)} for action in ("add-points", "add-time", "take-off-time")),
    {"action": "add-percent"},
    {"action": "reinstate"},
    {"action": "finish", "finished_at": at("15:30:00")},
]


@given(st.sampled_from(RESULTS), st.lists(st.sampled_from(MEASURES), max_size=5))
def test_any_pile_of_measures_comes_off_again(original, pile):
    result, measures = original, [Measure(**fields) for fields in pile]
    for measure in measures:
        measure.before, result = msgspec.to_builtins(result), applied(measure, result)
    bare, stacked = unwound(result, Start(), measures)
    assert (bare, len(stacked)) == (original, len(measures))
