"""A disc's outline as curves that CAD programs and machine tools take."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from cyclo_opt.cad.shapes import Angles, Lobes, Points, repeat_around
from cyclo_opt.cycloid.geometry import outline
from cyclo_opt.cycloid.true_outline import kept_spans

# mm. A quarter of the micrometre that is promised: the error is only sampled.
TOLERANCE = 2.5e-4

_SHARES = np.linspace(0, 1, 17)[1:-1, None]
_MOST_HALVINGS = 30


def fit_outline(z: int, K: float, R: float, Rr: float) -> Lobes:
    """`geometry.outline` within `TOLERANCE`, with any loop trimmed off at a corner."""
    curve, tip = partial(outline, z, K, R, Rr), np.pi / z
    spans = kept_spans(z, K, R, Rr)

    def heading(t: Angles) -> Points:
        # The step from the outline to the rollers' path is its normal.
        return 1j * (outline(z, K, R, 0.0, t) - outline(z, K, R, 1.0, t))

    errors = partial(_biarc_errors, curve, heading)
    rising = [_refined(np.linspace(*span, 4), errors) for span in spans]
    falling = [2 * tip - breaks[::-1] for breaks in rising[::-1]]
    pieces = [_biarcs(curve(breaks), heading(breaks)) for breaks in rising + falling]
    arcs = repeat_around(
        np.concatenate([points[:2].T.ravel() for points, _ in pieces]),
        np.concatenate([turns.T.ravel() for _, turns in pieces]),
        z,
    )

    @cache
    def fit_flank() -> tuple[Points, Angles]:
        flank, *rest = (_flank_spline(curve, heading, *span) for span in spans)
        poles, knots = flank.c, flank.t
        for piece in rest:  # three equal knots make the corner
            poles, knots = np.r_[poles, piece.c[1:]], np.r_[knots[:-1], knots[-1] + piece.t[4:]]
        return poles, knots

    return Lobes(arcs.points, arcs.turns, z, fit_flank)


def _flank_spline(
    curve: Callable[[Angles], Points], heading: Callable[[Angles], Points], start: float, end: float
) -> Any:
    """By arc length, without which OpenCascade's volumes are out by parts in a thousand."""
    from scipy.interpolate import make_interp_spline  # slow to import

    # Densest towards the root, where the curve is fastest
    grid = start + (end - start) * np.linspace(0, 1, 20_000) ** 2
    lengths = np.concatenate([[0], np.abs(np.diff(curve(grid))).cumsum()])
    # So that mirrored flanks meet without a kink, unless the lobe is trimmed to a point
    slopes = [[(1, each)] for each in heading(np.array([start, end]))]

    def exact(length: Angles) -> Points:
        return curve(np.interp(length, lengths, grid))

    def spline(sites: Angles) -> Any:
        return make_interp_spline(sites, exact(sites), bc_type=slopes)

    def errors(sites: Angles) -> Angles:
        return np.abs(spline(sites)(_between(sites)) - exact(_between(sites))).max(axis=0)

    return spline(_refined(np.linspace(0, lengths[-1], 4), errors))


def _between(breaks: Angles) -> Angles:
    return breaks[:-1] + _SHARES * np.diff(breaks)


def _refined(breaks: Angles, errors: Callable[[Angles], Angles]) -> Angles:
    """Halve each span until its error is within the tolerance."""
    for _ in range(_MOST_HALVINGS):
        coarse = ~(errors(breaks) <= TOLERANCE)
        if not coarse.any():
            return breaks
        breaks = np.union1d(breaks, (breaks[:-1] + breaks[1:])[coarse] / 2)
        if len(breaks) > 10_000:
            break
    raise ArithmeticError("The outline cannot be fitted within its tolerance.")


def _biarcs(points: Points, headings: Points) -> tuple[Points, Angles]:
    """Two tangent arcs with equal chords for each span: its start, joint and end, and two turns."""
    chords = np.diff(points)
    leaving, arriving = np.angle(headings[:-1] / chords), np.angle(headings[1:] / chords)
    joints = points[:-1] + chords / 2 * (1 + 1j * np.tan((leaving - arriving) / 4))
    at_joint = -(leaving + arriving) / 2
    turns = np.array([at_joint - leaving, arriving - at_joint])
    return np.array([points[:-1], joints, points[1:]]), turns


def _biarc_errors(
    curve: Callable[[Angles], Points], heading: Callable[[Angles], Points], breaks: Angles
) -> Angles:
    points, turns = _biarcs(curve(breaks), heading(breaks))
    starts, joints, ends = points
    joint_heading = heading(breaks[:-1]) * np.exp(1j * turns[0])
    # The true points as seen from the joint, along the tangent that both arcs share
    seen = (curve(_between(breaks)) - joints) / joint_heading
    curvatures = 2 * np.sin(turns / 2) / np.abs([joints - starts, ends - joints])
    curvature = np.where(seen.real < 0, *curvatures)
    distance = (2 * seen.imag - curvature * np.abs(seen) ** 2) / (
        1 + np.abs(1 + 1j * curvature * seen)
    )
    return np.abs(distance).max(axis=0)
