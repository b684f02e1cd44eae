"""Every page, with 10,000 boats and 500,000 finishes stored.

`python -m benchmarks.pages FOLDER` first builds that club in the folder, unless it is there.
"""

import sys
from importlib import import_module
from pathlib import Path
from statistics import median

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.measuring import print_machine
from benchmarks.serving import serving, use_data_in

RUNS = 5


def main(folder: Path) -> None:
    print_machine()
    is_built = folder.exists()
    use_data_in(folder)
    club = import_module("benchmarks.large_club")
    if not is_built:
        club.build()
    import_module("handicap.club.backup.automatic").back_up_today()  # or the server would, meanwhile
    client = Client(headers={"Host": "localhost"})
    headers = club.log_in(client)
    paths: list[str] = club.paths()
    downloads = [path for path in paths if "." in path.rpartition("/")[2]]
    with serving() as server:
        timed = []
        for path in (path for path in paths if path not in downloads):
            answers = [server.ask(path, headers) for _ in range(RUNS)]
            if answers[0].status == 200:
                with CaptureQueriesContext(connection) as queries:
                    client.get(path, headers=headers)
                timed.append((median(answer.seconds for answer in answers), len(queries), path))
            else:
                print(f"Not a page ({answers[0].status}): {path}")
        for seconds, count, path in sorted(timed):
            print(f"{1000 * seconds:6.0f} ms {count:3} queries  {path}")
        print(f"{len(timed)} pages, median {1000 * median(each[0] for each in timed):.0f} ms")
        print(f"The web process at its largest: {server.peak_megabytes()} MB")
        for path in downloads:
            answer = server.ask(path, headers)
            print(f"{1000 * answer.seconds:6.0f} ms {server.peak_megabytes():4} MB  {answer.status} {path}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
