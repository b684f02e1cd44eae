from pathlib import Path

ROOT = Path(__file__).parents[1]
OUTSIDE = ROOT.parent / "shared"  # data that is not part of the repository
