"""A named part with its places in the assembly, and what a list of them weighs and measures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from cyclo_opt.cad.shapes import Body

# Excel misreads these in UTF-8, and scripts trip over the byte-order mark that would cure it.
_PLAIN = str.maketrans({"Ø": "dia ", "×": "x", "·": " "})


class Place(NamedTuple):
    """A part is turned by `angle` about its own origin, which then goes to `centre` and `level`."""

    centre: complex = 0j
    angle: float = 0.0
    level: float = 0.0


@dataclass(frozen=True)
class Part:
    """`body` stands on the plane z = 0, as in the part's own files. `density` is in g/cm³."""

    name: str
    body: Body
    material: str
    density: float
    places: tuple[Place, ...]
    size: str
    note: str = ""

    @property
    def mass(self) -> float:
        """Of one, in g."""
        return self.body.volume * self.density / 1000


class Totals(NamedTuple):
    """In mm, g and g·mm². The inertia is of all parts as one rigid body, about the drive's axis."""

    diameter: float
    length: float
    mass: float
    inertia: float


def totals(parts: Sequence[Part]) -> Totals:
    inertia = 0.0
    for part in parts:
        volume, first, polar = part.body.moments()
        for centre, angle, _ in part.places:
            offset = 2 * (centre.conjugate() * first * np.exp(1j * angle)).real
            inertia += (polar + offset + volume * abs(centre) ** 2) * part.density / 1000
    placed = [(part.body, place) for part in parts for place in part.places]
    return Totals(
        diameter=2 * max(abs(place.centre) + body.reach for body, place in placed),
        length=max(place.level + body.end for body, place in placed)
        - min(place.level for _, place in placed),
        mass=sum(part.mass * len(part.places) for part in parts),
        inertia=float(inertia),
    )


def parts_list(parts: Sequence[Part]) -> pd.DataFrame:
    """`mass_g` is of one piece, and `total_mass_g` of `count` of them."""
    return pd.DataFrame(
        {
            "part": part.name,
            "count": len(part.places),
            "material": part.material,
            "size": part.size.translate(_PLAIN),
            "mass_g": round(part.mass, 3),
            "total_mass_g": round(part.mass * len(part.places), 3),
            "note": part.note.translate(_PLAIN),
        }
        for part in parts
    )
