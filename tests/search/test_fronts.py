import moocore
import numpy as np
import pandas as pd
import pytest

import cyclo_opt
from benchmarks.fronts import PROBLEMS
from benchmarks.reference import best_under_levels, signed
from cyclo_opt.search.optimise import find_front
from cyclo_opt.search.space import costs, knee, unit_scaled

QUICK = ["optimiser.population=24", "optimiser.generations=15"]
# (equivalent inertia, efficiency) by multi-start SLSQP on a separate solver, lightest first
TRUE_POINTS = {
    "geometric": [(59_510, 0.7340), (150_244, 0.8116), (816_966, 0.8788), (6_493_676, 0.9228)],
    "strength": [(158_673, 0.7353), (182_465, 0.7847), (254_262, 0.8156), (322_055, 0.8308)],
}


@pytest.fixture
def search(motorcycle):
    def run(scenario, *overrides):
        config = cyclo_opt.load_config(motorcycle, [*QUICK, *overrides])
        return find_front(config.scenarios[scenario])

    return run


def cost_of(front):
    return costs(front.designs, front.config.objectives)


def assert_is_a_front(front):
    assert cyclo_opt.evaluate(front.config, front.designs)["feasible"].all()
    assert moocore.is_nondominated(cost_of(front)).all()
    low, high = np.array(front.config.variables.ranges()).T
    variables = front.designs[["Rp", "Rr", "Rpin", "Rpo", "xmod"]].to_numpy()
    assert ((low <= variables) & (variables <= high)).all()


@pytest.mark.parametrize("scenario", TRUE_POINTS)
def test_the_motorcycle_fronts_are_the_true_ones(motorcycle_run, scenario):
    front = cyclo_opt.load_front(motorcycle_run / "fronts" / f"{scenario}.parquet")
    assert_is_a_front(front)
    assert len(front.designs) == 200
    inertia, efficiency = front.designs["equivalent_inertia"], front.designs["efficiency"]
    lightest, *others = TRUE_POINTS[scenario]
    assert inertia.iloc[0] == pytest.approx(lightest[0], rel=2e-4)
    assert inertia.iloc[-1] == pytest.approx(others[-1][0], rel=2e-3)
    for true_inertia, true_efficiency in others:
        assert np.interp(true_inertia, inertia, efficiency) == pytest.approx(
            true_efficiency, abs=1e-4
        )
    gaps = np.linalg.norm(np.diff(unit_scaled(cost_of(front)), axis=0), axis=1)
    assert gaps.max() < 1.5 * gaps.mean()
    assert front.history["generation"].tolist() == list(range(1, 121))
    assert 0.9 < front.history["hypervolume"].iloc[-1] < 1


@pytest.mark.parametrize(
    ("scenario", "overrides"),
    [
        ("strength", ["objectives=[efficiency, wall_thickness]"]),
        ("geometric", ["objectives=[efficiency, disc_mass]"]),  # two branches, and a break
        ("strength", ["variables.Rp=38", "variables.Rr=1.2"]),
        ("geometric", ["drive.ratio=9", "drive.housing_radius=null", "friction.roller=0.2"]),
        ("geometric", ["objectives=[efficiency, equivalent_inertia, pin_bending_stress]"]),
    ],
    ids=str,
)
def test_other_problems_against_differential_evolution(search, scenario, overrides):
    front = search(scenario, *overrides)
    assert_is_a_front(front)
    assert len(front.designs) >= 20
    ours = signed(front.config, front.designs[list(front.config.objectives)].to_numpy())
    levels = ours - 1e-4 * abs(ours)
    levels[:, 0] = np.inf
    reference = best_under_levels(front.config, 0, levels, members=30, generations=300)
    assert (ours[:, 0] - reference).max() < 2e-4
    assert np.median(reference - ours[:, 0]) < 1e-3  # or the reference would prove nothing


def test_the_polish_never_leaves_a_worse_design(search):
    settings = "optimiser.population=60", "optimiser.generations=80"
    rough, polished = (
        search("strength", *settings, "optimiser.polish=false"),
        search("strength", *settings),
    )
    assert_is_a_front(rough)
    both = np.vstack([cost_of(polished), cost_of(rough)])
    assert moocore.is_nondominated(both)[: len(polished.designs)].all()
    assert (cost_of(polished).min(axis=0) < cost_of(rough).min(axis=0)).all()


def test_a_seed_repeats_and_another_differs(search):
    first, again, other = (search("geometric", f"optimiser.seed={seed}") for seed in (5, 5, 6))
    pd.testing.assert_frame_equal(first.designs, again.designs, check_exact=True)
    pd.testing.assert_frame_equal(first.history, again.history, check_exact=True)
    assert not first.history.equals(other.history)


def test_the_polish_finds_a_feasible_design_that_nsga2_missed(search):
    tight = "limits.roller_pressure.max=2470", "optimiser.generations=2"
    assert search("strength", *tight, "optimiser.polish=false").designs.empty
    front = search("strength", *tight)
    assert len(front.designs) > 1
    assert_is_a_front(front)


def test_when_nothing_is_feasible_it_says_what_blocks_and_by_how_much(search):
    front = search("strength", "limits.roller_pressure.max=1000")
    assert front.designs.empty
    assert front.landmarks() == {}
    nearest = cyclo_opt.evaluate(front.config, pd.DataFrame([front.nearest])).iloc[0]
    miss = nearest["roller_pressure"] - 1000
    assert f"roller_pressure ≤ 1000 MPa is missed by {miss:.4g} MPa" in front.obstacles


def test_a_drive_that_always_jams_says_so(search):
    front = search("geometric", "friction.roller=1", "friction.bearing=1")
    assert front.designs.empty
    assert any("jams" in obstacle for obstacle in front.obstacles)


def test_objectives_that_agree_give_one_design(search):
    front = search("geometric", "objectives=[efficiency, input_torque]")
    assert front.designs["efficiency"].tolist() == pytest.approx([0.9228], abs=1e-4)


def test_with_every_variable_fixed_the_front_is_that_design(search):
    front = search("geometric", "variables={Rp: 37.6, Rr: 1.2, Rpin: 5.3, Rpo: 24.4, xmod: 0.4296}")
    assert front.design(0) == (37.6, 1.2, 5.3, 24.4, 0.4296)
    assert set(front.landmarks().values()) == {0}


def test_the_knee_is_farthest_from_the_chord_or_the_plane():
    angle = np.linspace(0, np.pi / 2, 11)
    assert knee(np.column_stack([5 - 5 * np.cos(angle), -100 * np.sin(angle)])) == 5
    corners = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    assert knee(np.array([*corners, [0.6, 0.6, 0.6], [0.4, 0.45, 0.5], [0.1, 0.7, 0.9]])) == 4


def test_only_what_blocks_is_named(search):
    front = search("geometric", "limits.outer_diameter.max=30")
    assert [obstacle.split()[0] for obstacle in front.obstacles] == ["outer_diameter"]


@pytest.mark.parametrize("seed", [5, 8])  # with 5, a branch ends on the steep part of the front
def test_the_ripple_of_a_low_ratios_pressure_leaves_no_gap(search, seed):
    scenario, overrides = PROBLEMS["ratio 11"]
    full_size = "optimiser.population=200", "optimiser.generations=120", f"optimiser.seed={seed}"
    front = search(scenario, *overrides.split(), *full_size)
    gaps = np.linalg.norm(np.diff(unit_scaled(cost_of(front)), axis=0), axis=1)
    assert gaps.max() < 3 * gaps.mean()
