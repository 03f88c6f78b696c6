"""Fronts of whole gearboxes. benchmarks/gearboxes.py holds them against an enumeration."""

import re

import numpy as np
import pytest

import cyclo_opt
from cyclo_opt.config.requirement import gearbox_of
from cyclo_opt.machine.checks import all_checks
from cyclo_opt.machine.verdict import Check
from cyclo_opt.search.gearbox import mending, sizing
from cyclo_opt.search.gearbox.distances import Yardstick
from cyclo_opt.search.gearbox.genes import RING
from cyclo_opt.search.gearbox.polish import Polish, behind
from cyclo_opt.search.gearbox.problem import GearboxProblem
from tests.conftest import QUICK_SEARCH, ROOT

TINY_SEARCH = "optimiser={population: 16, generations: 25}"


def failed_checks(front, design):
    checks = cyclo_opt.check(front, design=design).checks
    return checks.loc[~checks["passed"], "name"].tolist()


def test_the_searchs_shortcuts_change_no_verdict_and_no_distance():
    config = cyclo_opt.load_config(ROOT / "configs" / "motorcycle-durable.yaml").for_search()
    problem, random = GearboxProblem(config), np.random.default_rng(0)
    polish = Polish(problem, problem.score(random.random((600, problem.sides))), random).run(8, 200)
    boxes = problem.boxes(polish.elites.genes)
    damage = boxes.margins[:, problem.model.criteria.index("fatigue_damage")]
    assert (damage < 0).any() and (damage > 0).any()
    assert ((boxes.graded_margins() >= 0) == (boxes.margins >= 0)).all()
    costs, front = polish.elites.costs, polish.front.costs
    extent = problem.extent(front)
    against_all = behind(costs / extent, front / extent).max(axis=1)
    assert Yardstick.of(front, extent)(costs) == pytest.approx(against_all, abs=1e-12)


@pytest.mark.parametrize("example", ["knee", "printed"])
def test_the_design_that_is_stored_is_the_one_that_was_judged(example):
    """Rounding a design a second time could move one that stands at its least ring."""
    config = cyclo_opt.load_config(ROOT / "cyclo_opt/config/examples" / f"{example}.yaml")
    problem, random = GearboxProblem(config.for_search()), np.random.default_rng(0)
    points = random.random((3000, problem.sides))
    points[:, RING] = 0.0
    judged = problem.score(points)
    stored = problem.boxes(judged.genes).graded_margins().astype(np.float32)
    np.testing.assert_array_equal(stored, judged.margins)


def test_a_narrower_bearing_is_tried_in_the_larger_ring_that_it_needs():
    job = "friction={roller: 0.02, pin: 0.02}", "load={torque: 1500, speed: 1450, life: 20000}"
    config = cyclo_opt.load_config(
        ROOT / "configs/motorcycle-durable.yaml", [*job, "drive.ratio=43"]
    )
    problem = GearboxProblem(config.for_search())
    names = [each.designation for each in problem.model.bearings]

    def on(bearing):
        bore, least = problem.model.seat_for(names.index(bearing))
        design = {
            "ratio": 43, "discs": 2, "output_pins": 16, "layout": 1, "roller_type": 1,
            "pin_type": 0, "eccentric_bearing": names.index(bearing), "shaft_radius": bore,
            "least_thickness": least, "disc_thickness": least, "Rp": 74.42, "xmod": 0.142,
            "Rr": 3.25, "Rpin": 6.5, "Rpo": 61.95,
        }  # fmt: skip
        return problem.adopt({name: np.array([value], float) for name, value in design.items()})

    wide = on("NU 2211 ECP")
    assert wide.violation == 0 < on("RN 212").violation
    found = problem.columns(problem.scored(problem.lattice.reseated(wide.genes[0])).passing())
    assert found["Rpo"][found["eccentric_bearing"] == names.index("RN 212")].min() == 61.95


def random_requirement(seed):
    random = np.random.default_rng(seed)
    torque = (0.5, 10_000, 30, 300)[seed]
    settings = [
        f"load.torque={torque}",
        f"load.speed={random.uniform(300, 1500):.0f}",
        f"load.life={10 ** random.uniform(3, 4.3):.0f}",
        f"drive.ratio={random.integers(45 if torque > 1000 else 15, 60)}",  # or it overheats
    ]
    extras = (
        f"load.peak_torque={min(torque * 2, 12_000)}",
        "drive.discs=2",
        "checks.safety_factor=2",
        "objectives=[efficiency, total_mass, overall_diameter]",
        "materials.case=7075-T6",
    )
    return settings + random.choice(extras, 2, replace=False).tolist()


