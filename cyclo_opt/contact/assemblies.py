"""Drives built of parts with random errors (Larsson and Persson 2013, §4.5 and §4.6)."""

import math
from collections.abc import Callable, Mapping
from contextlib import closing
from functools import cached_property
from itertools import count

import numpy as np

from cyclo_opt.arrays import Floats, Real
from cyclo_opt.contact.elastic import TOUCH
from cyclo_opt.contact.mesh import ARCMIN, Loaded, Mesh, flat
from cyclo_opt.contact.network import solve
from cyclo_opt.contact.sampling import position_errors, size_errors
from cyclo_opt.jit.threads import in_threads

# Each batch has a random stream of its own, so the thread that takes it makes no difference.
BATCH = 100
_PHASES = 20
ACCURACY = 1e-4  # of the balance of moments, and so of the forces
_SIZE, _OUTWARD, _SIDEWAYS, _ECCENTRICITY, _KINDS = range(5)

Sample = dict[str, Real]  # an array for each result, with a value for each drive


def _crank_angles(perfect: Loaded, phases: int) -> Floats:
    """Evenly spaced angles, and those of the perfect drive's peaks.

    Few parts have a sharp peak, which even angles would miss, so each of them is put there in turn.
    """
    stage, crank = perfect.mesh.stage, perfect.mesh.crank
    phases = next(n for n in count(phases) if math.gcd(n, stage.rollers) == 1)
    peaks = {name: crank[values.argmax()] for name, values in perfect.peaks().items()}
    del peaks["disc_share"]

    def turn(parts: int) -> Floats:
        return 2 * np.pi * np.arange(parts) / parts

    angles = [turn(phases), np.array(list(peaks.values()))]
    if stage.rollers <= _PHASES:
        angles.append(peaks["roller_pressure"] + turn(stage.rollers))
    if stage.output_pins <= _PHASES:
        angles.append(peaks["pin_force"] + turn(stage.output_pins) * stage.ratio / stage.rollers)
    return np.unique(np.concatenate(angles))


class Assemblies:
    """Turns drives through one turn of the crank, in which every roller and pin takes its peak."""

    def __init__(self, mesh: Mesh, torque: float, phases: int = _PHASES) -> None:
        """`phases` is the least number of evenly spaced crank angles."""
        self.perfect = mesh.load(torque)
        mesh = self.mesh = mesh.at(_crank_angles(self.perfect, phases))
        loaded = self._loaded = mesh.load(torque)

        # Moving a roller along its normal closes the gap; moving a hole, or the disc, opens it.
        facing = mesh.join(-1, 1) * mesh.normal * np.conj(mesh.outward)
        weights = np.ones_like(mesh.gap), facing.real, facing.imag, mesh.normal.real
        self._network = loaded.network._replace(
            error_weight=np.stack([flat(weight) for weight in weights], axis=1),
            clearance=mesh.join(mesh.clearance.equidistant, mesh.clearance.hole)[0].flatten(),
            accuracy=ACCURACY,
            finds_stiffness=False,
        )

    @cached_property
    def nominal(self) -> dict[str, float]:
        return {name: float(values.max()) for name, values in self._loaded.peaks().items()}

    def sample(
        self, tolerances: Mapping[str, float], drives: int, seed: int,
        on_batch: Callable[[int], None] = lambda drives: None,
    ) -> Sample:  # fmt: skip
        """The same seed builds the same drives, whatever their number, load or clearance."""
        return self._in_batches(self.turn, tolerances, drives, seed, on_batch)

    def worst_stresses(self, tolerances: Mapping[str, float], drives: int, seed: int) -> Sample:
        """Those results of `sample` that judge strength, which take less time alone."""
        mesh, network = self.mesh, self._network._replace(finds_play=False)

        def turn(errors: Floats) -> Sample:
            count = len(errors)
            solved = solve(network, errors.reshape(count, _KINDS, -1), np.zeros(count))
            return mesh.worst_stresses(solved.force.reshape(count, *mesh.gap.shape))

        return self._in_batches(turn, tolerances, drives, seed, lambda drives: None)

    def _in_batches(
        self, turn: Callable[[Floats], Sample], tolerances: Mapping[str, float], drives: int,
        seed: int, on_batch: Callable[[int], None],
    ) -> Sample:  # fmt: skip
        def one_batch(first: int) -> Sample:
            rng = np.random.default_rng([seed, first // BATCH])
            return turn(self.errors(rng, tolerances)[: drives - first])

        batches = []
        with closing(in_threads(one_batch, range(0, drives, BATCH))) as results:
            for batch in results:
                batches.append(batch)
                on_batch(len(batch["pin_pressure"]))
        return {name: np.concatenate([batch[name] for batch in batches]) for name in batches[0]}

    def errors(self, rng: np.random.Generator, tolerances: Mapping[str, float]) -> Floats:
        """A batch of drives, as (drives, kinds, discs, contacts). Discs share rollers and pins."""
        mesh, stage = self.mesh, self.mesh.stage
        rollers, pins = (BATCH, 1, stage.rollers), (BATCH, 1, stage.output_pins)
        discs, holes = (BATCH, stage.discs, 1), (BATCH, stage.discs, stage.output_pins)

        def size(name: str, shape: tuple[int, ...]) -> Floats:
            return size_errors(rng, tolerances.get(name, 0.0), shape)

        errors = np.empty((BATCH, _KINDS, *mesh.gap.shape[1:]))
        errors[:, _SIZE][mesh.rollers] = -size("roller_radius", rollers) - size("profile", discs)
        errors[:, _SIZE][mesh.pins] = size("hole_radius", holes) - size("pin_radius", pins)
        errors[:, _ECCENTRICITY] = size("eccentricity", discs)
        for part, name, shape in (
            (mesh.rollers, "roller_position", rollers),
            (mesh.pins, "hole_position", holes),
        ):
            moved = position_errors(rng, tolerances.get(name, 0.0), shape)
            errors[:, _OUTWARD][part], errors[:, _SIDEWAYS][part] = moved.real, moved.imag
        return errors

    def turn(self, errors: Floats) -> Sample:
        """Each drive's peaks, NaN if it did not converge, and whether and how it binds."""
        mesh, drives = self.mesh, len(errors)
        bare = self._dead_centre_gaps(errors)
        gaps = bare.reshape(drives, -1) + self._network.clearance
        solved = solve(self._network, errors.reshape(drives, _KINDS, -1), -bare.min(axis=(1, 2)))
        peaks = mesh.peaks(solved.force.reshape(drives, *mesh.gap.shape))
        return {name: values.max(axis=1) for name, values in peaks.items()} | {
            "backlash": np.maximum(solved.play.max(axis=1), 0.0) / ARCMIN,
            "needed_clearance": solved.needed_clearance,
            "jams": np.minimum(solved.play.min(axis=1), gaps.min(axis=1)) < -TOUCH,
            "converged": np.isfinite(solved.stiffness).all(axis=1),
        }

    def _dead_centre_gaps(self, errors: Floats) -> Floats:
        """Each contact's lesser gap as it passes the crank's line, without the chosen clearance.

        No twist can relieve it there, and the sampled angles would miss the moment.
        """
        mesh = self.mesh
        size, outward, eccentricity = (errors[:, k] for k in (_SIZE, _OUTWARD, _ECCENTRICITY))
        gaps = size + outward - np.abs(eccentricity) + mesh.clearance.radial_shift
        gaps[mesh.pins] = (size - np.abs(outward) - eccentricity)[mesh.pins]
        return gaps
