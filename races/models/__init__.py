"""What is stored of events and races, with the documents that are frozen as JSON."""

from races.models import hearings, notices, subscriptions
from races.models.championships import Championship, CountedEvent
from races.models.entry_requests import EntryRequest
from races.models.events import Entry, Event, Fleet
from races.models.finishes import Finish
from races.models.line import Lap, Receipt, Tap
from races.models.prizes import Prize, Trophy
from races.models.publications import ChampionshipPublication, FrozenResults, Publication
from races.models.races import Race
from races.models.starts import Start, VoidAttempt
from races.models.studies import Study

__all__ = [
    "Championship",
    "ChampionshipPublication",
    "CountedEvent",
    "Entry",
    "EntryRequest",
    "Event",
    "Finish",
    "Fleet",
    "FrozenResults",
    "Lap",
    "Prize",
    "Publication",
    "Race",
    "Receipt",
    "Start",
    "Study",
    "Tap",
    "Trophy",
    "VoidAttempt",
    "hearings",
    "notices",
    "subscriptions",
]
