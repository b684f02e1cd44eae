"""What is stored of events and races, with the documents that are frozen as JSON."""

from races.models.events import Entry, Event, Fleet
from races.models.finishes import Finish
from races.models.line import Lap, Receipt, Tap
from races.models.publications import Publication
from races.models.races import Race
from races.models.starts import Start, VoidAttempt
from races.models.studies import Study

__all__ = [
    "Entry",
    "Event",
    "Finish",
    "Fleet",
    "Lap",
    "Publication",
    "Race",
    "Receipt",
    "Start",
    "Study",
    "Tap",
    "VoidAttempt",
]
