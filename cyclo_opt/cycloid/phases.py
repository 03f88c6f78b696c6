"""The phases at which a turn is sampled. None of this depends on the design.

A disc's loads depend on two phases only: the ring's, within one roller pitch, and the pins',
within one pin pitch. Both are sampled for Simpson's rule, with a node on each kink, where a
roller or a pin takes up or sheds its load.
"""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import formula

# Samples around the ring and around the pin circle. With these, efficiency is good to 1e-4.
_RING_SAMPLES = 300
_PIN_SAMPLES = 40
# The two phases are tied by the gearing. Past this many beats the tie no longer shows.
_LOCKED_BEATS = 12


class Phases(NamedTuple):
    loaded: Floats  # (ring phases,): how many rollers carry load
    rollers: Floats  # (ring phases, rollers, 2): cos a and sin a of those
    pins: Floats  # (ring phases, pin phases, 4): Σu, Σu², Σu·cos b, and the weight in a mean
    one_pin: Floats  # (angles, discs, 4): the three sums and u, while one pin passes its peak


def sample_phases(z: int, pins: int, discs: int) -> Phases:
    # At one ring phase the discs meet `pin_beats` evenly spaced pin phases, and these move on
    # by `ring_beats` of their spacings while the ring moves one pitch.
    common = math.gcd(z, pins)
    spread = discs // math.gcd(discs, pins // common)
    pin_beats, ring_beats = spread * z // common, spread * pins // common
    locked = max(pin_beats, ring_beats) <= _LOCKED_BEATS

    step = 8 * ring_beats if locked else 4
    ring_phase, ring_weight = _simpson(step * math.ceil(_RING_SAMPLES / (step * (z + 1))))
    if locked:
        pin_phase = ring_phase[:, None] * pins / z + np.arange(pin_beats) / pin_beats
        sums, pin_weight = _stacked_sums(pins, pin_phase), np.full(pin_beats, 1 / pin_beats)
    else:
        sums, pin_weight = _unlocked_pins(pins)
    table = np.empty((len(ring_phase), len(pin_weight), 4))
    table[..., :3], table[..., 3] = sums, ring_weight[:, None] * pin_weight
    return Phases(*_loaded_rollers(z + 1, len(ring_phase)), table, _one_pin(pins, discs))


def _stacked_sums(pins: int, pin_phase: Floats) -> Floats:
    return np.stack(pin_sums(pins, 2 * np.pi * pin_phase / pins), axis=-1)


@cache
def _unlocked_pins(pins: int) -> tuple[Floats, Floats]:
    """The sums and the weight at each pin phase, which then serve for every ring phase."""
    kinks = 1 + pins % 2
    nodes, weights = _simpson(4 * kinks * math.ceil(_PIN_SAMPLES / (4 * pins)) * kinks)
    return _stacked_sums(pins, nodes), weights


@lru_cache(maxsize=2048)
def packed_phases(z: int, pins: int, discs: int) -> Floats:
    """As one row, so that those of many stages can stand end to end. It starts with five counts."""
    phases = sample_phases(z, pins, discs)
    counts = *phases.rollers.shape[:2], phases.pins.shape[1], *phases.one_pin.shape[:2]
    return np.concatenate([counts, *(table.ravel() for table in phases)])


@formula
def unpacked(row: Floats) -> tuple[Phases, Floats]:
    """The first stage's phases, and the rest of the row."""
    rings, rollers, nodes = int(row[0]), int(row[1]), int(row[2])
    angles, discs = int(row[3]), int(row[4])
    to_rollers = 5 + rings
    to_pins = to_rollers + 2 * rings * rollers
    to_one_pin = to_pins + 4 * rings * nodes
    end = to_one_pin + 4 * angles * discs
    phases = Phases(
        row[5:to_rollers],
        row[to_rollers:to_pins].reshape(rings, rollers, 2),
        row[to_pins:to_one_pin].reshape(rings, nodes, 4),
        row[to_one_pin:end].reshape(angles, discs, 4),
    )
    return phases, row[end:]


def pin_sums(pins: int, first_pin: Floats) -> tuple[Floats, Floats, Floats]:
    """Σu, Σu² and Σu·cos b, with the first pin at the given angles from the crank.

    >>> np.round(pin_sums(4, np.array(np.pi / 4)), 3)[:2].tolist()
    [1.414, 1.0]
    """
    b = first_pin[..., None] + 2 * np.pi * np.arange(pins) / pins
    u = np.maximum(np.sin(b), 0.0)
    return u.sum(-1), (u * u).sum(-1), (u * np.cos(b)).sum(-1)


@cache
def _simpson(count: int) -> tuple[Floats, Floats]:
    """Nodes and weights for the mean of a function of period 1."""
    index = np.arange(count)
    return index / count, (1 + index % 2) * 2 / (3 * count)


@lru_cache(maxsize=256)
def _loaded_rollers(rollers: int, phases: int) -> tuple[Floats, Floats]:
    nodes = _simpson(phases)[0][:, None]
    # At phase 0 the first roller stands at dead centre.
    a = 2 * np.pi * (np.arange(rollers // 2 + 1) + (nodes == 0) + nodes) / rollers
    is_loaded = (np.sin(a) > 1e-9) & (a < np.pi)
    table = np.where(is_loaded[..., None], np.stack([np.cos(a), np.sin(a)], axis=-1), 0.0)
    return is_loaded.sum(axis=1).astype(float), table


@cache
def _one_pin(pins: int, discs: int) -> Floats:
    """A pin's force peaks within half a pitch of a right angle from its disc's crank."""
    b = np.pi / 2 + np.pi / pins * np.linspace(-1, 1, 65 if pins % 2 and pins < 9 else 17)
    # The last disc is farthest from the flange. Two discs never load one pin at once.
    b = b[:, None] + 2 * np.pi * np.arange(3 if discs == 3 else 1) / 3
    return np.stack([*pin_sums(pins, b), np.maximum(np.sin(b), 0.0)], axis=-1)
