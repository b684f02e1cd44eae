"""Lists what the oldest supported browsers lack, for the browser tests to take away.

    python -m tools.too_new DATA.json

DATA.json is `data.json` of the npm package @mdn/browser-compat-data (CC0).
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

OLDEST = {"safari": 15, "safari_ios": 15, "chrome": 93, "firefox": 91}
LIST = Path(__file__).parents[1] / "tests/browser/too-new.json"


def is_too_new(feature: dict[str, Any]) -> bool:
    def has_it(browser: str) -> bool:
        stated = feature["__compat"]["support"].get(browser, [])
        return any(
            float(since) <= OLDEST[browser]
            for each in (stated if isinstance(stated, list) else [stated])
            if not each.keys() & {"prefix", "alternative_name", "flags"}
            for since in re.findall(r"\d+(?:\.\d+)?", str(each["version_added"]))[:1]
        )

    return "__compat" in feature and not all(map(has_it, OLDEST))


def script_names(features: dict[str, Any], within: str = "") -> Iterator[str]:
    """Such as `Array.at` and `Response.json_static`. Of an object that is too new itself, only its name."""
    for key, feature in features.items():
        name = re.sub(r"(\w+)_event", r"on\1", key)
        if not name.removesuffix("_static").isalnum() or name == within:  # a note, or the constructor
            continue
        path = f"{within}.{name}".lstrip(".")
        if is_too_new(feature):
            yield path
        elif not within:
            yield from script_names(feature, path)


def main() -> None:
    data = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    scripts = [*script_names(data["api"]), *script_names(data["javascript"]["builtins"])]
    kinds = ("properties", "selectors", "at-rules", "types")
    styles = {kind: [name for name, each in data["css"][kind].items() if is_too_new(each)] for kind in kinds}
    found = {
        "source": f"MDN browser-compat-data {data['__meta']['version']}, CC0",
        "scripts": scripts,
        **styles,
    }
    LIST.write_text(json.dumps(found, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
