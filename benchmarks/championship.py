"""A championship of 300 boats over 20 events, beside the standings of one of those events.

`python -m benchmarks.championship FOLDER` first builds that club in the folder, unless it is there.
"""

import sys
from datetime import date, timedelta
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any

from django.apps import apps
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.measuring import print_machine
from benchmarks.serving import Server, serving, use_data_in

BOATS, EVENTS, RACES_EACH, RUNS = 300, 20, 4, 15


def build() -> None:
    club = import_module("benchmarks.clubs").MadeUpClub(BOATS)
    models, operations = import_module("races.models"), import_module("races.championships.operations")
    events = [club.event(BOATS) for _ in range(EVENTS)]
    for week, event in enumerate(events):
        day = date(2020, 4, 4) + timedelta(weeks=week)
        club.publish([club.race(event, day, BOATS - 10) for _ in range(RACES_EACH)])
    for name, counted, fields in (
        ("2 events, provisional", events[:2], {}),
        ("20 events, provisional", events, {}),
        ("20 events, published", events, {}),
        ("20 events, Austrian, by helm", events, {"points": "austrian", "by_helm": True}),
        ("80 races", events, {"per_race": True}),
    ):
        new = models.Championship(name=name, count_best=12, **fields)
        operations.save_championship(club.admin, new, [models.CountedEvent(event=each) for each in counted])
        if "provisional" not in name:
            operations.publish_championship(club.admin, new)


def report(server: Server, client: Client, name: str, path: str) -> None:
    """As the committee, whose pages are never shared or cached."""
    headers = {"Cookie": f"sessionid={client.session.session_key}"}
    answers = [server.ask(path, headers) for _ in range(RUNS)]
    assert {answer.status for answer in answers} == {200}
    with CaptureQueriesContext(connection) as queries:
        client.get(path)
    times = [1000 * answer.seconds for answer in answers]
    print(f"{median(times):5.0f} ms (slowest {max(times):4.0f}) {len(queries):3} queries  {name}")


def main(folder: Path) -> None:
    print_machine()
    is_built = folder.exists()
    use_data_in(folder)
    if not is_built:
        build()
    import_module("handicap.club.backup.automatic").back_up_today()  # or the server would, meanwhile
    client = Client(headers={"Host": "localhost"})
    records: dict[str, Any] = {
        name: apps.get_model(name).objects for name in ("club.User", "races.Event", "races.Championship")
    }
    client.force_login(records["club.User"].get())
    with serving() as server:
        report(
            server,
            client,
            "Baseline: one event's standings",
            records["races.Event"].first().get_absolute_url(),
        )
        for each in records["races.Championship"].order_by("id"):
            report(server, client, f"{each}: page", each.get_absolute_url())
            report(server, client, f"{each}: API", f"/api/v1{each.get_absolute_url()}results/")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
