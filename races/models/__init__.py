"""What is stored of events and races, with the documents that are frozen as JSON."""

from races.models.championships import Championship, CountedEvent
from races.models.entry_requests import EntryRequest
from races.models.events import Entry, Event, Fleet
from races.models.finishes import Finish
from races.models.hearings import Case, Measure, StatedLimit
from races.models.line import Lap, Receipt, Tap
from races.models.notices import Notice, NoticeFile, NoticeVersion
from races.models.prizes import Prize, Trophy
from races.models.publications import ChampionshipPublication, FrozenResults, Publication
from races.models.races import Race
from races.models.starts import Start, VoidAttempt
from races.models.studies import Study
from races.models.subscriptions import Subscription

__all__ = [
    "Case",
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
    "Measure",
    "Notice",
    "NoticeFile",
    "NoticeVersion",
    "Prize",
    "Publication",
    "Race",
    "Receipt",
    "Start",
    "StatedLimit",
    "Study",
    "Subscription",
    "Tap",
    "Trophy",
    "VoidAttempt",
]
