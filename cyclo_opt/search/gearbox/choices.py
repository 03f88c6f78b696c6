"""The table of what a gearbox search picks from a list: counts, stock sizes and bearings."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.catalogue.rods import DOWEL_DIAMETERS, ROD_DIAMETERS
from cyclo_opt.config.drive import MAX_PINS, MIN_PINS
from cyclo_opt.config.schema import Config
from cyclo_opt.machine.choices import HOLDABLE, KIND_NAMES
from cyclo_opt.machine.model import GearboxModel

THICKNESS_STEP = 0.5  # mm
_THICKNESSES = (1.0, 250.0)  # mm, unless the config bounds them
_NEIGHBOURS, _ROWS_AT_ONCE = 160, 256
# Typed friction coefficients cannot tell the other kinds of pin from these, which slide.
_SLIDING = {"roller_type": ("grooved", "supported"), "pin_type": ("plain",)}
SAME_SIZE = 1e-7  # mm, for sizes that came through a conversion of units

Range = tuple[float, float]


@dataclass(frozen=True)
class Choice:
    """A list of options. Each sets one value in each of `columns`."""

    columns: Mapping[str, Floats]
    places: Floats  # (options, dimensions): options that are alike lie near each other
    chance: float  # that a step of the polish changes it
    reach: float = 2.0  # the mean number of neighbours that such a step passes over
    is_niche: bool = False  # each option is refined apart, as it needs other sizes to do well
    is_kind: bool = False  # and each keeps a share of the steps even while it is behind
    # Of a stock size: the choice that says which sizes exist, and a row of flags for each option
    stocked_by: tuple[str, Any] | None = None

    def __len__(self) -> int:
        return len(self.places)

    @cached_property
    def neighbours(self) -> Any:
        """For each option, the others from the nearest on."""
        return _neighbours(tuple(map(tuple, self.places.tolist())))

    @cached_property
    def in_stock(self) -> Any:
        """(kinds, options): the greatest option up to each that exists, or else the least."""
        assert self.stocked_by is not None
        exists = self.stocked_by[1]
        below = np.maximum.accumulate(np.where(exists, np.arange(len(self)), -1), axis=1)
        return np.where(below < 0, exists.argmax(axis=1)[:, None], below)

    def nearest(self, columns: Mapping[str, Floats]) -> Any:
        """For each design, the option that is most like its own."""
        ours, theirs = (
            np.log(np.column_stack([each[name] for name in self.columns]) + 2.0)
            for each in (self.columns, columns)
        )
        return _squared_distances(theirs, ours).argmin(axis=1)


@lru_cache(maxsize=64)  # a search of an eased requirement has the same choices
def _neighbours(places: tuple[tuple[float, ...], ...]) -> Any:
    points, count = np.array(places), min(max(len(places) - 1, 1), _NEIGHBOURS)
    found = []
    for start in range(0, len(points), _ROWS_AT_ONCE):
        apart = _squared_distances(points[start : start + _ROWS_AT_ONCE], points)
        np.fill_diagonal(apart[:, start:], np.inf)
        found.append(np.argsort(apart, axis=1, kind="stable")[:, :count].copy())
    return np.vstack(found)


def _squared_distances(ones: Floats, others: Floats) -> Any:
    """SciPy would take longer to load than a whole search spends on these."""
    return sum((one[:, None] - other) ** 2 for one, other in zip(ones.T, others.T, strict=True))


def bounds_of(config: Config, name: str) -> Range:
    """What `variables` and `limits` together leave of a quantity's range."""
    given = config.variables.given() if config.variables else {}
    low, high = given.get(name, (0.0, math.inf))
    if limit := getattr(config.limits, name):
        tighter = max(low, limit.min or 0.0), min(high, limit.max or math.inf)
        # If the two disagree the range wins, and the limit is reported as missed.
        return tighter if tighter[0] <= tighter[1] else (low, high)
    return low, high


def _range(given: Any, default: Range) -> Range:
    return default if given is None else given if isinstance(given, tuple) else (given, given)


def _ordered(name: str, values: Any, chance: float, reach: float = 2.0, **more: Any) -> Choice:
    values = np.asarray(values, dtype=np.float64)
    return Choice({name: values}, np.log(values)[:, None], chance, reach, **more)


def _counts(given: Any, default: Range = (0, 0)) -> range:
    low, high = _range(given, default)
    return range(int(low), int(high) + 1)


def _ratios(config: Config) -> Sequence[int]:
    """Without those that the motor could not drive even with no losses, if any others are left."""
    every, motor, drive = _counts(config.drive.ratio), config.motor, config.drive
    strongest = max((torque for _, torque in motor.curve_points()), default=math.inf)
    return [
        ratio
        for ratio in every
        if strongest * drive.reduction(ratio) >= config.load.torque
        and config.input_speed(drive.reduction(ratio)) <= motor.top_speed()
    ] or every


