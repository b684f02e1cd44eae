"""Every constant of the rule, and the values of 1963."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from handicap.messages import InputError, check_within
from handicap.rule.types import kind_of
from handicap.text import squeezed

# Boats that can race on a declared rating, but that the formula was not made for.
KEEL_YACHT = "keel yacht"
OTHER_TYPE = "other"
UNRATED_TYPES = (KEEL_YACHT, OTHER_TYPE)


@dataclass(frozen=True)
class TypeGroup:
    """The types that share one correction t (section 15)."""

    name: str
    english_name: str
    correction: Decimal
    members: tuple[str, ...] = ()
    narrow: bool = False

    @cached_property
    def spellings(self) -> set[str]:
        return {squeezed(name) for name in (self.name, self.english_name, *self.members)} - {""}


@dataclass(frozen=True)
class TidalBand:
    """A step of section 17's table. Positive current is with the boats."""

    from_kn: Decimal
    to_kn: Decimal
    p: Decimal


@dataclass(frozen=True)
class Rule:
    a: Decimal
    b: Decimal
    c: Decimal
    d: Decimal
    decimals: int
    groups: tuple[TypeGroup, ...]
    open_boat: Decimal
    two_blades: Decimal
    three_or_four_blades: Decimal
    propeller_constant: Decimal
    mainsail_weight: Decimal
    foretriangle_weight: Decimal
    bowsprit_jib_weight: Decimal
    other_sail_weight: Decimal
    tidal_bands: tuple[TidalBand, ...]
    river_per_kmh: Decimal
    standard_speed_ms: Decimal
    shortest_fitted_m: Decimal
    longest_fitted_m: Decimal

    @property
    def type_names(self) -> list[str]:
        return [name for group in self.groups for name in (group.name, *group.members)]

    def find_type(self, written: str) -> str:
        """The rule's own name for a type, or for a kind of it. Empty if it has none."""
        for spelling in (squeezed(written), squeezed(kind_of(written))):
            for group in self.groups:
                if spelling in group.spellings:
                    return next((name for name in group.members if squeezed(name) == spelling), group.name)
        return ""

    def type_named(self, written: str) -> str:
        if not (name := self.find_type(written)):
            raise self.unknown_type(written)
        return name

    def group_of(self, boat_type: str) -> TypeGroup:
        spelling = squeezed(boat_type)
        for group in self.groups:
            if spelling in group.spellings:
                return group
        raise self.unknown_type(boat_type)

    def unknown_type(self, boat_type: str) -> InputError:
        return InputError(
            'The rule gives no TCF for the type "%(type)s". It knows: %(known)s.',
            field="type",
            type=boat_type,
            known=", ".join(self.type_names),
        )


# The least and the most that each constant can be.
BOUNDS = {
    **dict.fromkeys(
        ("a", "b", "c", "two_blades", "three_or_four_blades", "propeller_constant", "river_per_kmh"), (0, 1)
    ),
    **dict.fromkeys(
        ("mainsail_weight", "foretriangle_weight", "bowsprit_jib_weight", "other_sail_weight"), (0, 2)
    ),
    **dict.fromkeys(("shortest_fitted_m", "longest_fitted_m"), (0, 40)),
    **dict.fromkeys(("open_boat", "correction"), (-1, 1)),
    **dict.fromkeys(("from_kn", "to_kn"), (-10, 10)),
    **{"d": (-2, 2), "decimals": (2, 6), "standard_speed_ms": (1, 10), "p": (0, 5)},
}
MOST_GROUPS, MOST_BANDS, LONGEST_TYPE_NAME = 40, 9, 40


def check_rule(rule: Rule) -> None:
    """Refuses a version that would leave a type or a current with no answer, or with two."""
    for part in (rule, *rule.groups, *rule.tidal_bands):
        for name in BOUNDS.keys() & vars(part).keys():
            check_within(getattr(part, name), *BOUNDS[name], name)
    names = rule.type_names
    if len(rule.groups) > MOST_GROUPS or len(rule.tidal_bands) > MOST_BANDS:
        raise InputError(
            "A rule has at most %(groups)s groups and %(bands)s tidal bands.",
            groups=MOST_GROUPS,
            bands=MOST_BANDS,
        )
    if not all(squeezed(name) and name.isprintable() and len(name) <= LONGEST_TYPE_NAME for name in names):
        raise InputError("A type needs a name of at most %(most)s characters.", most=LONGEST_TYPE_NAME)
    if not rule.groups:
        raise InputError("The rule needs at least one type.")
    uses = Counter(spelling for group in rule.groups for spelling in group.spellings)
    uses.update(squeezed(name) for name in UNRATED_TYPES)
    for spelling, count in uses.items():
        if count > 1:
            raise InputError('The type "%(type)s" is in more than one group.', type=spelling)
    bands = rule.tidal_bands
    if (
        not bands
        or any(band.from_kn >= band.to_kn or band.p <= 0 for band in bands)
        or any(lower.to_kn != upper.from_kn for lower, upper in pairwise(bands))
    ):
        raise InputError("Each tidal band must begin where the one before it ends, and have a p above zero.")
    if rule.shortest_fitted_m >= rule.longest_fitted_m:
        raise InputError("The longest length must be above the shortest.", field="longest_fitted_m")


RULE_1963 = Rule(
    a=Decimal("0.015"),
    b=Decimal("0.034"),
    c=Decimal("0.0014"),
    d=Decimal("0.580"),
    decimals=3,
    # The paper names the six groups; their members are our reading.
    groups=(
        TypeGroup("rond jacht", "round yacht", Decimal("0"), ("boeier", "Fries jacht", "tjotter")),
        TypeGroup("schouw", "schouw", Decimal("0.040")),
        TypeGroup("grundel", "grundel", Decimal("-0.020")),
        TypeGroup(
            "vissersschip",
            "fishing boat",
            Decimal("0"),
            ("botter", "lemsteraak", "hoogaars", "schokker", "bol"),
        ),
        TypeGroup("tjalk", "tjalk", Decimal("-0.030"), ("skûtsje",), narrow=True),
        TypeGroup("Staverse jol", "Staverse jol", Decimal("0.030")),
    ),
    open_boat=Decimal("0.005"),
    two_blades=Decimal("0.007"),
    three_or_four_blades=Decimal("0.010"),
    propeller_constant=Decimal("0.02"),
    mainsail_weight=Decimal("1"),
    foretriangle_weight=Decimal("1"),
    # The class's practice until 1988; the paper does not say how Z is measured.
    bowsprit_jib_weight=Decimal("0.30"),
    other_sail_weight=Decimal("1"),
    tidal_bands=(
        TidalBand(Decimal("-1.0"), Decimal("-0.5"), Decimal("0.85")),
        TidalBand(Decimal("-0.5"), Decimal("0.5"), Decimal("1")),
        TidalBand(Decimal("0.5"), Decimal("1.0"), Decimal("1.15")),
        TidalBand(Decimal("1.0"), Decimal("1.5"), Decimal("1.25")),
        TidalBand(Decimal("1.5"), Decimal("2.0"), Decimal("1.35")),
    ),
    river_per_kmh=Decimal("0.108"),
    standard_speed_ms=Decimal("2.5"),
    shortest_fitted_m=Decimal("3.5"),
    longest_fitted_m=Decimal("15.3"),
)
