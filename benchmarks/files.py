"""Reading large files, beside merely parsing them. Run: python -m benchmarks.files"""

import csv
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

from xlsxwriter import Workbook

from benchmarks.measuring import VOORGIFT, cost_of, print_machine

BOATS = 100_000
BASELINES = {
    "csv": "import csv, sys; list(csv.DictReader(open(sys.argv[1])))",
    "xlsx": "import python_calamine as c, sys;c.load_workbook(sys.argv[1]).get_sheet_by_index(0).to_python()",
}


def made_up_fleet(boats: int) -> Iterator[list[object]]:
    chance = Random(1)
    yield ["sail_number", "name", "type", "length_m", "beam_m", "sail_area_m2", "cabin", "propeller"]
    for number in range(boats):
        length = round(chance.uniform(4, 12), 2)
        sizes = length, round(0.8 + 0.315 * length, 2), round(8 + 0.62 * length**2, 1)
        yield [f"X {number}", f"Boat {number}", "boeier", *sizes, "yes", "none"]


def write_csv(path: Path, boats: int) -> Path:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(made_up_fleet(boats))
    return path


def write_pursuit(path: Path, boats: int) -> Path:
    """Every boat has a start of her own."""

    def clock(seconds: int) -> str:
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"

    starts = enumerate(range(9 * 3600, 9 * 3600 + boats))
    rows = (f"X {number},1,{clock(start)},{clock(start + 3600 + number % 600)}" for number, start in starts)
    path.write_text("\n".join(["sail,tcf,start,finish", *rows]))
    return path


def main() -> None:
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        write_csv(Path(folder, "fleet.csv"), BOATS)
        with Workbook(Path(folder, "fleet.xlsx"), {"constant_memory": True}) as workbook:
            sheet = workbook.add_worksheet()
            for line, row in enumerate(made_up_fleet(BOATS)):
                sheet.write_row(line, 0, row)
        for kind, program in BASELINES.items():
            path = Path(folder, f"fleet.{kind}")
            ours, baseline = cost_of(VOORGIFT, "rate", path), cost_of(sys.executable, "-c", program, path)
            print(f"{kind:5} rate {ours}   parse only {baseline}")
        as_formulas = cost_of(VOORGIFT, "rate", Path(folder, "fleet.csv"), "--rule", "variant-1963")
        print(f"csv   rate under the same rule as formulas {as_formulas}")
        too_long = write_csv(Path(folder, "long.csv"), 2 * BOATS + 1)
        print(f"refusing 200,001 rows {cost_of(VOORGIFT, 'rate', too_long, status=2)}")
        for boats in (4_000, 8_000, 16_000, 32_000):
            pursuit = write_pursuit(Path(folder, "pursuit.csv"), boats)
            print(f"a start for each of {boats:6,} boats {cost_of(VOORGIFT, 'score', pursuit)}")
        filled_down = Path(folder, "filled.csv")
        filled_down.write_text("race,sail,place\n" + "".join(f"{n},X {n},1\n" for n in range(1, 4001)))
        print(f"refusing 4,000 boats × 4,000 races {cost_of(VOORGIFT, 'score', filled_down, status=2)}")


if __name__ == "__main__":
    main()
