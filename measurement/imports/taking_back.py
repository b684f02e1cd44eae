"""What holds an import into the register in place."""

from collections.abc import Iterator
from contextlib import contextmanager

from handicap.club.imports.taking_back import Undoing
from handicap.messages import InputError
from measurement.models import Boat, Certificate, Measurement


@contextmanager
def around(undoing: Undoing) -> Iterator[None]:
    boats, measurements = undoing.pks(Boat), undoing.pks(Measurement)
    issued = Certificate.objects.filter(issued_at__gte=undoing.record.at)
    for number, boat_pk, measurement_pk in issued.values_list("number", "boat", "measurement").iterator():
        if boat_pk in boats or measurement_pk in measurements:
            raise InputError("This import stays, because certificate %(number)s rests on it.", number=number)
    yield
