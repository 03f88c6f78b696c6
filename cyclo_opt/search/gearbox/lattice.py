"""The gearboxes that can be ordered and drawn for one config, as rows of genes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.catalogue.bearings import BALL_KINDS
from cyclo_opt.config.schema import Config
from cyclo_opt.machine.model import GearboxModel
from cyclo_opt.search.gearbox.choices import SAME_SIZE, Choice, bounds_of, choices_of
from cyclo_opt.search.gearbox.genes import (
    BOUNDS,
    CHOICE,
    CHOICES,
    DESIGN,
    GENES,
    NAMES,
    OPTION,
    PINS,
    RING,
    ROLLER,
    SEAT,
    SHORTENING,
    Tables,
    make_designs,
    pin_circle_room,
)
from cyclo_opt.search.gearbox.moves import step_designs, walker

_K_RANGE = (0.05, 0.99)
_LARGEST_RING = 1e4  # mm
_PIN_BANDS = (9, 16)  # the counts of output pins at which a new niche begins
_LIKE_SEATS, _RINGS = 12, (0.97, 1.0, 1.025, 1.05, 1.075, 1.1, 1.14)
_NO_POINTS = np.zeros((0, GENES))

Columns = dict[str, Floats]


class Lattice:
    """Sizes give way to each other where parts would overlap, so that most genes make a drive."""

    def __init__(self, config: Config, model: GearboxModel) -> None:
        self.choices = [*map(choices_of(config, model).__getitem__, NAMES[:CHOICES])]
        self.niches = [gene for gene, each in enumerate(self.choices) if each.is_niche]
        self.kinds = [gene for gene, each in enumerate(self.choices) if each.is_kind]
        self._bounds = {name: bounds_of(config, name) for name in ("Rp", "xmod")}
        self._bands = np.digitize(self.choices[PINS].columns["output_pins"], _PIN_BANDS)
        named = dict(zip(NAMES, self.choices, strict=False))
        widest = max(each.neighbours.shape[1] for each in self.choices)
        self.tables = Tables(
            _bounds(config),
            _choices(self.choices),
            np.concatenate([_options(name, named, model) for name in named]).astype(OPTION),
            np.vstack(
                [
                    np.pad(each.neighbours, [(0, 0), (0, widest - each.neighbours.shape[1])])
                    for each in self.choices
                ],
                dtype=np.int32,
            ),
        )

    def is_like(self, other: "Lattice") -> bool:
        """Whether the two offer the same sizes and choices."""
        pairs = zip(self.tables, other.tables, strict=True)
        return all(ours.tobytes() == theirs.tobytes() for ours, theirs in pairs)

    def placed(self, genes: Floats, *, fits: bool = False, points: Floats = _NO_POINTS) -> Any:
        """An array of `DESIGN`."""
        designs = np.zeros(len(genes), DESIGN)
        designs["genes"] = genes
        make_designs(designs, self.tables, np.array(points, np.float64, order="C"), fits)
        return designs

    def from_cube(self, points: Floats) -> Floats:
        """Genes from points of the unit cube."""
        return self.placed(points, fits=True, points=points)["genes"]

    def stepped(self, genes: Floats, random: np.random.Generator) -> Floats:
        """A random neighbour of each."""
        designs = self.placed(genes)
        with np.errstate(over="ignore"):  # for runs with NUMBA_DISABLE_JIT=1
            step_designs(designs, self.tables, walker(random))
        return designs["genes"]

    def designs(self, genes: Floats) -> Columns:
        """The columns that the model scores."""
        options = genes[:, :CHOICES].T.astype(np.intp, order="C")
        made = {
            name: values[options[gene]]
            for gene, choice in enumerate(self.choices)
            for name, values in choice.columns.items()
        }
        z = made["ratio"]
        return made | {
            "Rpo": self.placed(genes)["Rpo"],
            "Rp": (genes[:, RING] * z / (z + 1)).clip(*self._bounds["Rp"]),
            "xmod": (1 - genes[:, SHORTENING]).clip(*self._bounds["xmod"]),
        }

    def genes_of(self, made: Mapping[str, Floats]) -> Floats:
        """The genes nearest to designs from another lattice."""
        z, K = made["ratio"], 1 - made["xmod"]
        R, e = made["Rp"] * (z + 1) / z, K * made["Rp"] / z
        inner, outer = pin_circle_room(
            self.tables.bounds[0].wall, made["shaft_radius"], R - made["Rr"] - e, made["Rpin"] + e,
            np.sin(np.pi / made["output_pins"]),
        )  # fmt: skip
        share = (made["Rpo"] - inner) / np.maximum(outer - inner, SAME_SIZE)
        genes = np.column_stack([*(each.nearest(made) for each in self.choices), R, K, share])
        return self.placed(genes, fits=True)["genes"]

    def reseated(self, genes: Floats) -> Floats:
        """One design on each bearing like its own, with rings of several sizes round the same pins.

        Each comes as thick as before, and as thin as its bearing allows.
        """
        seats = self.choices[SEAT]
        grid = np.meshgrid(seats.neighbours[int(genes[SEAT]), :_LIKE_SEATS], _RINGS, (1.0, 0.0))
        seat, larger, thicker = map(np.ravel, grid)
        made = self.designs(np.tile(genes, (len(seat), 1)))
        made |= {name: values[seat] for name, values in seats.columns.items()}
        made["Rp"], made["disc_thickness"] = larger * made["Rp"], thicker * made["disc_thickness"]
        return np.unique(self.genes_of(made), axis=0)

    def niches_of(self, genes: Floats) -> Floats:
        """Columns of whole numbers. Designs that differ in one are refined apart."""
        return np.column_stack([genes[:, self.niches], self._pin_bands(genes)])

    def families_of(self, genes: Floats) -> Any:
        """A number for each combination of niche, kinds and ring pins."""
        families = self._pin_bands(genes)
        for gene in (*self.niches, *self.kinds, ROLLER):
            families = families * len(self.choices[gene]) + genes[:, gene]
        return families.astype(np.int64)

    def _pin_bands(self, genes: Floats) -> Any:
        return self._bands[genes[:, PINS].astype(np.intp)]


def _bounds(config: Config) -> Any:
    bounds = np.zeros(1, BOUNDS)
    for name in ("Rp", "ring_radius", "eccentricity", "Rpo"):
        bounds[name] = bounds_of(config, name)
    bounds["wall"] = max(config.checks.min_wall, bounds_of(config, "wall_thickness")[0])
    bounds["largest_ring"] = min(
        config.drive.housing_radius or _LARGEST_RING,
        *(bounds_of(config, name)[1] / 2 for name in ("outer_diameter", "overall_diameter")),
    )
    low, high = bounds_of(config, "xmod")
    bounds["K"] = (
        1 - high if high < 1 else min(_K_RANGE[0], 1 - low),
        1 - low if low > 0 else max(_K_RANGE[1], 1 - high),
    )
    return bounds


def _choices(choices: list[Choice]) -> Any:
    table = np.zeros(len(choices), CHOICE)
    for name in ("chance", "is_niche"):
        table[name] = [getattr(each, name) for each in choices]
    with np.errstate(divide="ignore"):
        table["falloff"] = np.log([1 - 1 / each.reach for each in choices])
    table["count"] = [len(each) for each in choices]
    table["first"] = table["count"].cumsum() - table["count"]
    table["neighbours"] = [each.neighbours.shape[1] for each in choices]
    table["chance"] *= table["count"] > 1
    leaps = table["chance"] * [each.is_niche or each.is_kind for each in choices]
    table["leap"] = leaps / (leaps.sum() or 1.0)
    return table


def _options(name: str, choices: Mapping[str, Choice], model: GearboxModel) -> Any:
    choice = choices[name]
    table = np.zeros(len(choice), OPTION)
    values = table["value"] = choice.columns["shaft_radius" if name == "seat" else name]
    table["log"] = np.log(np.maximum(values, 1e-3))
    table["sine"] = np.sin(np.pi / np.maximum(values + (name == "ratio"), 1))
    if choice.stocked_by:
        table["stock"][:, : len(choice.in_stock)] = choice.in_stock.T
    if name == "seat":
        thicknesses = choices["disc_thickness"].columns["disc_thickness"]
        least = choice.columns["least_thickness"] - SAME_SIZE
        table["thinnest"] = np.searchsorted(thicknesses[:-1], least)
        bearings = [model.bearings[int(index)] for index in choice.columns["eccentric_bearing"]]
        table["ratings"][:, :3] = np.log([(each.d, each.C, each.C0) for each in bearings])
        table["ratings"][:, 3] = [each.kind in BALL_KINDS for each in bearings]
        table["ratings"][:, 4] = [each.has_outer_ring for each in bearings]
    return table
