"""What an anonymous visitor reads, turned into rows that can be held against the scorer's."""

import csv
import re
from collections import defaultdict
from decimal import Decimal

from tests.races.race_days.scorer import PENALISED, Score, Standing
from tests.reading import page_text, pdf_text


class Visitor:
    """Race results come by fleet and boat, as a Score. Standings come as a Standing and her cells."""

    def __init__(self, desk):
        self.client, self.race_pks = desk.client, desk.race_pks
        self.event = f"/events/{desk.event_pk}/"
        self.fleets = {str(pk): name for name, pk in desk.fleet_pks.items()}

    def _get(self, url):
        response = self.client.get(url)
        assert response.status_code == 200, url
        return response

    def _race(self, race, version=None):
        return f"/races/{self.race_pks[race]}/{_version(version)}"

    def _csv(self, url):
        lines = self._get(url).content.decode("utf-8-sig").splitlines()
        return list(csv.reader((line.replace(",", ".") for line in lines), delimiter=";"))

    def _sections(self, url):
        parts = re.split(r'<h2 id="fleet-(\d+)">', self._get(url).content.decode())
        return zip(map(self.fleets.get, parts[1::2]), parts[2::2], strict=True)

    def race_api(self, race):
        fleets = self._get(f"/api/v1{self._race(race)}results/").json()["fleets"]
        return {f["name"]: {b["sail_number"]: _api_score(*b["results"]) for b in f["boats"]} for f in fleets}

    def race_page(self, race, version=None):
        found = defaultdict(dict)
        for fleet, section in self._sections(self._race(race, version)):
            for line in re.findall(r'(?s)<summary class="line"[^>]*>(.*?)</summary>', section):
                place, boat, _at, elapsed, _tcf, result, points = re.findall(
                    r"(?s)<span.*?>(.*?)</span>", line
                )
                corrected = re.search(r"<strong>(.*?)</strong>", result)[1]
                code = "".join(re.findall(r'class="code">([A-Za-z ]+)<', result))
                name = re.search(r"<small>(\w+)", boat)[1]
                found[fleet][name] = _score(elapsed, corrected, place.strip("–"), points, code)
        return found

    def race_csv(self, race):
        return self._results_csv(f"{self._race(race)}results.csv")[race]

    def event_csv(self):
        return self._results_csv(f"{self.event}results.csv")

    def _results_csv(self, url):
        found = defaultdict(lambda: defaultdict(dict))
        for row in self._csv(url)[1:]:
            fleet, race, _day, place, boat, *_clock, elapsed, _tcf, corrected, code, points = row[:13]
            found[int(race)][fleet][boat] = _score(elapsed, corrected, place, points, code)
        return found

    def standings_api(self, version=None):
        """Also the version that it claims to be, and every score in full."""
        reply = self._get(f"/api/v1{self.event}results/{f'?version={version}' if version else ''}").json()
        standings, races = {}, defaultdict(lambda: defaultdict(dict))
        for fleet in reply["fleets"]:
            rows = standings[fleet["name"]] = {}
            for boat in fleet["boats"]:
                cells = {}
                for result in boat["results"]:
                    score = races[fleet["name"]][result["race"]][boat["sail_number"]] = _api_score(result)
                    cells[result["race"]] = cell(score, result["discarded"])
                rows[boat["sail_number"]] = _standing(boat["rank"], boat["total"], boat["net"], cells)
        return standings, races, reply["version"]

    def standings_page(self, version=None):
        found = {}
        for fleet, section in self._sections(self.event + _version(version)):
            head, *lines = re.findall(r"(?s)<tr[^>]*>(.*?)</tr>", section.partition("</table>")[0])
            numbers, found[fleet] = list(map(int, re.findall(r">R(\d)<", head))), {}
            for line in lines:
                rank, boat = re.search(r'class="place">(\d+)<.*?<small>(\w+)', line).groups()
                line = re.sub(r"\)(<small>\w+</small>)", r" \1)", line).replace("</small>)", ")")
                net, *cells, total = map(_words, re.findall(r"(?s)<td.*?>(.*?)</td>", line))
                found[fleet][boat] = _standing(rank, total, net, dict(zip(numbers, cells, strict=True)))
        return found

    def standings_csv(self):
        found, (head, *rows) = defaultdict(dict), self._csv(f"{self.event}standings.csv")
        for fleet, rank, boat, _name, *texts, total, net in rows:
            cells = {
                int(name[1:]): _words(text) for name, text in zip(head[4:-2], texts, strict=True) if text
            }
            found[fleet][boat] = _standing(rank, total, net, cells)
        return found

    # These are read as running text.

    def race_pdf(self, race, version=None):
        return _text(pdf_text(self._get(f"{self._race(race, version)}results.pdf").content))

    def event_pdf(self, version=None):
        return _text(pdf_text(self._get(f"{self.event}{_version(version)}standings.pdf").content))

    def web_page(self):
        return _text(page_text(self._get(f"{self.event}results.html")))

    def screen(self):
        return _text(page_text(self._get(f"{self.event}screen/")))


def figure(points):
    return "" if points is None else f"{points.normalize():f}"


def cell(score, is_discarded=False):
    text = f"{figure(score.points)} {score.code}".strip()
    return f"({text})" if is_discarded else text


def _version(version):
    return f"v{version}/" if version else ""


def _words(markup):
    words = " ".join(re.sub(r"<[^>]+>", " ", markup).split())
    return re.sub(r"\b(ZFP|SCP|DPI)\b", PENALISED, words)


def _text(text):
    return f" {_words(text)} "


def _seconds(written):
    parts = reversed(str(written).split(":"))
    return sum(int(part) * 60**power for power, part in enumerate(parts)) if written else None


def _score(elapsed, corrected, place, points, code):
    place, points = int(place) if place else None, Decimal(points) if points else None
    return Score(_seconds(elapsed), _seconds(corrected), place, points, _words(code or ""))


def _api_score(result):
    return _score(*(result[name] for name in ("elapsed_s", "corrected_s", "place", "points", "status")))


def _standing(rank, total, net, cells):
    discarded = next((race for race, text in cells.items() if text.startswith("(")), None)
    return Standing(int(rank), Decimal(total), Decimal(net), discarded), cells
