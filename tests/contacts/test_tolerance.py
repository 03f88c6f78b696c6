"""The Monte Carlo study against limits, closed forms and parts placed exactly."""

import numpy as np
import pytest
from scipy import optimize, stats

from cyclo_opt.analysis.elastic import elastic_of
from cyclo_opt.analysis.tolerance import study_tolerances
from cyclo_opt.contact.assemblies import Assemblies
from cyclo_opt.contact.mesh import ARCMIN
from cyclo_opt.cycloid import geometry
from cyclo_opt.mechanics.springs import hertz_spring
from cyclo_opt.quantities import TOLERANCE_QUANTITIES
from tests.checks.drives import checks_by_name
from tests.contacts.drives import assemblies_of, tolerances_of

PEAKS = ("roller_force", "pin_force", "roller_pressure", "pin_pressure")
SPECTRUM = "fatigue.spectrum=[{torque: 200, revolutions: 2000}, {torque: 130, revolutions: 1e5}]"


def test_zero_tolerance_gives_the_nominal_result(cli, drive, motorcycle):
    overrides = "tolerances=0", "clearance=0.01", SPECTRUM
    settings = [word for each in overrides for word in ("--set", each)]
    result = cli("tolerance", motorcycle, "--samples", 50, "--json", *settings).json
    for name in TOLERANCE_QUANTITIES:
        nominal = result[name]["nominal"]
        assert [result[name][key] for key in ("mean", "p90", "p99")] == pytest.approx(
            [nominal] * 3, 1e-5
        )
    elastic = elastic_of(*drive(motorcycle, *overrides)).quantities()
    for name in PEAKS:
        assert result[name]["nominal"] == pytest.approx(elastic[f"elastic_{name}"], rel=1e-4)
    damage = checks_by_name(*drive(motorcycle, *overrides))["fatigue_damage"].value
    assert result["damage"]["nominal"] == pytest.approx(damage, rel=1e-3) != 0
    assert (result["jam_probability"], result["least_clearance"]) == (0, 0)


def test_faulty_drives_match_a_plain_solver_on_exact_geometry(drive, reducer):
    """Parts are placed with their errors, and gaps are measured to the true outline."""
    config, design = drive(reducer, "drive.output_pins=5", "clearance=0.008")
    line, spring = assemblies_of(config, design, phases=3), hertz_spring(14, 210_000 / 1.82)
    errors = line.errors(np.random.default_rng(3), tolerances_of(config))[:2]
    size, outward, sideways, eccentricity = errors[0]
    rollers = (90 + outward[:, :14] + 1j * sideways[:, :14]) * np.exp(2j * np.pi * np.r_[:14] / 14)
    pins = np.exp(2j * np.pi * np.arange(5) / 5)
    holes = (55 + outward[:, 14:] + 1j * sideways[:, 14:]) * pins

    def gaps(crank, disc, disc_twist, shaft_twist):
        centre, rotation = geometry.disc_pose(13, 2, disc, 4 + eccentricity[disc, 0], crank)
        seen = (rollers[disc] - centre) * np.exp(-1j * (rotation + disc_twist))
        t = np.angle(seen)[:, None]
        for width in (0.3, 0.01, 3e-4):
            t = t + np.linspace(-width, width, 61)
            distance = abs(geometry.outline(13, 56 / 90, 90, 7.008, t) - seen[:, None])
            t = t[np.arange(14), distance.argmin(1)][:, None]
        offset = centre + holes[disc] * np.exp(1j * (disc_twist - crank / 13))
        offset -= 55 * pins * np.exp(1j * (shaft_twist - crank / 13))
        return size[disc] + np.append(distance.min(1) - 7, 4.008 - abs(offset))

    def forces(crank, twists):
        return spring.force(-np.array([gaps(crank, k, twists[k], twists[2]) for k in (0, 1)]))

    def energy(twists, crank):
        force = forces(crank, 1e-3 * twists)
        return np.sum(force * spring.approach(force)) * 9 / 19 - 349.7 * twists[2]

    solved = [
        forces(crank, 1e-3 * optimize.minimize(energy, [0.2, 0.2, 0.5], crank, "Nelder-Mead").x)
        for crank in line.mesh.crank
    ]
    got = line.turn(errors)
    assert got["roller_force"][0] == pytest.approx(np.max(np.array(solved)[..., :14]), rel=0.005)
    assert got["pin_force"][0] == pytest.approx(np.max(np.array(solved)[..., 14:]), rel=0.005)
    assert got["pin_force"][0] > 1.05 * line.nominal["pin_force"]


