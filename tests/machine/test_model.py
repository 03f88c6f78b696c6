"""The model of whole gearboxes: its arrays, its loads and its choice of parts."""

import os
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from cyclo_opt.analysis.bending import beams_of
from cyclo_opt.config.requirement import choices_of, gearbox_of, requirement_of
from cyclo_opt.machine.checks import all_checks
from cyclo_opt.machine.model import GearboxModel
from cyclo_opt.quantities import GEARBOX_QUANTITIES
from tests.checks.drives import drive, failures, population


@pytest.fixture(scope="module")
def model():
    return GearboxModel(requirement_of(drive("sound", "load.torque=60")[0]))


def test_a_design_scores_the_same_alone_as_in_a_population(model):
    designs = population(60)
    together = model.score(designs)
    assert 0 < together.passed.sum() < 60
    for row in range(0, 60, 3):
        alone = model.score({name: values[row] for name, values in designs.items()})
        np.testing.assert_array_equal(alone.margins[0], together.margins[row])
        assert alone["total_mass"][0] == together["total_mass"][row]
        assert alone.passed[0] == all(check.passed for check in all_checks(alone, 0))


def test_what_is_held_gives_the_same_gearbox_at_any_load(model):
    boxes, config = model.score(population(80, kinds=True)), drive("sound")[0]
    for row in np.flatnonzero(boxes.passed)[:12]:
        for torque in (6, 600):
            again = gearbox_of(
                config.holding(boxes.held(row) | {"load.torque": torque}), boxes.design(row)
            )
            assert again.held(0) == boxes.held(row)
            assert again["total_mass"][0] == approx(boxes["total_mass"][row], 1e-12)


@pytest.mark.parametrize("change", [{"Rp": np.nan}, {"xmod": 1.5}, {"Rr": -1}, {"Rpo": np.inf}])
def test_a_design_that_cannot_exist_fails_with_finite_margins(model, change):
    boxes = model.score(population(3) | change)
    assert not boxes.passed.any() and np.isfinite(boxes.margins).all()


def test_no_designs_give_no_rows(model):
    assert model.score(population(0)).margins.shape == (0, len(model.criteria))


@pytest.mark.parametrize("discs", [1, 2, 3])
@pytest.mark.parametrize("pins", [5, 10])
def test_shaft_loads_agree_with_every_contact_summed_over_a_turn(discs, pins):
    boxes = gearbox_of(*drive("sound", f"drive.discs={discs}", f"drive.output_pins={pins}"))
    g, beams = boxes.row(0), beams_of(boxes)
    for shaft, beam, end in zip(
        (g.input, g.output),
        (beams["input"], beams["output"]),
        (np.inf, g.output.inner_end),
        strict=True,
    ):
        assert abs(beam.forces.sum(1)).max() < 1e-6
        assert abs(beam.forces @ beam.stations).max() < 1e-5
        for seat, forces in zip(
            (shaft.inner, shaft.outer), abs(beam.forces[:, -2:]).T, strict=True
        ):
            power = 3 if seat.bearing.is_ball else 10 / 3
            assert (seat.crest, seat.load) == approx(
                (forces.max(), np.mean(forces**power) ** (1 / power)), 0.01
            )
        within = beam.stations <= end
        shear = beam.forces @ (beam.stations[:, None] >= beam.stations[within])
        peaks = abs(beam.moments()[:, within]).max(), abs(shear).max()
        assert (shaft.moment, shaft.shear) == approx(peaks, 0.01)


def test_the_chosen_eccentric_bearing_fills_the_bore_where_one_that_serves_does():
    config, design = drive("sound", "drive.shaft_radius=26", "drive.disc_thickness=25")
    chosen = gearbox_of(config, design)
    model = GearboxModel(
        requirement_of(config.holding({"shafts.fast_diameter": chosen.row(0).input.diameter}))
    )
    each = model.score(
        design._asdict()
        | choices_of(config)
        | {"eccentric_bearing": np.arange(len(model.bearings))}
    )
    own = [name.startswith(("eccentric", "cam_wall")) for name in model.criteria]
    serving = np.flatnonzero((each.margins[:, own] >= 0).all(axis=1))
    filling = [index for index in serving if model.bearings[index].D == 52]
    assert 0 < len(filling) < len(serving) and chosen["eccentric.bearing.index"][0] in filling


@pytest.mark.parametrize(
    ("bearing", "line"),
    [("NU 210 ECP", "eccentric_bearing_bore"), ("K 20x28x25", "eccentric_bearing_width")],
)
def test_a_held_bearing_that_does_not_fit_fails(bearing, line):
    assert line in failures(*drive("sound", f"bearings.eccentric={bearing}"))


@pytest.mark.parametrize("field", ["starting_torque", *GEARBOX_QUANTITIES, "backdrive_efficiency"])
def test_asking_for_few_fields_changes_no_figure_and_no_verdict(field):
    settings = "load.torque=60", "friction=null", "lubrication=grease", "limits.total_mass.max=9000"
    model = GearboxModel(requirement_of(drive("sound", *settings)[0]))
    designs = population(300, kinds=True)
    whole, few = model.score(designs), model.begin(designs, [field], threads=2)()
    assert np.isfinite(whole[field]).any() and 0 < whole.passed.sum() < 300
    np.testing.assert_array_equal(few[field], whole[field])
    np.testing.assert_array_equal(few.graded_margins(), whole.graded_margins())


def chosen_bearings():
    """Last, for a motor's shaft so thick that many a design has no input shaft that serves."""
    found, pushed = [], ("load.radial_force=3000", "load.axial_force=900", "load.life=20000")
    for settings in ((), pushed, ("shafts.fast_bore=19",)):
        model = GearboxModel(requirement_of(drive("sound", "load.torque=60", *settings)[0]))
        boxes = model.score(population(16, kinds=True))
        seats = "input.inner", "input.outer", "output.inner", "main"
        found += [boxes["total_mass"], *(boxes[f"{seat}.bearing.index"] for seat in seats)]
    return np.concatenate(found), boxes["input.end_miss"] > 0


EVERY_PAIR = """
from cyclo_opt.machine import flange_layout, shaft_choice
from tests.machine.test_model import chosen_bearings

shaft_choice.might_serve = lambda *arguments: True
shaft_choice._thinnest_sound = flange_layout.least_miss = lambda *arguments: 0.0
shaft_choice._SLACKS = (float("inf"),)
print(*chosen_bearings()[0])
"""


def test_plain_python_that_tries_every_pair_of_bearings_chooses_the_same(configs):
    done = subprocess.run(
        [sys.executable, "-c", EVERY_PAIR], env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        cwd=configs.parent, capture_output=True, text=True, check=True,
    )  # fmt: skip
    chosen, has_a_weak_end = chosen_bearings()
    assert has_a_weak_end.any() and not has_a_weak_end.all()
    assert np.array(done.stdout.split(), float) == approx(chosen, rel=1e-9)
