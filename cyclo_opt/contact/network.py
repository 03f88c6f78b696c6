"""The compiled solver for a whole drive: contacts behind gaps, on supports that give way.

The unknowns are four for each disc, and last the output shaft's twist. A disc's four are its
own twist, its shift across the crank, its shift along the crank, and the carrier's shift along
the crank in its plane. Shifts are divided by a length, so that all are angles. The contacts feel
four motions of a disc: a twist and a shift against the rollers, and the same against the pins.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.contact.pins import LEAST_APPROACH, PINS, bend_pins, if_touching, unload_pins
from cyclo_opt.contact.play import free_twist, needed_clearance
from cyclo_opt.jit import formula, kernel, routine, summing
from cyclo_opt.jit.lanes import LANES
from cyclo_opt.mechanics.springs import HERTZ_EXPONENT, better_root_in_series, rough_root_in_series

OWN_TWIST, ACROSS, ALONG, CARRIER, PER_DISC = range(5)
_RING_TWIST, _RING_SHIFT, _PIN_TWIST, _PIN_SHIFT = range(4)
# What the kernel gives for each assembly at each phase. The unknowns follow these.
STIFFNESS, PLAY, UNKNOWNS = range(3)
# Its scratch space: rows with a value for each contact, and rows with one for each unknown.
_GAP, _BARE_GAP, _FORCE, _APPROACH, _ROOT, CONTACT_ROWS = range(6)
_AT, _STEP, _RESIDUAL, _MOTION, _LOAD, UNKNOWN_ROWS = range(6)


class Network(NamedTuple):
    """In N and mm. Tables have a row for each phase, and for each disc its rollers then pins."""

    lever: Floats  # approach for each radian of twist
    over_lever: Floats  # its inverse, and 0 at a dead centre
    side: Floats  # approach for each unit of shift along the crank
    arm: Floats  # moment for each newton: the lever, and friction's part
    gap: Floats
    error_weight: Floats  # (phases, kinds, contacts): the gap that a unit error opens
    clearance: Floats  # (contacts,): the part of the gap that a designer may choose afresh
    frame: Floats  # stiffness of the shafts and bearings, between the unknowns
    roller_compliance: Floats  # (discs,)
    pin_compliance: Floats  # (3, 3): along one disc's contact with a pin, under another's force
    start: Floats  # (phases, unknowns)
    reach: Floats  # the longest first step of the twist against the rollers, and the pins
    rollers: int
    pins: int
    roller_stiffness: float  # of a contact, as in `Spring`
    pin_stiffness: float
    linear: bool
    torque: float
    accuracy: float  # of the balance, as a share of the torque
    evaluations: int  # after which a solve is given up
    finds_stiffness: bool = True  # if not, it is given as 0
    finds_play: bool = True  # and the clearance that is needed


@formula
def _parts(motion: int, output: int) -> tuple[int, int, float]:
    """A motion is one unknown, plus another times a sign."""
    kind = motion % PER_DISC
    disc = motion - kind
    if kind == _RING_TWIST:
        return disc + OWN_TWIST, disc + ACROSS, 1.0
    if kind == _PIN_TWIST:
        return output, disc + OWN_TWIST, -1.0
    return disc + ALONG, disc + CARRIER, 0.0 if kind == _RING_SHIFT else -1.0


@summing
def _load_rollers(
    net: Network, phase: int, disc: int, rows: Floats, state: Floats, tangent: Floats
) -> None:
    """One disc's roller forces, their moment and thrust, and how these change with its motion."""
    at, first = PER_DISC * disc, np.uint64(disc * (net.rollers + net.pins))
    last = first + np.uint64(net.rollers)
    twist, shift = state[_MOTION, at + _RING_TWIST], state[_MOTION, at + _RING_SHIFT]
    give = net.roller_compliance[disc] * net.roller_stiffness
    # Open contacts go through the same sums, as only a loop without a branch vectorises.
    for contact in range(first, last):
        approach = net.lever[phase, contact] * twist + net.side[phase, contact] * shift
        rows[_APPROACH, contact] = max(approach - rows[_GAP, contact], LEAST_APPROACH)
    # `root_in_series`, a step at a time: in one loop, the processor would wait on each root.
    for contact in range(first, last):
        rows[_ROOT, contact] = rough_root_in_series(rows[_APPROACH, contact], give)
    for _ in range(2):
        for contact in range(first, last):
            root, approach = rows[_ROOT, contact], rows[_APPROACH, contact]
            rows[_ROOT, contact] = better_root_in_series(root, approach, give)

    exponent = 1.0 if net.linear else HERTZ_EXPONENT
    moment = thrust = by_twist = by_shift = thrust_by_twist = thrust_by_shift = 0.0
    for contact in range(first, last):
        approach, arm = rows[_APPROACH, contact], net.arm[phase, contact]
        lever, side = net.lever[phase, contact], net.side[phase, contact]
        root = if_touching(rows[_ROOT, contact], approach, net.linear)
        secant, slope = 1.0 + give * root, 1.0 + give * root * exponent
        share = net.roller_stiffness * root / (secant * slope)
        force, rate = share * slope * approach, share * secant * exponent
        rows[_FORCE, contact] = force
        moment += force * arm
        thrust += force * side
        by_twist += rate * arm * lever
        by_shift += rate * arm * side
        thrust_by_twist += rate * side * lever
        thrust_by_shift += rate * side * side
    state[_LOAD, at + _RING_TWIST], state[_LOAD, at + _RING_SHIFT] = moment, thrust
    tangent[at, at], tangent[at, at + 1] = by_twist, by_shift
    tangent[at + 1, at], tangent[at + 1, at + 1] = thrust_by_twist, thrust_by_shift