@pytest.mark.parametrize(
    ("tolerance", "chances"),
    [("profile", 2), ("roller_radius", 14), ("hole_radius", 16), ("pin_radius", 8)],
)
def test_jams_and_the_least_clearance_follow_the_normal_law(drive, reducer, tolerance, chances):
    line = assemblies_of(*drive(reducer, "clearance=0.02"), phases=5)
    sample = line.sample({tolerance: 0.03}, 3000, 1)
    assert sample["jams"].mean() == pytest.approx(1 - stats.norm.cdf(2) ** chances, abs=0.015)
    least = 0.01 * stats.norm.ppf(0.99 ** (1 / chances))
    assert np.quantile(sample["needed_clearance"], 0.99) == pytest.approx(least, rel=0.05)


def test_backlash_follows_a_profiles_error(drive, motorcycle):
    line = assemblies_of(*drive(motorcycle, "drive.discs=1", "clearance={equidistant: 0.02}"), 3)
    backlash = line.sample({"profile": 0.009}, 3000, 1)["backlash"] * ARCMIN
    assert backlash.std() == pytest.approx(2 * 0.003 / (0.5704 * 37.6), rel=0.04)


def test_a_drive_jams_exactly_when_it_needs_more_clearance(drive, reducer):
    line = assemblies_of(*drive(reducer, "clearance=0.015"))
    sample = line.sample({"hole_position": 0.03, "roller_position": 0.02}, 500, 1)
    assert 0.1 < sample["jams"].mean() < 0.9
    assert (sample["jams"] == (sample["needed_clearance"] > 0.015)).all()


def test_the_least_clearance_works_on_other_drives_and_less_does_not(drive, printed):
    least = study_tolerances(*drive(printed), drives=1500).least_clearance

    def jams(clearance):
        config, design = drive(printed, f"clearance={clearance}")
        line = assemblies_of(config, design, phases=21)
        return line.sample(tolerances_of(config), 3000, seed=2)["jams"].mean()

    assert jams(least) < 0.01 < jams(0.85 * least)


def test_few_crank_angles_miss_little(drive, motorcycle):
    config, design = drive(motorcycle, "clearance=0.015")
    few, many = (
        assemblies_of(config, design, phases).sample(tolerances_of(config), 100, 1)
        for phases in (20, 361)
    )
    for name in (*PEAKS, "backlash", "needed_clearance"):
        assert few[name].mean() == pytest.approx(many[name].mean(), rel=0.015)


def test_the_seed_alone_decides(drive, reducer, monkeypatch):
    line = assemblies_of(*drive(reducer), phases=5)

    def forces(threads, drives, seed):
        monkeypatch.setattr("cyclo_opt.jit.threads.thread_count", lambda: threads)
        return line.sample({"hole_position": 0.02}, drives, seed)["pin_force"].tolist()

    assert forces(1, 350, 1) == forces(4, 500, 1)[:350] != forces(1, 350, 2)


@pytest.mark.parametrize("layout", ["shaft", "flange"])
def test_the_stresses_alone_are_those_of_the_whole_sample(drive, reducer, layout):
    config, design = drive(reducer, "clearance=0.01", f"drive.layout={layout}")
    line, tolerances = assemblies_of(config, design, phases=3), tolerances_of(config)
    whole, alone = line.sample(tolerances, 130, 1), line.worst_stresses(tolerances, 130, 1)
    assert set(alone) == {"roller_pressure", "pin_pressure", "pin_bending_stress"}
    for name, values in alone.items():
        assert values == pytest.approx(whole[name], rel=1e-12)


