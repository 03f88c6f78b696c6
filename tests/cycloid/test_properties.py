import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclo_opt.cycloid.constants import CONSTANTS, constants_of, set_counts
from cyclo_opt.cycloid.constraints import GEOMETRIC_CONSTRAINTS
from cyclo_opt.cycloid.evaluator import Evaluator, ManyStages
from cyclo_opt.cycloid.load_history import disc_loads
from cyclo_opt.cycloid.losses import coefficient
from cyclo_opt.cycloid.stage import Design, FrictionLaw
from cyclo_opt.cycloid.table import tabulate
from tests.cycloid.drives import ALUMINIUM, PUBLISHED, evaluate, gearbox, random_drive

drives = st.integers(0, 10_000).map(random_drive)
GORLA_LAW = FrictionLaw(2.58e-3, -2.89e-2, 0.1069, 2.9, 5.6)


def with_friction(box, **changes):
    return replace(box, friction=replace(box.friction, **changes))


@given(drives)
def test_power_in_is_power_out_and_losses(drive):
    """Power in is from the forces on the cams, and the losses are the evaluator's."""
    box, design = drive
    crank = 2 * np.pi * box.ratio * (np.arange(1009) + 0.37) / 1009
    power_in = sum(disc_loads(box, design, crank, k).crank_torque.mean() for k in range(box.discs))
    result = evaluate(box, design)
    losses = [
        result["input_torque"] * result[f"loss_{at}"] for at in ("rollers", "pins", "bearing")
    ]
    assert min(losses) > 0
    assert power_in == pytest.approx(box.torque / box.ratio + sum(losses), rel=5e-4)


@given(drives)
def test_no_friction_gives_efficiency_one(drive):
    none = FrictionLaw.constant(0)
    result = evaluate(with_friction(drive[0], roller=none, pin=none, bearing=0), drive[1])
    assert (result["efficiency"], result["backdrive_efficiency"], result["loss_pins"]) == (1, 1, 0)


@given(drives, st.floats(0.01, 100))
def test_scaling_all_lengths_leaves_efficiency_alone(drive, factor):
    box, design = drive
    lengths = ("disc_thickness", "disc_gap", "shaft_radius")
    scaled_box = replace(box, **{name: factor * getattr(box, name) for name in lengths})
    before = evaluate(box, design)
    after = evaluate(scaled_box, Design(*(factor * np.array(design[:4])), design.xmod))
    powers = {
        "efficiency": 0, "roller_force": -1, "roller_pressure": -1.5, "pin_bending_stress": -3,
        "disc_mass": 3, "equivalent_inertia": 5, "reflected_inertia": 5,
    }  # fmt: skip
    for name, power in powers.items():
        assert after[name] == pytest.approx(before[name] * factor**power), name


@given(drives, st.sampled_from(["roller", "pin", "bearing"]))
def test_more_friction_lowers_efficiency(drive, where):
    box, design = drive
    old = getattr(box.friction, where)
    more = old + 1e-3 if where == "bearing" else FrictionLaw.constant(old.c + 0.01)
    rougher = with_friction(box, **{where: more})
    assert evaluate(rougher, design)["efficiency"] < evaluate(box, design)["efficiency"]


@given(st.lists(st.floats() | st.floats(-1, 90), min_size=5, max_size=5), st.floats(0, 1))
def test_any_numbers_give_a_sound_design_or_an_infeasible_one(numbers, mu):
    table = tabulate(gearbox(mu=(mu, mu, mu / 50)), GEOMETRIC_CONSTRAINTS, [numbers, PUBLISHED])
    for _, row in table[table["feasible"]].iterrows():
        assert 0 < row["efficiency"] <= 1
        assert np.isfinite(row.drop(["feasible", "backdrive_efficiency"]).astype(float)).all()


@pytest.mark.parametrize("name", Design._fields)
@pytest.mark.parametrize("value", [0, -1, math.nan, math.inf])
def test_an_impossible_design_is_undefined_and_leaves_its_neighbours_alone(name, value):
    designs = [PUBLISHED, PUBLISHED._replace(**{name: value}), PUBLISHED]
    table = tabulate(gearbox(), GEOMETRIC_CONSTRAINTS, designs)
    assert table["feasible"].tolist() == [True, False, True]
    assert table.iloc[1, 5:-1].isna().all()
    assert table.iloc[0].equals(table.iloc[2])


