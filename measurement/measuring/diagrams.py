"""Each kind of sail as seen from starboard, as SVG paths in a box of 100 × 120."""

from dataclasses import dataclass

from handicap.rule.sails import SailKind


@dataclass(frozen=True)
class Diagram:
    cloth: str
    spars: str
    edges: tuple[str, ...]  # in the order of SIDES


_THREE_SIDES = ("M25 10L92 104", "M92 104L22 98", "M22 98L25 10")
DIAGRAMS = {
    SailKind.GAFF_MAINSAIL: Diagram(
        "M82 104L82 34L54 8L8 102Z",
        "M87 4V118M87 109L4 107M87 32L53 2",
        ("M82 104L82 34", "M82 104L8 102", "M8 102L54 8", "M82 34L54 8", "M82 34L8 102"),
    ),
    SailKind.FORETRIANGLE: Diagram(
        "M22 12L22 106L90 106Z", "M16 2V112M4 112H96", ("M22 106L90 106", "M22 106L22 12")
    ),
    SailKind.BOWSPRIT_JIB: Diagram("M25 10L92 104L22 98Z", "M12 2V116M4 116L97 109", _THREE_SIDES),
    SailKind.OTHER: Diagram("M25 10L92 104L22 98Z", "M12 2V116", _THREE_SIDES),
}