@pytest.mark.parametrize("seed", range(4))
def test_every_design_passes_check_as_stored(cli, job_file, tmp_path, seed):
    settings = [f"--set={each}" for each in (TINY_SEARCH, *random_requirement(seed))]
    assert cli("run", job_file, "--out", tmp_path, *settings).status == 0
    front = cyclo_opt.load_front(tmp_path / "fronts" / "base.parquet")
    assert len(front.designs) >= 15 and front.designs["feasible"].all()
    assert not failed_checks(front, "lightest")
    for row in range(len(front.designs)):  # the same lines, without the ratings and the advice
        assert all(check.passed for check in all_checks(gearbox_of(*front.gearbox(row)), 0))


def test_the_front_trades_mass_for_efficiency_and_ends(free_front):
    mass, efficiency = (free_front.designs[name] for name in ("total_mass", "efficiency"))
    assert (mass.diff()[1:] > 0).all() and (efficiency.diff()[1:] > 0).all()
    assert 1.4 < mass.max() / mass.min() <= 10


def test_each_design_says_what_sizes_it(free_front):
    lightest = free_front.designs.iloc[0]
    checks = cyclo_opt.check(free_front, design="lightest").checks.set_index("name")
    used = checks["used"].copy()
    # Just below the endurance limit there is no damage at all, so the pressure tells.
    used["fatigue_damage"] = gearbox_of(*free_front.gearbox(0))["fatigue_pressure_share"][0]
    # A margin against zero has no share that is used.
    assert used[lightest["sized_by"].split(", ")].min() > 0.75
    assert lightest["costliest_requirement"] == "load.torque" and 0 < lightest["mass_saving"] < 0.3
    assert "load.torque costs" in free_front.notes[0]


def test_the_knee_is_held_back_by_its_peak_more_than_by_its_length(full_effort):
    # Full searches give 947 g, 760 g at three quarters of the peak, and 842 g at any length.
    knee = cyclo_opt.load_config(ROOT / "cyclo_opt" / "config" / "examples" / "knee.yaml")
    front = cyclo_opt.optimise(knee)["base"]
    lightest = front.designs.iloc[0]
    assert lightest["costliest_requirement"] in ("load.torque", "load.peak_torque")
    assert lightest["mass_saving"] == pytest.approx(1 - 760 / 947, abs=0.03)
    assert "25% less load.torque, with its peak, saves" in front.notes[0]


def test_what_one_eased_search_finds_counts_for_the_others(monkeypatch):
    """Two searches of the same case take different random steps, but must end with one answer."""
    config = cyclo_opt.load_config(ROOT / "configs" / "motorcycle-durable.yaml").for_search()
    easier = config.holding({"load.torque": 300})
    monkeypatch.setattr(sizing, "_eased_configs", lambda *_: {"one": easier, "other": easier})
    problem, random = GearboxProblem(config), np.random.default_rng(0)
    polish = Polish(problem, problem.score(random.random((600, problem.sides))), random).run(8, 200)
    savings = sizing.mass_costs(problem, polish.front, polish.elites, (4, 150), random, float)
    assert savings["one"].max() > 0.05
    assert savings["one"] == pytest.approx(savings["other"], abs=1e-3)


def test_a_held_choice_is_held_and_costs_mass(front_of, free_front, full_effort):
    front = front_of("drive.output_pins=4", "drive.discs=1")
    held = front.designs
    assert (held["output_pins"] == 4).all() and (held["discs"] == 1).all()
    assert held["total_mass"].min() > free_front.designs["total_mass"].min()
    assert re.search(r"lifting drive\.(discs|output_pins) saves", front.notes[0])


def test_a_design_that_fails_a_slow_check_is_mended(front_of, monkeypatch):
    def slow_checks(model, boxes, index):
        margin = boxes.margins[index, model.criteria.index("eccentric_bearing_life")]
        return [Check.at_least("eccentric_bearing_life", margin, 0.15, "")]

    monkeypatch.setattr(mending, "slow_checks", slow_checks)
    front = front_of(TINY_SEARCH)
    assert len(front.designs) >= 15
    checks = cyclo_opt.check(front, design="lightest").checks.set_index("name")
    assert checks.loc["eccentric_bearing_life", "value"] >= 5000 / 0.85


def test_when_nothing_fits_it_says_what_would_do(cli, job_file, front_of, tmp_path):
    limit = "limits.overall_diameter.max=55"
    flags = "--set", QUICK_SEARCH, "--set", limit, "--set", "limits.efficiency.min=0.3"
    outcome = cli("run", job_file, "--out", tmp_path, *flags)
    said = " ".join(outcome.out.split())
    assert outcome.status == 1 and "limits.overall_diameter.max binds" in said
    assert "limits.efficiency" not in said
    diameter = re.search(r"passes is Ø([\d.]+) mm", said)[1]
    torque = re.search(r"takes ([\d.]+) N·m", said)[1]
    for eased in ([f"limits.overall_diameter.max={diameter}"], [limit, f"load.torque={torque}"]):
        assert len(front_of(*eased, "optimiser.polish=false").designs)