@routine
def _load_pins(
    net: Network, phase: int, rows: Floats, state: Floats, tangent: Floats, pins: Any
) -> bool:
    """As `_load_rollers`, for all discs at once: they share the pins. Returns as `bend_pins`."""
    discs, stride = len(net.roller_compliance), net.rollers + net.pins
    for disc in range(discs):
        at, first = PER_DISC * disc + _PIN_TWIST, np.uint64(disc * stride + net.rollers)
        twist, shift = state[_MOTION, at], state[_MOTION, at + 1]
        for pin in range(net.pins):
            contact = first + np.uint64(pin)
            approach = net.lever[phase, contact] * twist + net.side[phase, contact] * shift
            pins.approach[disc, pin] = approach - rows[_GAP, contact]
    settled = bend_pins(
        pins, net.pins, discs, net.pin_compliance, net.pin_stiffness, net.linear, net.accuracy
    )
    for disc in range(discs):
        at, first = PER_DISC * disc + _PIN_TWIST, np.uint64(disc * stride + net.rollers)
        moment = thrust = 0.0
        for pin in range(net.pins):
            contact, force = first + np.uint64(pin), pins.force[disc, pin]
            rows[_FORCE, contact] = force
            moment += force * net.arm[phase, contact]
            thrust += force * net.side[phase, contact]
        state[_LOAD, at], state[_LOAD, at + 1] = moment, thrust
        for other in range(discs):
            to, theirs = PER_DISC * other + _PIN_TWIST, np.uint64(other * stride + net.rollers)
            by_twist = by_shift = thrust_by_twist = thrust_by_shift = 0.0
            for pin in range(net.pins):
                contact, rate = first + np.uint64(pin), pins.rate[disc, other, pin]
                arm, side = net.arm[phase, contact], net.side[phase, contact]
                lever = net.lever[phase, theirs + np.uint64(pin)]
                by_twist += rate * lever * arm
                by_shift += rate * side * arm
                thrust_by_twist += rate * lever * side
                thrust_by_shift += rate * side * side
            tangent[at, to], tangent[at, to + 1] = by_twist, by_shift
            tangent[at + 1, to], tangent[at + 1, to + 1] = thrust_by_twist, thrust_by_shift
    return settled


