from concurrent.futures import ThreadPoolExecutor
from threading import Event

from races.ratings.book import RatingBook


class Regatta:
    """Its fleets come only once it may go on, as those of a visitor who pauses before a query."""

    def __init__(self):
        self.fleets, self.is_asked, self.may_go = self, Event(), Event()

    def all(self):
        self.is_asked.set()
        return ["fleet"] if self.may_go.wait(20) else []


def test_a_paused_visitor_does_not_hold_up_the_committees_own_book():
    visitors, committees = Regatta(), Regatta()
    committees.may_go.set()
    with ThreadPoolExecutor() as threads:
        paused = threads.submit(lambda: RatingBook(visitors, []).fleets)
        visitors.is_asked.wait()
        assert RatingBook(committees, []).fleets == ["fleet"]
        visitors.may_go.set()
        assert paused.result() == ["fleet"]
