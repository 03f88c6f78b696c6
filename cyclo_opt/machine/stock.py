"""The standard parts as arrays of records, and how the compiled model finds one of them."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import product
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from cyclo_opt.catalogue import fittings, rods
from cyclo_opt.catalogue.bearings import Bearing
from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import records

SAME_SIZE = 1e-6  # mm, for sizes that came through a conversion of units
_LEAST_KEYED = 8.0  # mm
_STEEL_DENSITY = 7.8e-3  # g/mm³


class Stock(NamedTuple):
    """The tables that the compiled model reads.

    Those of parts start with the smallest, and all but `bearings` end with an absent one.
    """

    bearings: Any
    # Rows of an inner and an outer bearing, the row at which the next bore begins, and the
    # strongest inner and outer bearing of this bore
    mixed_pairs: Any
    equal_pairs: Any
    flange_pairs: Any  # for each bore, equal drawn cups and then equal ball bearings
    main_bearings: Any  # indices
    widest_main: Any  # the greatest bore among them, up to each
    splines: Any
    shaft_rings: Any
    bore_rings: Any
    nuts: Any
    screws: Any
    keys: Any
    seals: Any
    rods: Any  # rows of diameter and length
    # See `Requirement`
    bearing_steps: Any = None
    contact_steps: Any = None
    woehler: Any = None
    motor_curve: Any = None


def as_records(parts: Iterable[Any], kind: np.dtype[Any], **others: Callable[[Any], float]) -> Any:
    """A record of each object's attributes, and a last one of zeros."""
    readers = [others.get(name) or attrgetter(name) for name in kind.names or ()]
    rows = [tuple(read(part) for read in readers) for part in parts]
    return np.array([*rows, (0.0,) * len(readers)], kind)


def _pair_table(bearings: tuple[Bearing, ...], bores: Iterable[list[tuple[int, int]]]) -> Any:
    def bulk(pair: tuple[int, int]) -> tuple[float, float]:
        return sum(bearings[i].D for i in pair), sum(bearings[i].B for i in pair)

    rows: list[tuple[int, ...]] = []
    for pairs in filter(None, bores):
        strongest = [max(seat, key=lambda i: bearings[i].C) for seat in zip(*pairs, strict=True)]
        rows += [(*pair, len(rows) + len(pairs), *strongest) for pair in sorted(pairs, key=bulk)]
    return np.array(rows, dtype=np.int64).reshape(-1, 5)


@lru_cache(maxsize=16)
def stock_of(bearings: tuple[Bearing, ...]) -> Stock:
    """`bearings` come smallest first, and keep their places."""
    table = as_records(
        bearings, records.BEARING, index=lambda each: 0,
        is_double_row=lambda each: each.kind == "double_row_angular",
        is_drawn_cup=lambda each: each.kind == "drawn_cup",
        is_crossed=lambda each: each.kind == "crossed_roller",
    )[:-1]  # fmt: skip
    table["index"] = np.arange(len(table))
    # A shaft is not hardened and ground as a raceway, and only a ball bearing locates it.
    by_bore: dict[float, list[int]] = {}
    for index in np.argsort(table["d"], kind="stable").tolist():
        each = table[index]
        if each.has_inner_ring and each.has_outer_ring and not each.is_crossed:
            by_bore.setdefault(each.d, []).append(index)
    bores = [(same, [i for i in same if bearings[i].is_ball]) for same in by_bore.values()]
    equal = {bearings[same[0]].d: [(i, i) for i in balls] for same, balls in bores}
    # The flange layout's input shaft may be a raceway. A cup has no seal, so it needs a lip seal.
    cups: dict[float, list[tuple[int, int]]] = {seal.d: [] for seal in fittings.SEALS}
    for index in np.flatnonzero(table["is_drawn_cup"]).tolist():
        cups.get(bearings[index].d, []).append((index, index))
    either = (kind.get(d, []) for d in sorted({*cups, *equal}) for kind in (cups, equal))
    is_main = table["is_crossed"] + table["is_ball"] - table["is_double_row"]
    return Stock(
        table,
        _pair_table(bearings, ([*product(same, balls)] for same, balls in bores)),
        _pair_table(bearings, equal.values()),
        _pair_table(bearings, either),
        np.flatnonzero(is_main).astype(np.int64),
        np.maximum.accumulate(table["d"][is_main != 0]),
        as_records(fittings.SPLINES, records.SPLINE),
        as_records(_by_size(fittings.SHAFT_RINGS), records.RING, listed=lambda each: 1),
        as_records(_by_size(fittings.BORE_RINGS), records.RING, listed=lambda each: 1),
        as_records(_by_size(fittings.NUTS), records.NUT),
        as_records(fittings.SCREWS, records.SCREW),
        as_records(fittings.KEYS, records.KEY),
        as_records(fittings.SEALS, records.SEAL),
        rods.LISTED_RODS,
    )