@routine
def _load(
    net: Network, phase: int, rows: Floats, state: Floats, tangent: Floats, pins: Any
) -> bool:
    """Every force at the present unknowns, what is left over, and whether they balance."""
    output = len(net.frame) - 1
    for motion in range(output):
        one, other, sign = _parts(motion, output)
        state[_MOTION, motion] = state[_AT, one] + sign * state[_AT, other]
    for disc in range(len(net.roller_compliance)):
        _load_rollers(net, phase, disc, rows, state, tangent)
    settled = _load_pins(net, phase, rows, state, tangent, pins)
    for row in range(output + 1):
        held = -net.torque if row == output else 0.0
        for column in range(output):
            held += net.frame[row, column] * state[_AT, column]
        state[_RESIDUAL, row] = held
    for motion in range(output):
        one, other, sign = _parts(motion, output)
        state[_RESIDUAL, one] += state[_LOAD, motion]
        state[_RESIDUAL, other] += sign * state[_LOAD, motion]
    imbalance = 0.0
    for unknown in range(output + 1):
        imbalance += abs(state[_RESIDUAL, unknown])
    return settled and imbalance <= net.accuracy * net.torque


@routine
def _newton_step(net: Network, state: Floats, tangent: Floats, matrix: Floats) -> float:
    """Set the step that balances the linearised springs, and return its length over the reach.

    The last pivot, which stays in the matrix, is the drive's torsional stiffness.
    """
    output = len(net.frame) - 1
    for row in range(output + 1):
        state[_STEP, row] = -state[_RESIDUAL, row]
        for column in range(output + 1):
            matrix[row, column] = net.frame[row, column]
    for motion in range(output):
        if motion % 2 == 0:
            # An open group has no stiffness. A trace of one sends its step the right way.
            tangent[motion, motion] += 1e-7 * net.torque / net.reach[motion % PER_DISC // 2]
        row, second_row, row_sign = _parts(motion, output)
        # A disc's rollers feel its own motions alone, but the pins feel those of every disc.
        pair = motion - motion % 2
        felt = (_PIN_TWIST, output) if pair % PER_DISC == _PIN_TWIST else (pair, pair + 1)
        for first in range(felt[0], felt[1], PER_DISC):
            for by in (first, first + 1):
                rate, (column, second, sign) = tangent[motion, by], _parts(by, output)
                matrix[row, column] += rate
                matrix[row, second] += sign * rate
                matrix[second_row, column] += row_sign * rate
                matrix[second_row, second] += row_sign * sign * rate
    # But for friction the matrix is positive definite, so it needs no pivoting. Friction at a
    # squeezed dead centre can turn a pivot's sign, and with it the step uphill.
    for pivot in range(output):
        matrix[pivot, pivot] = abs(matrix[pivot, pivot])
        inverse = 1.0 / matrix[pivot, pivot]
        for row in range(pivot + 1, output + 1):
            factor = matrix[row, pivot] * inverse
            if factor != 0.0:
                state[_STEP, row] -= factor * state[_STEP, pivot]
                for later in range(np.uint64(pivot + 1), np.uint64(output + 1)):
                    matrix[row, later] -= factor * matrix[pivot, later]
    matrix[output, output] = abs(matrix[output, output])
    for row in range(output, -1, -1):
        rest = state[_STEP, row]
        for later in range(np.uint64(row + 1), np.uint64(output + 1)):
            rest -= matrix[row, later] * state[_STEP, later]
        state[_STEP, row] = rest / matrix[row, row]
    length = 0.0
    for motion in range(0, output, 2):
        one, other, sign = _parts(motion, output)
        step = state[_STEP, one] + sign * state[_STEP, other]
        length = max(length, abs(step) / net.reach[motion % PER_DISC // 2])
    return length


@routine
def _energy_slope(state: Floats) -> float:
    """How the potential energy changes along the step."""
    slope = 0.0
    for unknown in range(state.shape[1]):
        slope += state[_RESIDUAL, unknown] * state[_STEP, unknown]
    return slope


@routine
def _settle(
    net: Network, phase: int, rows: Floats, state: Floats, matrices: Floats, pins: Any
) -> float:
    """Bring the unknowns to balance, and return the stiffness, or NaN if the solve fails.

    Newton's method. A step that ends well uphill in energy is halved, which keeps it from
    bouncing between the two sides of a gap. While steps succeed they may grow past the reach.
    """
    tangent, matrix, last = matrices[0], matrices[1], state.shape[1] - 1
    unload_pins(pins, net.pins)
    for unknown in range(last + 1):
        state[_AT, unknown], state[_STEP, unknown] = net.start[phase, unknown], 0.0
    taken, descent, stride = 0.0, math.inf, 1.0
    for _ in range(net.evaluations):
        balanced = _load(net, phase, rows, state, tangent, pins)
        if balanced and not net.finds_stiffness:
            return 0.0
        if _energy_slope(state) > 0.5 * descent and not balanced:
            taken, stride = 0.5 * taken, 1.0
            move = -taken
        else:
            length = _newton_step(net, state, tangent, matrix)
            if balanced:
                return matrix[last, last]
            descent = abs(_energy_slope(state))
            move = taken = stride / max(length, stride)
            stride *= 2.0
        for unknown in range(last + 1):
            state[_AT, unknown] += move * state[_STEP, unknown]
    return math.nan


@kernel
def solve_assemblies(
    net: Network, errors: Floats, results: Floats, forces: Floats, needed: Floats,
    rows: Floats, state: Floats, matrices: Floats, pins: Any,
) -> None:  # fmt: skip
    """Solve each assembly, whose `errors` are (kinds, contacts), at every phase.

    It fills `results` and `forces`, and raises the `needed` clearance. The rest is scratch space.
    """
    contacts, gaps, bare_gaps = rows.shape[1], rows[_GAP], rows[_BARE_GAP]
    for assembly in range(len(errors)):
        for phase in range(len(net.gap)):
            for contact in range(contacts):
                gaps[contact] = net.gap[phase, contact]
            for kind in range(errors.shape[1]):
                for contact in range(contacts):
                    weight = net.error_weight[phase, kind, contact]
                    gaps[contact] += weight * errors[assembly, kind, contact]
            results[assembly, phase, PLAY] = math.nan
            if net.finds_play:
                for contact in range(contacts):
                    bare_gaps[contact] = gaps[contact] - net.clearance[contact]
                over_lever = net.over_lever[phase]
                results[assembly, phase, PLAY] = free_twist(
                    over_lever, gaps, net.rollers, net.pins, 0.0
                )
                needed[assembly] = needed_clearance(
                    over_lever, bare_gaps, net.rollers, net.pins, needed[assembly]
                )

            stiffness = _settle(net, phase, rows, state, matrices, pins[0])
            results[assembly, phase, STIFFNESS] = stiffness
            void = 0.0 * stiffness  # NaN if the solve failed
            for unknown in range(state.shape[1]):
                results[assembly, phase, UNKNOWNS + unknown] = state[_AT, unknown] + void
            for contact in range(contacts):
                forces[assembly, phase, contact] = rows[_FORCE, contact] + void


class Solution(NamedTuple):
    """Indexed by assembly and phase. Where a solve failed, all but the play is NaN."""

    force: Floats  # (…, contacts)
    unknowns: Floats
    stiffness: Floats  # N·mm/rad, the tangent at this torque
    play: Floats  # free twist from stop to stop; negative if bound
    needed_clearance: Floats  # (assemblies,)


def solve(net: Network, errors: Floats, least_clearance: Floats) -> Solution:
    """`errors` is (assemblies, kinds, contacts). Each is known to need `least_clearance`."""
    (phases, contacts), unknowns = net.gap.shape, len(net.frame)
    if net.pins > LANES:
        raise ValueError(f"the solver has room for {LANES} output pins")
    results = np.empty((len(errors), phases, UNKNOWNS + unknowns))
    forces, needed = np.empty((len(errors), phases, contacts)), np.array(least_clearance, float)
    rows, state = np.zeros((CONTACT_ROWS, contacts)), np.zeros((UNKNOWN_ROWS, unknowns))
    solve_assemblies(
        net, np.ascontiguousarray(errors), results, forces, needed,
        rows, state, np.zeros((2, unknowns, unknowns)), np.zeros(1, PINS),
    )  # fmt: skip
    return Solution(
        forces, results[..., UNKNOWNS:], results[..., STIFFNESS], results[..., PLAY], needed
    )
