"""The long tasks on SQLite, and how long each holds up other writes."""

import resource
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path
from typing import Any

from django.conf import settings
from django.http import QueryDict
from django.utils.module_loading import import_string

from benchmarks.measuring import print_machine
from benchmarks.serving import use_data_in


def print_cost(actor: Any, kind: str, **arguments: Any) -> None:
    began = time.perf_counter()
    commit = import_string(settings.JOBS[kind])(actor, lambda done, total: None, **arguments)
    locked = time.perf_counter()
    with import_module("handicap.toolkit.writing").writing():
        said = commit().message if commit else ""
    ended = time.perf_counter()
    storing = f", of which {ended - locked:.1f} s storing" if commit else ""
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"{kind}: {ended - began:.1f} s{storing}; at most {megabytes} MB so far. {said}")


def main(boats: int) -> None:
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        use_data_in(Path(folder))
        made = import_module("benchmarks.clubs").MadeUpClub(0)
        models, previews = (
            import_module("measurement.models"),
            import_module("handicap.club.imports.previews"),
        )
        sizes = (made.measured(models.Boat()) for _ in range(boats))
        rows = (f"N {n},Made up,boeier,{m.length_m},{m.beam_m},{m.sail_area_m2}" for n, m in enumerate(sizes))
        content = "\n".join(["sail_number,name,type,length_m,beam_m,sail_area_m2", *rows])
        upload = made.admin.uploads.create(content=content.encode())
        preview, _plan = previews.work_out(
            previews.find_importer(made.admin, "fleet", []), upload, QueryDict()
        )
        file = {"name": "fleet", "keys": [], "upload": str(upload.pk), "query": "", "seen": preview.digest}
        print_cost(made.admin, "import", **file)
        for kind, model, year in (("certify", models.Measurement, 2030), ("renew", models.Certificate, 2031)):
            pks = list(model.objects.values_list("pk", flat=True))
            print_cost(made.admin, kind, pks=pks, first=f"{year}-01-01", last=f"{year}-12-31")
        print_cost(made.admin, "speed-check")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10_000)
