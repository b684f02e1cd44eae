from races.models.events import Entry, Event, Fleet, Publication
from races.models.line import Receipt, Tap
from races.models.races import Finish, Race, Start
from races.models.studies import Study

__all__ = ["Entry", "Event", "Finish", "Fleet", "Publication", "Race", "Receipt", "Start", "Study", "Tap"]
