"""Rolling bearings, in mm, N, rpm and g."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

from cyclo_opt.catalogue.tables import rows_of

BALL_KINDS = ("deep_groove", "double_row_angular")
BEARING_KINDS = (
    *BALL_KINDS, "cylindrical_roller", "roller_without_outer_ring",
    "needle", "drawn_cup", "needle_cage", "crossed_roller",
)  # fmt: skip
# ISO 281's factor a1.
LIFE_AT_RELIABILITY = {0.9: 1.0, 0.95: 0.64, 0.96: 0.55, 0.97: 0.47, 0.98: 0.37, 0.99: 0.25}


@dataclass(frozen=True)
class Bearing:
    designation: str
    kind: str
    d: float  # bore
    D: float  # outer diameter
    B: float  # width
    C: float  # dynamic load rating
    C0: float  # static load rating
    Cu: float  # fatigue load limit
    limiting_speed: float
    mass: float
    maker: str = ""  # whose ratings these are

    @classmethod
    def envelope(cls, d: float, D: float, B: float, mass: float = math.nan) -> "Bearing":
        """A place-holder with no ratings."""
        name = f"unlisted {d:.4g}×{D:.4g}×{B:.4g}"
        return cls(name, BALL_KINDS[0], d, D, B, math.nan, math.nan, math.nan, math.nan, mass)

    @property
    def listed(self) -> bool:
        return not math.isnan(self.C)

    @property
    def label(self) -> str:
        size = f"{self.kind.replace('_', ' ')}, {self.d:g}×{self.D:g}×{self.B:g}"
        return f"{self.designation} ({size})" if self.listed else self.designation

    @property
    def is_ball(self) -> bool:
        return self.kind in BALL_KINDS

    @property
    def is_crossed(self) -> bool:
        return self.kind == "crossed_roller"

    @property
    def has_inner_ring(self) -> bool:
        return self.kind not in ("drawn_cup", "needle_cage")

    @property
    def has_outer_ring(self) -> bool:
        return self.kind not in ("needle_cage", "roller_without_outer_ring")


class Bearings(tuple[Bearing, ...]):
    """A whole catalogue is the key of some caches, so it is hashed by its length alone."""

    def __hash__(self) -> int:
        return len(self)


@cache
def built_in_bearings() -> tuple[Bearing, ...]:
    return tuple(Bearing(**row) for row in rows_of("bearings"))


@lru_cache(maxsize=16)
def by_size(own: tuple[Bearing, ...], *, with_built_in: bool) -> tuple[Bearing, ...]:
    bearings = own + built_in_bearings() if with_built_in else own
    return Bearings(sorted(bearings, key=lambda bearing: (bearing.D, bearing.B, bearing.mass)))
