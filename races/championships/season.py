"""The present results of a championship's events. Each thing is loaded once, when it is asked for."""

import msgspec
from django.utils.functional import cached_property

from races.championships.placings import Sailed, Source, chosen_races, whole_event
from races.models import Championship, ChampionshipPublication, CountedEvent, Publication
from races.results.shown import open_starts, shown_standings


class Season:
    def __init__(self, championship: Championship) -> None:
        self.championship = championship

    @cached_property
    def counted(self) -> list[CountedEvent]:
        return list(self.championship.counted.select_related("event"))

    @cached_property
    def latest(self) -> ChampionshipPublication | None:
        return self.championship.publications.first()

    @cached_property
    def final(self) -> list[Sailed]:
        """From the last publication of each event, in a constant number of queries."""
        counted = {each.event_id: each for each in self.counted}
        found = Publication.latest_of_each().filter(event__in=counted).order_by("event_id")
        documents = found.values_list("event", "document", "version").iterator(chunk_size=5)
        return [s for pk, text, version in documents for s in self._read(Source(counted[pk], text, version))]

    @cached_property
    def waiting(self) -> list[CountedEvent]:
        """Those with a race that counts here and is complete, but not final."""
        starts = open_starts().filter(
            race__event__in=[each.event_id for each in self.counted], is_closed=True
        )
        races = set(starts.values_list("race__event", "race"))
        return [
            each for each in self.counted if any(each.event_id == e and each.includes(r) for e, r in races)
        ]

    def provisional(self, as_committee: bool) -> list[Sailed]:
        """With the races that each event's own standings show."""
        later: dict[int, list[Sailed]] = {}
        for counted in self.waiting:
            shown = shown_standings(counted.event, as_committee)
            if shown and not shown.publication:
                later[counted.event_id] = self._read(
                    Source(counted, msgspec.json.encode(shown.results), None)
                )
        final = (sailed for sailed in self.final if sailed.origin.event_id not in later)
        return [*final, *(sailed for own in later.values() for sailed in own)]

    @cached_property
    def corrections(self) -> dict[int, int]:
        """By event, the last version that corrected a figure."""
        found = Publication.objects.filter(event__in=[each.event_id for each in self.counted]).exclude(
            reason=""
        )
        rows = found.order_by("version").values_list("event", "version", "corrections")
        return {event_pk: version for event_pk, version, changed in rows if changed}

    def _read(self, source: Source) -> list[Sailed]:
        if self.championship.per_race:
            return list(chosen_races(source, keeps_dnc=len(self.counted) == 1))
        return list(whole_event(source))