def _within(stock: Sequence[float] | Floats, bounds: Range) -> Sequence[float]:
    """The stock sizes in a range. A range without one, as of a held size, is taken at its word."""
    low, high = bounds
    inside = [size for size in stock if low - SAME_SIZE <= size <= high + SAME_SIZE]
    return np.clip(inside, low, high).tolist() or [low or high]


def _thicknesses(config: Config) -> Sequence[float]:
    low, high = _range(config.drive.disc_thickness, _THICKNESSES)
    top = min(high, low + _THICKNESSES[1])
    steps = np.arange(max(low // THICKNESS_STEP, 1), top // THICKNESS_STEP + 2)
    return _within(THICKNESS_STEP * steps, (low, high))


def _seats(config: Config, model: GearboxModel, thickest: float) -> Choice:
    """Each eccentric bearing, with the bore and the least thickness that hold it."""
    low, high = _range(config.drive.shaft_radius, (0.0, math.inf))
    held = model.requirement.held.get("bearings.eccentric")
    seats = []
    for index in range(len(model.bearings)) if held is None else [int(held)]:
        bearing = model.bearings[index]
        seat = model.seat_for(index)
        radius, thickness = seat or (bearing.D / 2, bearing.B)
        fits = seat is not None and radius <= high + SAME_SIZE and thickness <= thickest + SAME_SIZE
        seats.append((fits, index, min(max(radius, low), high), thickness, bearing.d, bearing.D))
    # If none fits, all are offered, so that the model says what is wrong with the nearest.
    rows = sorted((s for s in seats if s[0]) if any(s[0] for s in seats) else seats, key=_by_bulk)
    _, index, radius, thickness, bore, outer = np.array(rows, dtype=np.float64).T
    thickness = np.maximum(thickness, THICKNESS_STEP)
    return Choice(
        {"eccentric_bearing": index, "shaft_radius": radius, "least_thickness": thickness},
        np.log(np.column_stack([outer**2, thickness, bore])),
        chance=0.25,
        reach=12.0,
        is_niche=True,
    )


def _by_bulk(seat: tuple[Any, ...]) -> tuple[float, ...]:
    return seat[5], seat[3]


def open_kinds(config: Config, model: GearboxModel, name: str) -> Sequence[str]:
    """The layouts, or the kinds of ring pin or output pin, that the search may choose from."""
    if given := getattr(config.drive, name):
        return [given]
    if name == "layout":  # a held part may belong to one of them
        needed = {HOLDABLE[key].layout for key in model.requirement.held} - {""}
        return sorted(needed) or KIND_NAMES[name]
    kinds = KIND_NAMES[name] if config.lubrication else _SLIDING[name]
    # Sleeves would need a lathe, and a printed disc is so thick that bearings would be hundreds.
    unfit = ("sleeved", "bearing") if config.make == "printed" else ()
    return [kind for kind in kinds if kind not in unfit]


def _kind(config: Config, model: GearboxModel, name: str) -> Choice:
    options = np.array([KIND_NAMES[name].index(each) for each in open_kinds(config, model, name)])
    return Choice({name: options.astype(float)}, np.eye(len(options)), 0.08, 10.0, is_kind=True)


def _radii(config: Config, model: GearboxModel, name: str, kind: str, chance: float) -> Choice:
    """Those of stock rods or, for a pin that carries bearings, of ball bearings."""
    bounds = bounds_of(config, name)
    balls = sorted({each.D / 2 for each in model.bearings if each.kind == "deep_groove"})
    rods = (DOWEL_DIAMETERS if config.make == "printed" else ROD_DIAMETERS) / 2
    stocks = [
        _within(balls if each == "bearing" and balls else rods, bounds)
        for each in open_kinds(config, model, kind)
    ]
    radii = np.unique(np.concatenate(stocks))
    exists = np.array([np.isin(radii, stock) for stock in stocks])
    return _ordered(name, radii, chance, stocked_by=(kind, exists))


def choices_of(config: Config, model: GearboxModel) -> dict[str, Choice]:
    """`config` has the defaults of a gearbox search filled in."""
    drive, thicknesses = config.drive, _thicknesses(config)
    pins = _counts(drive.output_pins, (MIN_PINS, MAX_PINS))
    return {
        "ratio": _ordered("ratio", _ratios(config), 0.15, 3.0),
        "discs": _ordered("discs", _counts(drive.discs), 0.05, is_niche=True),
        "output_pins": _ordered("output_pins", pins, 0.25, 3.0),
        **{name: _kind(config, model, name) for name in KIND_NAMES},
        "seat": _seats(config, model, thicknesses[-1]),
        "disc_thickness": _ordered("disc_thickness", thicknesses, 0.15, 3.0),
        "Rr": _radii(config, model, "Rr", "roller_type", 0.15),
        "Rpin": _radii(config, model, "Rpin", "pin_type", 0.3),
    }
