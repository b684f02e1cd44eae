"""Appendix A for one small fleet, written from the rules. It imports nothing from the product."""

from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal

REDRESS = ("RDG", "RDGa", "RDGb")
AVERAGED = ("RDGa", "RDGb", "OOD")
PENALISED = "PEN"  # no rule says which of several penalties names her score
Z_FLAG = ("percent", 20)


@dataclass(frozen=True)
class Run:
    """One boat in the attempt that counts, with the flags that she brings from earlier ones."""

    tcf: Decimal = Decimal(1)
    elapsed: int | None = None
    code: str = "DNC"
    points: Decimal | None = None  # of RDG
    penalties: tuple = ()  # of ("points" | "percent" | "seconds", amount)
    redress_s: int = 0
    black_flag: str = ""  # BFD, or DNE once she has sailed regardless


@dataclass(frozen=True)
class Sheet:
    number: int
    started_at: int
    runs: dict  # of the boats that are accounted for
    limit_s: int | None
    window_s: int | None


@dataclass(frozen=True)
class Score:
    elapsed: int | None
    corrected: int | None
    place: int | None
    points: Decimal | None  # None for a guest
    code: str


@dataclass(frozen=True)
class Standing:
    rank: int
    total: Decimal
    net: Decimal
    discarded: int | None  # the number of that race


@dataclass(frozen=True)
class Table:
    """One fleet's series."""

    sheets: list  # in the order in which they were sailed
    races: dict  # by number, by boat: her Score
    standings: dict
    dnc: dict  # by number: what DNC was worth


def half_up(value, unit="1"):
    return value.quantize(Decimal(unit), ROUND_HALF_UP)


def first_finish(sheet, guests):
    """35: within the limit, by a boat that started and sailed the course. DSQ and RET came afterwards."""
    times = [
        run.elapsed
        for boat, run in sheet.runs.items()
        if run.elapsed and boat not in guests and not run.black_flag
        if run.code in ("", "RET", "DSQ", "DNE", *REDRESS)
    ]
    return min((time for time in times if time <= (sheet.limit_s or time)), default=None)


def score_race(sheet, boats, guests, invokes_a53):
    """The scores before averages, and what DNF is worth."""
    runs = {boat: sheet.runs.get(boat, Run()) for boat in boats}
    racing = [boat for boat in boats if boat not in guests]
    came = sum(runs[boat].code not in ("DNC", "OOD") for boat in racing)
    dnc = Decimal(len(racing) + 1)  # A5.2
    dnf = Decimal(came + 1) if invokes_a53 else dnc
    first = first_finish(sheet, guests)
    last_s = first + sheet.window_s if first and sheet.window_s else sheet.limit_s

    codes, corrected = {}, {}
    for boat, run in runs.items():
        in_time = run.elapsed and run.elapsed <= (last_s or run.elapsed)  # before any penalty in time
        if run.black_flag and run.code not in REDRESS:  # 30.4
            codes[boat] = run.black_flag
        else:
            codes[boat] = run.code or ("TLE" if not in_time else PENALISED if run.penalties else "")
        if in_time and codes[boat] in ("", PENALISED, *REDRESS):  # A6
            added_s = sum(amount for unit, amount in run.penalties if unit == "seconds") - run.redress_s
            corrected[boat] = int(half_up((run.elapsed + added_s) * run.tcf))  # A3

    order = sorted(time for boat, time in corrected.items() if boat in racing)
    scores = {}
    for boat, run in runs.items():
        code, time = codes[boat], corrected.get(boat)
        place, points = None, dnc if code == "DNC" else dnf
        if time and boat in racing:
            place = order.index(time) + 1
            points = place + Decimal(order.count(time) - 1) / 2  # A7
        if code in (PENALISED, *REDRESS):
            points = penalised(run.points if code == "RDG" else points, run, dnf)
        scores[boat] = Score(run.elapsed, time, place, points if boat in racing else None, code)
    return scores, dnc, dnf


def penalised(points, run, dnf):
    """44.3(c), 30.2: they add up, but never make her score worse than DNF."""
    added = sum(amount for unit, amount in run.penalties if unit == "points")
    added += sum(half_up(dnf * amount / 100, "0.1") for unit, amount in run.penalties if unit == "percent")
    return max(points, min(points + added, dnf))


def score_series(sheets, boats, guests, invokes_a53, published=None):
    """The races of `published` keep their points, and a boat that entered since gets their DNC (A2.2)."""
    sheets = [*(published.sheets if published else ()), *sheets]
    sheets.sort(key=lambda sheet: (sheet.started_at, sheet.number))
    races, dnc, dnf = {}, {}, {}
    for sheet in sheets:
        number = sheet.number
        if published and number in published.races:
            dnc[number] = published.dnc[number]
            absent = {b: Score(None, None, None, None if b in guests else dnc[number], "DNC") for b in boats}
            races[number] = absent | published.races[number]
        else:
            races[number], dnc[number], dnf[number] = score_race(sheet, boats, guests, invokes_a53)

    racing = [boat for boat in boats if boat not in guests]
    for index, sheet in enumerate(sheets):
        for boat in racing if sheet.number in dnf else ():
            score = races[sheet.number][boat]
            hers = [races[other.number][boat] for other in sheets[: index if score.code == "RDGb" else None]]
            points = [each.points for each in hers if each.code not in AVERAGED]
            if score.code in AVERAGED and points:  # A9
                average = half_up(sum(points) / len(points), "0.1")
                average = penalised(average, sheet.runs[boat], dnf[sheet.number])
                races[sheet.number][boat] = replace(score, points=average)
    return Table(sheets, races, standings(races, racing), dnc)


def standings(races, boats):
    """With one discard from two races."""
    merits, sums = {}, {}
    for boat in boats:
        points = {number: scores[boat].points for number, scores in races.items()}
        may_go = [number for number in races if races[number][boat].code != "DNE" and len(races) > 1]
        worst = max(may_go, key=points.get, default=None)  # A2.1: of equal ones the earliest
        counted = sorted(value for number, value in points.items() if number != worst)
        merits[boat] = sum(counted), counted, [*reversed(points.values())]  # A8.1, A8.2
        sums[boat] = sum(points.values()), sum(counted), worst
    return {b: Standing(1 + sum(other < merits[b] for other in merits.values()), *sums[b]) for b in boats}