def _by_size(parts: dict[float, Any]) -> list[Any]:
    return [parts[size] for size in sorted(parts)]


@routine
def first_from(sizes: Any, least: float) -> int:
    """The row of the first part of at least this size, or else the last row."""
    low, high = 0, len(sizes) - 1
    while low < high:
        middle = (low + high) // 2
        if sizes[middle] >= least - SAME_SIZE:
            high = middle
        else:
            low = middle + 1
    return low


@routine
def of_size(table: Any, nominal: float) -> Record:
    """The ring or nut for this diameter, or the absent one."""
    low = first_from(table["nominal"], nominal)
    return table[low if abs(table[low].nominal - nominal) < SAME_SIZE else len(table) - 1]


@routine
def key_for(keys: Any, diameter: float) -> Record:
    """The parallel key of this shaft. It is absent below Ø8, where a flat is usual."""
    for key in keys:
        if _LEAST_KEYED <= diameter <= key.up_to_diameter:
            return key
    return keys[-1]


@routine
def seal_for(seals: Any, least_bore: float, most_bore: float, least: float, most: float) -> Record:
    """The first lip seal within these bores and outer diameters, or the absent one."""
    for index in range(first_from(seals["d"], least_bore), len(seals) - 1):
        seal = seals[index]
        if seal.d > most_bore + SAME_SIZE:
            break
        if least <= seal.D <= most:
            return seal
    return seals[-1]


@routine
def shoulder_height(bearing: Record) -> float:
    """A step that bears on one of the bearing's rings and clears the other."""
    return (bearing.D - bearing.d) / 8.0


@routine
def screw_length(least: float) -> float:
    """A length in which cap screws are sold."""
    step = 2.0 if least <= 12.0 else 4.0 if least <= 20.0 else 5.0 if least <= 70.0 else 10.0
    return step * math.ceil(least / step - SAME_SIZE)


@routine
def rod_length(stock: Stock, job: Record, diameter: float, least: float) -> float:
    """In a finished gearbox, pins and rollers have a length that can be ordered."""
    return rods.stock_length(stock.rods, diameter, least) if job.finished else least


@routine
def round_up_to(value: float, step: float) -> float:
    return step * np.ceil(value / step - SAME_SIZE)


@routine
def make_stand_in_ring(ring: Record, nominal: float, groove_ratio: float) -> None:
    """In the standards' proportions, for a diameter that they do not list."""
    ring.nominal, ring.listed = nominal, 0.0
    ring.thickness = max(0.4, round(2.5 * math.sqrt(nominal)) / 10.0)
    ring.groove_diameter = round(100.0 * nominal * groove_ratio) / 100.0
    ring.groove_width = ring.thickness + 0.1


@routine
def guessed_mass(d: float, D: float, B: float) -> float:
    """Of a bearing, as if two thirds of it were steel."""
    return _STEEL_DENSITY * math.pi / 6.0 * (D * D - d * d) * B


@routine
def make_stand_in_bearing(bearing: Record, d: float, D: float, B: float) -> None:
    """An envelope without ratings."""
    bearing.d, bearing.D, bearing.B, bearing.index = d, D, B, records.NOT_HELD
    bearing.C = bearing.C0 = bearing.Cu = bearing.limiting_speed = math.nan
    bearing.is_double_row = bearing.is_drawn_cup = bearing.is_crossed = 0.0
    bearing.is_ball = bearing.has_inner_ring = bearing.has_outer_ring = 1.0
    bearing.mass = guessed_mass(d, D, B)
