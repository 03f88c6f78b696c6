"""One gearbox as the pages draw it: its section, its solids, its parts list and its checks.

The geometry is that of `export`. The scripts in `assets/gearbox/` only paint and extrude it.
"""

import base64
import json
import math
import zlib
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from cyclo_opt.cad.colours import colour_of
from cyclo_opt.cad.parts import Part
from cyclo_opt.cad.polylines import polyline
from cyclo_opt.cad.section import Outline, cut_faces
from cyclo_opt.cad.shapes import Circle, Contour, Lobes, Prism
from cyclo_opt.formatting import allowance, figure
from cyclo_opt.machine.criteria import CRITERIA
from cyclo_opt.machine.slow_checks import QUICK_TWINS
from cyclo_opt.machine.verdict import Check

_DECIMALS = 2
_CHORD_ERROR = 0.03  # mm, of the solids' curves


def _flat(points: Iterable[complex]) -> list[float]:
    scale = 10**_DECIMALS  # `round` to decimals is slow
    return [round(scale * part) / scale for at in points for part in (at.real, at.imag)]


def _contour(loop: Contour) -> dict[str, Any]:
    """Of a disc only one lobe, which is repeated."""
    count = loop.count if isinstance(loop, Lobes) else 1
    points = polyline(loop, _CHORD_ERROR)
    points = points[: len(points) // count]
    return {
        "points": _flat(points[:: math.ceil(len(points) / 24) if count > 1 else 1].tolist()),
        "repeats": count,
    }


def _prisms(prisms: Sequence[Prism]) -> list[dict[str, Any]]:
    """Equal circles share an entry."""
    found = []
    for (start, end, shape), group in groupby(
        prisms, lambda each: (each.start, each.end, getattr(each.loop, "radius", each.loop))
    ):
        levels = {"start": round(start, _DECIMALS), "end": round(end, _DECIMALS)}
        if isinstance(shape, Contour):
            found.append(levels | _contour(shape))
        elif shape is not None:
            centres = _flat(each.loop.centre for each in group if isinstance(each.loop, Circle))
            found.append(levels | {"radius": round(shape, _DECIMALS), "centres": centres})
    return found


def _silhouette(faces: Sequence[Outline]) -> list[float]:
    """The stepped line round all of the section, as high below the axis as above it."""
    edges = np.array(
        [(a.real, b.real, abs(a.imag)) for each in faces for a, b in pairwise([*each, each[0]])]
    )
    low, high = np.sort(edges[:, :2]).T
    levels = np.unique(edges[:, :2])
    middles = (levels[1:] + levels[:-1])[:, None] / 2
    heights = (edges[:, 2] * ((low < middles) & (middles < high))).max(axis=1)
    steps = np.flatnonzero(np.diff(heights, prepend=-1, append=-1))
    tops = 1j * heights[steps[:-1]]
    upper = np.column_stack([levels[steps[:-1]] + tops, levels[steps[1:]] + tops]).ravel()
    return _flat([*upper.tolist(), *upper[::-1].conj().tolist()])


def _is_a_bar(check: Check) -> bool:
    """A size that is merely enough, such as a clearance, has no allowance to speak of."""
    if not check.passed:
        return True
    criterion = CRITERIA.get(check.name)
    is_room = check.basis == "size" and check.unit in ("mm", "parts")
    is_room &= not check.name.startswith("limits.")
    return math.isfinite(check.used) and not (is_room or (criterion and criterion.restates))


def _check(check: Check, parts: Sequence[Part]) -> dict[str, Any]:
    criterion = CRITERIA.get(QUICK_TWINS.get(check.name, check.name))
    limit = f"{'≤' if check.is_max else '≥'} {figure(check.limit)} {check.unit}".strip()
    return {
        "name": check.name,
        "used": round(min(check.used, 999.0), 4) if not math.isnan(check.used) else None,
        "share": "fails" if math.isnan(check.used) else allowance(check.used),
        "passed": bool(check.passed),
        "text": f"{figure(check.value)}, must be {limit}" if check.judged else "cannot be judged",
        "parts": [
            number
            for number, part in enumerate(parts)
            if criterion and part.name.rstrip("-123") in criterion.parts
        ],
    }


def gearbox_view(parts: Sequence[Part], checks: Iterable[Check]) -> str:
    """As JSON, deflated and in base 64: a page holds hundreds, and opens only those it shows."""
    faces = [cut_faces(part) for part in parts]
    bars = sorted(filter(_is_a_bar, checks), key=lambda each: (each.passed, each.reserve))
    view = {
        "parts": [
            {
                "name": part.name,
                "colour": colour_of(part.name),
                "material": part.material,
                "size": part.size,
                "mass": figure(part.mass * len(part.places)),
                "section": [_flat(outline) for outline in own],
                "prisms": _prisms([*part.body.material, *part.body.voids]),
                "places": [
                    [*_flat([at.centre]), round(at.angle, 4), round(at.level, _DECIMALS)]
                    for at in part.places
                ],
            }
            for part, own in zip(parts, faces, strict=True)
        ],
        "silhouette": _silhouette([outline for own in faces for outline in own]),
        "checks": [_check(check, parts) for check in bars],
    }
    text = json.dumps(view, allow_nan=False, separators=(",", ":"))
    return base64.b64encode(zlib.compress(text.encode())).decode()