def test_efficiency_falls_to_zero_as_the_drive_comes_to_jam():
    results = [evaluate(gearbox(mu=(mu, mu, 0.004)), PUBLISHED) for mu in np.linspace(0, 0.7, 300)]
    margins, efficiencies = (
        np.array([r[n] for r in results]) for n in ("jam_margin", "efficiency")
    )
    assert (np.diff(margins) < 0).all()
    assert (np.isnan(efficiencies) == (margins <= 0)).all()
    assert margins[-1] < 0 < np.nanmin(efficiencies) < 0.01


def test_an_undercut_profile_has_no_pressure():
    result = evaluate(gearbox(), PUBLISHED._replace(Rr=2.1))
    assert result["margin_undercut"] < 0
    assert math.isnan(result["roller_pressure"])


def test_discs_and_holes_take_the_discs_density_and_the_rest_the_pins():
    R, e = 37.6 * 78 / 77, 0.5704 * 37.6 / 77

    def cylinder_inertia(count, density, radius, length, offset):
        return count * density / 1000 * math.pi * radius**2 * length * (radius**2 / 2 + offset**2)

    expected = cylinder_inertia(2, 2.7, R, 5, e) - cylinder_inertia(10, 2.7, 5.3 + e, 10, 24.4)
    expected += cylinder_inertia(10, 7.81, 5.3, 15, 24.4) + cylinder_inertia(78, 7.81, 1.2, 10, R)
    result = evaluate(gearbox(disc=ALUMINIUM), PUBLISHED)
    assert result["equivalent_inertia"] == pytest.approx(expected)
    assert result["disc_mass"] == pytest.approx(100.96 * 2.7 / 7.81, rel=1e-4)


@pytest.mark.parametrize("torque", [20, 180, 230, 900])
@pytest.mark.parametrize("law", [GORLA_LAW, FrictionLaw(0, -0.2, 0.85, 2.9, 4.2)])
def test_a_friction_law_is_solved_for_its_fixed_point(torque, law):
    result = evaluate(gearbox(torque=torque, mu=(law, 0.02, 0.004)), PUBLISHED)
    forward = coefficient(law, result["input_torque"])
    back = coefficient(law, result["backdrive_efficiency"] * torque / 77)
    for name, mu in (("efficiency", forward), ("backdrive_efficiency", back)):
        constant = evaluate(gearbox(torque=torque, mu=(mu, 0.02, 0.004)), PUBLISHED)
        assert result[name] == pytest.approx(constant[name], abs=1e-7)


def test_results_do_not_depend_on_threads_or_on_the_place_in_a_population():
    low, high = [20, 1, 2, 10, 0.05], [85, 5, 12, 80, 0.9]
    designs = np.random.default_rng(1).uniform(low, high, (20_001, 5))
    evaluator = Evaluator(gearbox())
    rows = evaluator(designs, threads=1)
    np.testing.assert_array_equal(evaluator(designs, threads=3), rows)
    np.testing.assert_array_equal(evaluator(designs[::-1])[:, ::-1], rows)
    np.testing.assert_array_equal(evaluator(designs[77])[:, 0], rows[:, 77])


@pytest.mark.parametrize("discs", [1, 3])
def test_each_designs_own_sizes_and_counts_give_what_a_stage_of_those_sizes_gives(discs):
    random = np.random.default_rng(2)
    designs = np.array(PUBLISHED) * random.uniform(0.9, 1.1, (4500, 5))
    sizes = random.uniform([2, 5, 0, 0], [20, 18, 0.05, 0.05], (len(designs), 4))
    stages = np.array([constants_of(gearbox())] * 3, CONSTANTS)
    pins, edges = [8, 5, 11], np.array([0, 1, 2048, 4500])
    set_counts(stages, pins, discs)
    many = ManyStages(stages, edges, designs, sizes)
    rows = np.hstack([many.score(0, 1), many.score(1, len(stages))])
    for i in (0, 1, 64, 65, 2047, 2048, 4499):  # at the ends of blocks and of stages
        stage = gearbox(discs=discs, h=sizes[i, 0], Rs=sizes[i, 1])
        roller, pin = map(FrictionLaw.constant, sizes[i, 2:])
        stage = replace(stage, friction=replace(stage.friction, roller=roller, pin=pin))
        alone = Evaluator(replace(stage, output_pins=pins[(i >= edges[1:]).sum()]))(designs[i])
        np.testing.assert_array_equal(rows[:, i], alone[:, 0])