def test_an_overloaded_knee_is_told_what_torque_would_do():
    """At a thousandth of this torque, drag makes every gearbox fail the limit on backdriving."""
    settings = [QUICK_SEARCH, "load.torque=200", "load.peak_torque=600"]
    knee = cyclo_opt.load_config(ROOT / "cyclo_opt/config/examples/knee.yaml", settings)
    said = cyclo_opt.optimise(knee)["base"].obstacles[-1]
    assert 25 <= float(re.search(r"takes ([\d.]+) N·m \(load.torque", said)[1]) < 100


def test_a_motor_chooses_the_ratio(front_of):
    motor = "motor={name: NEMA 23, curve: [[300, 2.4], [1500, 0.6]]}"
    load = "load.torque=30", "load.output_speed=20"
    designs = front_of(TINY_SEARCH, "drive.ratio=null", motor, *load).designs
    speed = 20 * designs["ratio"]
    needed = 30 / (designs["ratio"] * designs["efficiency"])
    assert len(designs) >= 15 and speed.max() <= 1500
    assert (needed <= np.interp(speed, [300, 1500], [2.4, 0.6])).all()


@pytest.mark.parametrize("name", ["arm", "conveyor"])  # tests/test_guides.py runs the others
def test_each_example_has_a_front(cli, tmp_path, name):
    assert cli("init", tmp_path / "job.yaml", "--example", name).status == 0
    config = cyclo_opt.load_config(
        tmp_path / "job.yaml", ["optimiser={population: 4, generations: 25}"]
    )
    assert len(cyclo_opt.optimise(config)["base"].designs) >= 15


def test_a_stage_search_says_what_it_ignores(cli, motorcycle, tmp_path):
    settings = TINY_SEARCH, "scenarios=null", "lubrication=oil", "optimiser.polish=false"
    outcome = cli("run", motorcycle, "--out", tmp_path, *(f"--set={each}" for each in settings))
    assert "no account of lubrication" in outcome.err


def test_the_headline_leads_with_what_can_be_made(cli, motorcycle, tmp_path):
    outcome = cli("run", motorcycle, "--out", tmp_path, "--set", TINY_SEARCH)
    assert outcome.status == 0 and outcome.out.startswith("buildable: ")
    assert "77:1, the output turning against the input" in outcome.out
    assert "buildable.parquet --design knee" in outcome.out.splitlines()[-1]
    front = cyclo_opt.load_front(tmp_path / "fronts" / "buildable.parquet")
    assert front.config.objectives == ("efficiency", "equivalent_inertia")
    assert not failed_checks(front, "lightest") and failed_checks(front, "published")


def test_the_requirement_that_init_writes_works_as_it_stands(cli, tmp_path):
    path = tmp_path / "new.yaml"
    assert cli("init", path).status == 0
    assert cli("evaluate", path, "--json").json["feasible"] and cli("check", path).status == 0
    text, heading, optional = re.split("(# Optional.*)", path.read_text(encoding="utf-8"))
    path.write_text(text + heading + optional.replace("\n# ", "\n"), encoding="utf-8")
    assert list(cyclo_opt.load_config(path).as_searched().scenarios) == ["two-discs", "long-life"]
    unknown = cli("init", tmp_path / "other.yaml", "--example", "stag")
    assert unknown.status == 2 and "Did you mean stage?" in unknown.err


def test_a_sweep_gives_the_same_fronts_in_processes_and_resumes(
    cli, job_file, tmp_path, full_effort
):
    flags = "--set=optimiser={population: 10, generations: 4}", "--set=sweep.load.torque=[20, 40]"
    for jobs in ("1", "2"):
        assert cli("run", job_file, "--out", tmp_path / jobs, "--jobs", jobs, *flags).status == 0
    alone, apart = (sorted((tmp_path / jobs / "fronts").iterdir()) for jobs in "12")
    assert [each.read_bytes() for each in alone] == [each.read_bytes() for each in apart]
    again = cli("run", job_file, "--out", tmp_path / "2", *flags)
    assert "Reused 2 of 2" in again.out and "At their limits in lightest" in again.out


def test_only_a_demand_that_changes_nothing_is_spared_its_search(monkeypatch):
    """No design near the front feels this life, and none can show what another layout saves."""
    searched = []

    class Noted(Polish):
        def run(self, *arguments, **keywords):
            searched.append((self.problem.config.life, self.problem.config.drive.layout))
            return super().run(*arguments, **keywords)

    monkeypatch.setattr(sizing, "Polish", Noted)
    settings = [TINY_SEARCH, "load.life=1e-3", "drive.layout=flange"]
    cyclo_opt.optimise(
        cyclo_opt.load_config(ROOT / "cyclo_opt/config/examples/knee.yaml", settings)
    )
    assert set(searched) == {(1e-3, "flange"), (1e-3, None)}