def test_no_drive_depends_on_the_one_solved_before_it(drive, reducer):
    config, design = drive(reducer, "clearance=0.01")
    line = assemblies_of(config, design, phases=3)
    errors = line.errors(np.random.default_rng(1), tolerances_of(config))[:10]
    forwards, backwards = (line.turn(each)["pin_force"] for each in (errors, errors[::-1]))
    assert forwards.tolist() == backwards[::-1].tolist()


def test_the_widest_tolerance_matters_most(drive, reducer):
    study = study_tolerances(*drive(reducer, "clearance=0.06", "tolerances.hole_radius=0.05"), 200)
    assert study.matters_most["pin_pressure"] == study.matters_most["clearance"] == "hole_radius"
    assert study.cleared is None
    assert "hole_radius" not in study.defaults


def test_failed_solves_are_counted_and_left_out(drive, reducer, monkeypatch):
    turn = Assemblies.turn

    def impatient(self, errors):
        self._network = self._network._replace(evaluations=7)
        return turn(self, errors)

    config, design = drive(reducer, "clearance=0.02")
    whole = study_tolerances(config, design, 200).as_drawn.sample["pin_force"]
    monkeypatch.setattr(Assemblies, "turn", impatient)
    study = study_tolerances(config, design, 200)
    kept = study.as_drawn.sample["converged"]
    assert 0 < study.as_drawn.unconverged < 200
    assert study.as_drawn.summaries["pin_force"].mean == pytest.approx(whole[kept].mean())
    assert np.isnan(study.as_drawn.sample["damage"][~kept]).all()
    assert f"did not converge for {study.as_drawn.unconverged} of 200" in " ".join(study.warnings)


def test_a_bare_config_gets_defaults_and_a_remedy(cli, motorcycle):
    result = cli("tolerance", motorcycle, "--samples", 500, "--json").json
    assert (result["jam_probability"], result["unconverged"]) == (1, 0)
    assert result["default_tolerances"] == list(result["tolerances"])
    assert 0.01 < result["least_clearance"] < 0.02
    assert result["with_least_clearance"]["backlash"]["mean"] > 0
    for name in PEAKS:
        each = result[name]
        assert each["nominal"] < each["mean"] < each["p90"] < each["p99"]
        assert 0 < each["mean_error"] < each["p99_error"]


def test_damage_is_a_distribution(drive, motorcycle):
    duty = "fatigue.spectrum=[{torque: 100, revolutions: 2000}, {torque: 70, revolutions: 1e5}]"
    study = study_tolerances(*drive(motorcycle, "clearance=0.01", "tolerances=0.0002", duty), 200)
    damage = study.as_drawn.summaries["damage"]
    assert 0 < damage.nominal < damage.mean < damage.p90 < damage.p99


def test_a_printed_drive_on_the_terminal_and_the_page(cli, printed, tmp_path, open_page):
    out = tmp_path / "page.html"
    run = cli("tolerance", printed, "--samples", 150, "--set", "name=<b>x</b>", "--out", out)
    assert run.status == 0
    assert "0.1  printed" in run.out
    assert max(len(line) for line in run.out.splitlines() if str(out) not in line) <= 90
    page = open_page(out)
    assert "<b>x</b>" in page.inner_text("h1")
    assert "Chance of a jam" in page.inner_text("body")
    assert page.locator(".js-plotly-plot").count() >= 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--set", "designs.published.Rr=4"), "cannot turn even without errors"),
        (("--set", "clearance=1"), "undercuts the profile"),
        (("--set", "tolerances.profile=-0.1"), "tolerances.profile"),
        (("--samples", 0), "--samples"),
    ],
)
def test_what_cannot_be_studied_is_refused(cli, motorcycle, arguments, words):
    run = cli("tolerance", motorcycle, *arguments)
    assert (run.status, words in run.err) == (2, True)
