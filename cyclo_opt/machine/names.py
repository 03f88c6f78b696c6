"""The standard parts of one gearbox, by the names under which they are ordered."""

from dataclasses import fields
from operator import attrgetter
from typing import Any

from cyclo_opt.catalogue.bearings import Bearing
from cyclo_opt.catalogue.fittings import NUTS, RetainingRing, Spline
from cyclo_opt.jit.records import Record
from cyclo_opt.machine.model import Gearboxes

UNLISTED_RING = "unlisted ring"


def bearing_at(boxes: Gearboxes, index: int, seat: str) -> Bearing:
    """`seat` is a field of the record, such as "input.inner"."""
    bearing = attrgetter(seat)(boxes.row(index)).bearing
    if bearing.index < 0:
        return Bearing.envelope(bearing.d, bearing.D, bearing.B, bearing.mass)
    return boxes.model.bearings[int(bearing.index)]


def spline_of(spline: Record) -> Spline | None:
    return Spline(int(spline.teeth), spline.d, spline.D, spline.B) if spline.teeth else None


def key_name(key: Record) -> str:
    return f"DIN 6885 {key.width:g}×{key.height:g}" if key.width else "a flat"


def seal_name(seal: Record) -> str:
    return f"lip seal {seal.d:g}×{seal.D:g}×{seal.B:g}"


def ring_name(ring: Record) -> str:
    standard = "DIN 472" if ring.groove_diameter > ring.nominal else "DIN 471"
    sizes: list[Any] = [ring[each.name] for each in fields(RetainingRing)[1:]]
    return RetainingRing(standard if ring.listed else UNLISTED_RING, *sizes).designation


def retainer_names(shaft: Record, *, with_washer: bool = False) -> list[str]:
    """Those of a standard size: the shaft's nut or ring, then the case's ring and the tip's."""
    names = [
        ring_name(ring) for ring in (shaft.ring, shaft.case_ring, shaft.tip_ring) if ring.listed
    ]
    if nut := NUTS.get(shaft.nut.nominal):
        names.insert(0, f"{nut.designation} with {nut.washer}" if with_washer else nut.designation)
    return names
