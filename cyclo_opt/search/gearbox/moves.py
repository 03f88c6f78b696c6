"""Random moves from one row of genes to another, in compiled code.

The chances and spreads are settings of the search, chosen by trials; none enters the model.
"""

import math
from typing import Any

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import kernel, routine
from cyclo_opt.jit.maths import rough_log
from cyclo_opt.jit.records import Record, by_reference, record
from cyclo_opt.search.gearbox.genes import (
    CHOICES,
    DESIGN,
    GENES,
    PIN,
    PINS,
    RING,
    SEAT,
    SHARE,
    SHORTENING,
    THICKNESS,
    Tables,
    at_most,
    fit,
    option_of,
)

# The least and the greatest spread of a step in a size's logarithm
_LEAST_SPREAD, _MOST_SPREAD = 0.002, 0.25
_PIN_LEAP = 0.6  # the spread of a leap in the logarithm of the count of pins
_PIN_SIZE_LEAP = 0.12  # and in their radius's, beyond what the count calls for
_KEEPING_REACH = 0.55  # the share of steps that leave Rpo + Rpin as it is
# The linear congruential generator of MMIX (Knuth 1997). A step takes hundreds of random numbers,
# and with NumPy's generators they would take as long as all the rest of it.
_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
_LOW_BITS = np.uint64(11)

# Scratch space: the state of the random numbers, where a move starts, and where it ends
WALKER = record(state=np.uint64, start=DESIGN, drawn=DESIGN)


def walker(random: np.random.Generator) -> Any:
    """An array of one `WALKER`."""
    walkers = np.zeros(1, WALKER)
    walkers["state"] = random.integers(2**63)
    return walkers


@routine
def uniform(w: Record) -> float:
    w.state = w.state * _MULTIPLIER + _INCREMENT
    return float(np.int64(w.state >> _LOW_BITS)) * 2.0**-53


@routine
def _normal(w: Record) -> float:
    """Near enough: it has the same variance, and ends at ±3."""
    return 2.0 * (uniform(w) + uniform(w) + uniform(w)) - 3.0


@routine
def _factor(log: float) -> float:
    """The start of the exponential's series, which is never below a half."""
    return 1.0 + log * (1.0 + 0.5 * log)


@routine
def log_uniform(w: Record, low: float, high: float) -> float:
    return low * math.exp(uniform(w) * math.log(high / low))


@routine
def sometimes(w: Record, reach: float) -> float:
    """What `fit` takes so that a share of the steps keep their reach."""
    return reach * (uniform(w) < _KEEPING_REACH)


@routine
def _to_neighbour(d: Record, t: Tables, gene: int, rank: int) -> None:
    choice = t.choices[gene]
    d.genes[gene] = t.neighbours[choice.first + int(d.genes[gene]), rank % choice.neighbours]


@routine
def change(w: Record, d: Record, t: Tables, gene: int) -> None:
    """Move one choice to a neighbouring option. The nearer ones are the likelier."""
    rank = rough_log(1.0 - uniform(w)) / t.choices[gene].falloff
    _to_neighbour(d, t, gene, int(rank))
    if gene == SEAT and uniform(w) < 0.7:  # most go as thin as the new bearing allows
        d.genes[THICKNESS] = 0.0


@routine
def reseat(w: Record, d: Record, t: Tables) -> None:
    """To any bearing of a like size, in a disc as thin as that allows."""
    _to_neighbour(d, t, SEAT, int(uniform(w) * t.choices[SEAT].neighbours))
    d.genes[THICKNESS] = 0.0


@routine
def _scale(d: Record, t: Tables, gene: int, factor: float) -> None:
    """To the option nearest to this multiple of its own."""
    wanted, choice = factor * option_of(d, t, gene).value, t.choices[gene]
    below = at_most(t, gene, wanted, choice.count - 1)
    above = min(below + 1, choice.count - 1)
    middle = 0.5 * (t.options[choice.first + below].value + t.options[choice.first + above].value)
    d.genes[gene] = above if wanted > middle else below


@routine
def leap(w: Record, d: Record, t: Tables, share: float) -> None:
    """With this chance, to another bearing, kind, or number of discs or pins."""
    for gene in range(CHOICES):
        if uniform(w) < share * t.choices[gene].leap:
            change(w, d, t, gene)
    # A few thick pins do as many thin ones do, and no small step leads from these to those.
    if uniform(w) < 0.5 * share:
        more = _PIN_LEAP * _normal(w) * uniform(w)
        _scale(d, t, PINS, math.exp(more))
        _scale(d, t, PIN, math.exp(_PIN_SIZE_LEAP * _normal(w) - 0.4 * more))


@routine
def step(w: Record, d: Record, t: Tables, mate: Floats) -> None:
    """To a neighbour. Some take a few genes from their `mate` first, unless that is empty."""
    genes = d.genes
    if len(mate) and uniform(w) < 0.15:
        for gene in range(GENES):
            if uniform(w) < 0.6 and not (gene < CHOICES and t.choices[gene].is_niche):
                genes[gene] = mate[gene]
    elif uniform(w) < 0.65:  # the rest refine the sizes alone
        for gene in range(CHOICES):
            if uniform(w) < t.choices[gene].chance:
                change(w, d, t, gene)
    spread = log_uniform(w, _LEAST_SPREAD, _MOST_SPREAD)
    ring = spread * _normal(w) * (uniform(w) < 0.65)
    shortening = spread * _normal(w) * (uniform(w) < 0.65)
    genes[RING] *= _factor(ring)
    # Or the eccentricity stays.
    genes[SHORTENING] *= _factor(0.5 * shortening - ring * (uniform(w) < 0.4))
    genes[SHARE] += 3.0 * spread * _normal(w) * (uniform(w) < 0.65)


@kernel
def step_designs(designs: Any, tables: Tables, walkers: Any) -> None:
    """Move the genes of each to a random neighbour."""
    t = by_reference(tables)
    for d in designs:
        step(walkers[0], d, t, d.genes[:0])
        fit(d, t, 0.0)
