"""What a config holds, bounds and leaves open, and which search that makes."""

import pickle

import numpy as np
import pytest

import cyclo_opt
from cyclo_opt import InputError, load_config
from cyclo_opt.catalogue.rods import ROD_DIAMETERS
from cyclo_opt.config.requirement import requirement_of
from cyclo_opt.machine.choices import KIND_NAMES
from cyclo_opt.search.gearbox.genes import GENES
from cyclo_opt.search.gearbox.problem import GearboxProblem
from tests.conftest import STAGES_ONLY

MINE = "designs.mine={ring_radius: 45, eccentricity: 1.2, Rr: 2.5, Rpin: 4, Rpo: 29}"
SMALL = "optimiser={population: 20, generations: 15}"


def stage(motorcycle, *settings):
    return load_config(motorcycle, ["scenarios=null", SMALL, *settings])


@pytest.mark.parametrize(
    ("setting", "is_gearbox"),
    [
        ("name=all", False),
        ("variables.eccentricity=0.3", False),
        ("search=gearbox", True),
        ("variables.Rpo=null", True),
        ("drive.output_pins=null", True),
        ("drive.ratio=[70, 80]", True),
    ],
)
def test_only_a_whole_stage_is_searched_as_one(motorcycle, setting, is_gearbox):
    assert stage(motorcycle, setting).searches_gearboxes == is_gearbox


def test_the_second_defaults_apply_to_a_search_alone(job):
    config = pickle.loads(pickle.dumps(job()))
    assert (config.drive.discs, config.drive.lighten) == (2, None)
    assert config.objectives == ("efficiency", "equivalent_inertia")
    searched = config.for_search()
    assert (searched.drive.discs, searched.drive.lighten) == ((1, 3), True)
    assert searched.objectives == ("efficiency", "total_mass")
    given = job("drive.discs=2", "drive.lighten=false").for_search().drive
    assert (given.discs, given.lighten) == (2, False)


def test_either_key_gives_the_life_the_speed_and_the_bore(job):
    config = job("load.output_speed=10", "load.life=900", "drive.bore_radius=12")
    assert (config.load.speed, config.bearings.life, config.drive.shaft_radius) == (290, 900, 12)
    assert config.holding({"drive.ratio": 40}).load.speed == 400
    assert config.holding({"bearings.life": 7}).life == 7
    assert job("load.output_speed=10", "drive.output=ring").load.speed == 300


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("load: {torque: 5, speed: 100, output_speed: 5}", "both speed and output_speed"),
        ("load: {torque: 5, life: 100}\nbearings: {life: 200}", "differs from bearings.life"),
        ("load: {torque: 5}\nvariables: {Rp: 30, ring_radius: 31}", "stands in for Rp"),
        ("load: {torque: 5}\nlimits: {total_mass: {min: 5, max: 5}}", "Leave some room"),
    ],
)
def test_a_contradiction_is_refused(tmp_path, text, says):
    (path := tmp_path / "job.yaml").write_text(f"drive: {{ratio: 20}}\n{text}")
    with pytest.raises(InputError, match=says):
        load_config(path)


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        (["search=stage", "variables.Rr=null"], "Give variables.Rr"),
        (["limits.total_mass.max=5 kg"], "Add `search: gearbox`"),
    ],
)
def test_a_stage_search_refuses_what_it_cannot_do(motorcycle, settings, says):
    with pytest.raises(InputError, match=says):
        cyclo_opt.optimise(stage(motorcycle, *settings))


@pytest.mark.parametrize(
    "settings",
    [
        ["variables.eccentricity=0.4", "variables.ring_radius=[35, 60]"],
        ["limits.eccentricity={min: 0.4, max: 0.4}"],
    ],
)
def test_a_stage_search_holds_the_eccentricity(motorcycle, settings):
    designs = cyclo_opt.optimise(stage(motorcycle, *settings))["base"].designs
    assert len(designs) > 10 and designs["feasible"].all()
    assert designs["eccentricity"].to_numpy() == pytest.approx(0.4, abs=1e-12)


