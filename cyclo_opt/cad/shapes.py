"""Closed curves and the bodies extruded from them, with their areas, volumes and moments.

Points are complex numbers in mm. Drawings, solids and the parts list are all made from these,
so that they cannot disagree, and only the solids need OpenCascade.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Points: TypeAlias = NDArray[np.complex128]
Angles: TypeAlias = NDArray[np.float64]

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


class Moments(NamedTuple):
    """∫1, ∫p and ∫|p|² over an area or a volume, where p is the point in the plane."""

    size: float
    first: complex
    polar: float


def _sinc_half(angle: Angles) -> Angles:
    return np.sinc(angle / (2 * np.pi))


def along_arcs(starts: Points, ends: Points, turns: Angles, shares: Angles) -> Points:
    """The points at these shares of each arc's length, a row for each share."""
    share = np.asarray(shares)[:, None]
    length = share * _sinc_half(turns * share) / _sinc_half(turns)
    return starts + (ends - starts) * length * np.exp(0.5j * turns * (share - 1))


@dataclass(frozen=True)
class Circle:
    radius: float
    centre: complex = 0j

    @property
    def reach(self) -> float:
        """The greatest distance from the origin."""
        return abs(self.centre) + self.radius

    def moments(self) -> Moments:
        area = np.pi * self.radius**2
        return Moments(
            area, area * self.centre, area * (self.radius**2 / 2 + abs(self.centre) ** 2)
        )


@dataclass(frozen=True, eq=False)
class Contour:
    """A closed, anticlockwise chain of arcs.

    From each point to the next the tangent swings through its `turns`; 0 makes a straight line.
    """

    points: Points
    turns: Angles

    @property
    def ends(self) -> Points:
        return np.roll(self.points, -1)

    @property
    def middles(self) -> Points:
        return along_arcs(self.points, self.ends, self.turns, np.array([0.5]))[0]

    @property
    def reach(self) -> float:
        """The greatest distance from the origin, which here is at an arc's end or middle."""
        return float(np.abs([self.points, self.middles]).max())

    def moments(self) -> Moments:
        """By Green's theorem, with Gauss's rule along each arc."""
        shares = (_NODES + 1) / 2
        points = along_arcs(self.points, self.ends, self.turns, shares)
        heading = np.exp(1j * self.turns * (shares[:, None] - 0.5))
        velocity = (self.ends - self.points) / _sinc_half(self.turns) * heading
        swept = (points.conj() * velocity).imag * _WEIGHTS[:, None] / 2
        return Moments(
            float(swept.sum() / 2),
            complex((swept * points).sum() / 3),
            float((swept * np.abs(points) ** 2).sum() / 4),
        )


@dataclass(frozen=True, eq=False)
class Lobes(Contour):
    """A disc's outline: arcs for the drawings, and one flank as a smooth curve for solids."""

    count: int
    fit_flank: Callable[[], tuple[Points, Angles]]  # cached; a page needs only the arcs

    @property
    def poles(self) -> Points:
        """Of a clamped cubic B-spline, from the root on the real axis to the next tip."""
        return self.fit_flank()[0]

    @property
    def knots(self) -> Angles:
        """In mm along the spline."""
        return self.fit_flank()[1]

    def flanks(self) -> Iterator[tuple[Points, Angles]]:
        """The poles and knots of each smooth piece of each flank, in order round the disc."""
        pieces, inner = [(self.poles, self.knots)], self.knots[4:-4]
        # Three equal knots are the corner of a trimmed loop.
        for at in np.flatnonzero(inner[2:] == inner[:-2])[:1] + 4:
            corner = self.knots[at : at + 1]
            pieces = [
                (self.poles[:at], np.r_[self.knots[: at + 3], corner]),
                (self.poles[at - 1 :], np.r_[corner, self.knots[at:]] - corner),
            ]
        turns = np.exp(2j * np.pi * np.arange(self.count + 1) / self.count)
        for before, after in pairwise(turns):
            yield from ((poles * before, knots) for poles, knots in pieces)
            for poles, knots in reversed(pieces):
                yield poles[::-1].conj() * after, knots[-1] - knots[::-1]


Loop: TypeAlias = Circle | Contour


def repeat_around(points: Iterable[complex], turns: Iterable[float], count: int) -> Contour:
    """The contour of which these arcs are one of `count` equal sectors."""
    sectors = np.exp(2j * np.pi * np.arange(count) / count)
    return Contour(np.outer(sectors, list(points)).ravel(), np.tile(list(turns), count))


def circles_around(
    count: int, circle_radius: float, radius: float, angle: float = 0.0
) -> list[Circle]:
    """Evenly spaced, with the first at `angle` from the positive real axis."""
    centres = circle_radius * np.exp(1j * (angle + 2 * np.pi * np.arange(count) / count))
    return [Circle(radius, complex(centre)) for centre in centres]


class Prism(NamedTuple):
    """A loop extruded along the drive's axis."""

    loop: Loop
    start: float
    end: float
    feature: str = ""  # what its surface is for: one of `machine.prisms.FEATURES`


def ends_of(taper: Prism, others: Iterable[Prism]) -> tuple[Circle, Circle]:
    """The lower and upper circles of a taper: those of the rounds that it meets, or a point.

    >>> seat, cone = Prism(Circle(3), 0, 9), Prism(Circle(1.5), 9, 12, "taper")
    >>> [end.radius for end in ends_of(cone, [seat, cone])]
    [3, 0.0]
    """
    middle = taper.loop
    assert isinstance(middle, Circle)
    ends = [Circle(0.0, middle.centre)] * 2
    for loop, start, end, _ in others:
        if isinstance(loop, Circle) and abs(loop.centre - middle.centre) < middle.radius:
            for side, gap in enumerate((end - taper.start, start - taper.end)):
                ends[side] = loop if abs(gap) < 1e-6 else ends[side]
    return ends[0], ends[1]


@dataclass(frozen=True)
class Body:
    """`material` less `voids`. No two of either list overlap, and voids lie within material."""

    material: list[Prism]
    voids: list[Prism]

    @property
    def start(self) -> float:
        return min(prism.start for prism in self.material)

    @property
    def end(self) -> float:
        return max(prism.end for prism in self.material)

    @property
    def reach(self) -> float:
        return max(prism.loop.reach for prism in self.material)

    @property
    def volume(self) -> float:
        material, voids = (
            sum((end - start) * loop.moments().size for loop, start, end, _ in prisms)
            for prisms in (self.material, self.voids)
        )
        return float(material - voids)

    def shifted(self, distance: float) -> "Body":
        def shift(prisms: list[Prism]) -> list[Prism]:
            return [
                each._replace(start=each.start + distance, end=each.end + distance)
                for each in prisms
            ]

        return replace(self, material=shift(self.material), voids=shift(self.voids))

    def moments(self) -> Moments:
        """
        >>> tube = Body([Prism(Circle(2), 0, 10)], [Prism(Circle(1), 0, 10)])
        >>> round(tube.moments().size / np.pi, 9)
        30.0
        """
        size, first, polar = sum(
            sign * (end - start) * np.array(loop.moments())
            for sign, prisms in ((1, self.material), (-1, self.voids))
            for loop, start, end, _ in prisms
        )  # type: ignore[misc]
        return Moments(float(size.real), complex(first), float(polar.real))
