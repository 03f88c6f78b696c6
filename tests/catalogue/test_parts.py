import numpy as np
import pytest

from cyclo_opt.catalogue.bearings import built_in_bearings
from cyclo_opt.catalogue.designations import find_bearing
from cyclo_opt.catalogue.fittings import BORE_RINGS, KEYS, NUTS, SCREWS, SEALS, SHAFT_RINGS
from cyclo_opt.catalogue.rods import DOWEL_DIAMETERS, LISTED_RODS, ROD_DIAMETERS, stock_length


def test_stock_rods_are_never_short_nor_far_too_long():
    assert set(DOWEL_DIAMETERS) < set(ROD_DIAMETERS)
    assert np.diff(ROD_DIAMETERS).min() == 0.5
    for diameter in ROD_DIAMETERS[:24]:
        for least in np.arange(2, 110, 3.7):
            assert -1e-6 < stock_length(LISTED_RODS, diameter, least) - least <= 5


def test_the_shortest_listed_rod_that_serves_is_taken():
    for diameter, length in LISTED_RODS:
        assert stock_length(LISTED_RODS, diameter, length) == length
        assert stock_length(LISTED_RODS, diameter, length - 0.1) == length


@pytest.mark.parametrize(
    ("typed", "listed"),
    [
        ("6803", "61803"), ("61803-2RS", "61803"), ("6803ZZ", "61803"), ("68032RS", "61803"),
        ("SKF 6205-2RSH/C3", "6205"), ("6205 2Z", "6205"), ("6002", "6002"), ("60022Z", "6002"),
        ("688", "618/8"), ("618/8-2Z", "618/8"), ("608/C3", "608"), ("5202", "3202"),
        ("nu205", "NU 205 ECP"), ("NU205-E-XL-TVP2", "NU 205 ECP"), ("NU 2205", "NU 2205 ECP"),
        ("rn205M", "RN 205"), ("K25x33x20", "K 25x33x20"), ("k 25 × 33 × 20", "K 25x33x20"),
        ("K10X13X10-TV", "K 10x13x10 TN"), ("hk2012", "HK 2012"), ("625-2RS", "625"),
        ("MR105", "MR105"), ("mr105-2rs", "MR105ZZ"), ("MR 105 ZZ", "MR105ZZ"),
        ("", None), ("62", None), ("NJ 205", None), ("K25x33", None), ("6205/26", None),
        ("6205 wide", None), ("S6205", None),
    ],
)  # fmt: skip
def test_a_bearing_is_found_by_its_usual_spellings_and_no_other(typed, listed):
    found = find_bearing(typed, built_in_bearings())
    assert (found and found.designation) == listed


def test_each_bearing_is_found_by_its_own_name_in_lower_case():
    bearings = built_in_bearings()
    assert tuple(find_bearing(each.designation.lower(), bearings) for each in bearings) == bearings


def test_bearings_are_plausible():
    for b in built_in_bearings():
        solid = 7.85e-3 * np.pi / 4 * (b.D**2 - b.d**2) * b.B
        assert b.maker and 0.2 < b.mass / solid < 1, b
        assert 7 < b.C0 / b.Cu < 37 and 0.25 < b.C / b.C0 < 4, b


def test_fittings_are_plausible():
    for rings, inwards in ((SHAFT_RINGS, 1), (BORE_RINGS, -1)):
        for ring in rings.values():
            assert 0.02 < inwards * (1 - ring.groove_diameter / ring.nominal) < 0.07, ring
            assert 0.09 < ring.groove_width - ring.thickness < 0.16, ring
    assert all(0 < key.shaft_depth + key.hub_depth - key.height < 0.5 for key in KEYS)
    assert [(s.d, s.D) for s in SEALS] == sorted((s.d, s.D) for s in SEALS if s.d < s.D)
    assert all(1.25 < nut.outer_diameter / nut.nominal < 1.9 for nut in NUTS.values())
    assert all(screw.pitch * 5 <= screw.thread < screw.hole < screw.head for screw in SCREWS)