def test_a_design_that_lacks_a_size_is_told_which(cli, job_file):
    outcome = cli("check", job_file, "--set", MINE, "--set", "drive.output_pins=8")
    assert outcome.status == 2
    assert "designs.mine lacks disc_thickness, shaft_radius" in outcome.err


def test_a_designs_own_choices_do_not_bind_the_search(job):
    own = ("discs=1", "output_pins=8", "disc_thickness=9", "bore_radius=14")
    config = job(MINE, *(f"designs.mine.{each}" for each in own)).for_search()
    drive = config.named_design("mine")[0].drive
    assert (drive.discs, drive.output_pins, drive.disc_thickness, drive.shaft_radius) == (
        1,
        8,
        9,
        14,
    )
    assert config.drive.open_choices() == ["discs", "output_pins", "disc_thickness", "shaft_radius"]


def test_the_headline_has_two_stage_searches_and_one_of_gearboxes(motorcycle):
    kinds = {n: s.config.searches_gearboxes for n, s in load_config(motorcycle).scenarios.items()}
    assert kinds == {"geometric": False, "strength": False, "buildable": True}
    assert len(load_config(motorcycle, [STAGES_ONLY]).scenarios) == 2


def drawn(config):
    """Designs as NSGA-II draws them, and as the polish steps from those."""
    lattice, random = GearboxProblem(config.for_search()).lattice, np.random.default_rng(1)
    genes = lattice.from_cube(random.random((1500, GENES)))
    made = lattice.designs(np.vstack([genes, lattice.stepped(genes, random)]))
    ring_radius = made["Rp"] * (made["ratio"] + 1) / made["ratio"]
    eccentricity = (1 - made["xmod"]) * made["Rp"] / made["ratio"]
    return made | {"ring_radius": ring_radius, "eccentricity": eccentricity}


def test_every_size_can_be_ordered_or_drawn(job):
    made = drawn(job("drive.ratio=[8, 120]"))
    outer_rings = [each.D for each in requirement_of(job().for_search()).bearings]
    for radius, kind in (("Rr", "roller_type"), ("Rpin", "pin_type")):
        on_bearings = made[kind] == KIND_NAMES[kind].index("bearing")
        assert np.isin(2 * made[radius][~on_bearings], ROD_DIAMETERS).all()
        assert np.isin(2 * made[radius][on_bearings], outer_rings).all()
    steps = {"disc_thickness": 0.5, "ring_radius": 0.05, "Rpo": 0.05, "eccentricity": 0.001}
    for name, step in steps.items():
        assert made[name] / step == pytest.approx(np.round(made[name] / step), abs=1e-6)


@pytest.mark.parametrize(
    "given",
    [
        {"variables.Rp": (41.234, 41.234), "variables.xmod": (0.3, 0.3)},
        {"variables.Rp": (30, 44.44), "variables.eccentricity": (0.8, 0.8)},
        {"variables.ring_radius": (33.33, 50.01), "variables.xmod": (0.21, 0.37)},
        {"variables.eccentricity": (0.7, 1.1), "variables.Rpo": (20.02, 31)},
        {"variables.Rr": (1.35, 1.35), "variables.Rpin": (2.1, 3.6)},
        {"drive.disc_thickness": (9.525, 9.525), "drive.shaft_radius": (11.3, 17)},
        {"drive.disc_thickness": (6.2, 11), "drive.output_pins": (6, 9), "drive.discs": (2, 3)},
    ],
)
def test_what_is_given_is_held_or_bounded(job, given):
    made = drawn(job(*(f"{key}=[{low}, {high}]" for key, (low, high) in given.items())))
    for key, (low, high) in given.items():
        values = made[key.split(".")[1]]
        assert low - 1e-9 <= values.min() and values.max() <= high + 1e-9
        assert np.ptp(values) >= 0.7 * (high - low)
