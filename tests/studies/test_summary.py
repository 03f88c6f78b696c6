"""What `run` prints and writes."""

import os
import shutil
import signal
import subprocess
import sys

import pandas as pd
import pytest

from cyclo_opt import load_config, load_front
from cyclo_opt.cli import terminal
from cyclo_opt.search import optimise
from tests.conftest import STAGES_ONLY
from tests.studies.helpers import IMPOSSIBLE, SMALL, write_config


def row(text, label):
    return next(line for line in text.splitlines() if line.strip().startswith(label)).split()


def unbeaten(designs):
    efficiency, inertia = designs["efficiency"], designs["equivalent_inertia"]
    return designs[
        [
            not ((efficiency >= e) & (inertia <= i) & ((efficiency > e) | (inertia < i))).any()
            for e, i in zip(efficiency, inertia, strict=True)
        ]
    ]


@pytest.fixture
def rerun(cli, motorcycle, motorcycle_run, out):
    """The headline run again, on a copy of its results."""
    shutil.copytree(motorcycle_run, out)
    return lambda *flags: cli("run", motorcycle, "--out", out, "--set", STAGES_ONLY, *flags)


def test_the_headline_run_writes_two_fronts_their_histories_and_a_page(motorcycle_run):
    fronts = pd.read_parquet(motorcycle_run / "fronts")
    assert set(fronts["scenario"]) == {"geometric", "strength"} and fronts["feasible"].all()
    for name, designs in fronts.groupby("scenario"):
        assert len(unbeaten(designs)) == len(designs) >= 100
        history = pd.read_parquet(motorcycle_run / "history" / f"{name}.parquet")
        assert history["generation"].is_monotonic_increasing and len(history) > 10
    assert "strength" in (motorcycle_run / "index.html").read_text(encoding="utf-8")


def test_the_summary_gives_landmarks_named_designs_cautions_and_files(rerun, out):
    done = rerun()
    front = load_front(out / "fronts/geometric.parquet")
    landmarks = front.designs.iloc[list(front.landmarks().values())]
    assert row(done.out, "lightest") == ["lightest", "knee", "most-efficient", "published"]
    assert row(done.out, "id")[1:] == [str(each) for each in landmarks["id"]]
    assert row(done.out, "efficiency")[1:] == [
        *map(terminal.figure, landmarks["efficiency"]),
        "0.767",
    ]
    for text in ("eccentric bearing", "reflected_inertia", str(out / "index.html")):
        assert text in done.out
    assert "pin_bending_stress" in done.err and "no wall" in done.err
    assert "strength:" not in done.err


def test_on_a_terminal_the_summary_fits_80_columns(rerun, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "dumb")
    for stream in (sys.stdout, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    done = rerun()
    lines = [line for line in (done.out + done.err).splitlines() if os.sep + "out" not in line]
    assert max(map(len, lines)) <= 80 and len(lines) < 50


def test_json_is_one_object_with_each_fronts_designs(rerun, out):
    summary = rerun("--json").json
    assert (summary["page"], summary["failed"]) == (str(out / "index.html"), {})
    strength = summary["fronts"]["strength"]
    designs = pd.read_parquet(strength["file"])
    assert (strength["designs"], strength["reused"]) == (len(designs), True)
    assert strength["lightest"]["equivalent_inertia"] == designs["equivalent_inertia"].min()
    assert strength["most_efficient"]["efficiency"] == designs["efficiency"].max()
    assert strength["named"]["published"]["Rp"] == 37.6
    assert summary["fronts"]["geometric"]["warnings"] and not strength["warnings"]


def test_many_named_designs_are_all_shown_and_the_infeasible_marked(run):
    good = {"Rp": 37.6, "Rr": 1.2, "Rpin": 5.3, "Rpo": 24.4, "xmod": 0.4296}
    designs = {f"[red]design-{i}": good for i in range(9)} | {"broken": {**good, "Rpo": 40}}
    done = run(designs=designs)
    assert all(name in done.out for name in designs) and "Infeasible here: broken." in done.out
    assert max(len(line) for line in done.out.splitlines() if "design-" in line) <= 80


def test_an_infeasible_scenario_is_named_with_what_blocks_it(run, out, searched):
    for _ in range(2):
        done = run(scenarios={"tiny": IMPOSSIBLE, "fine": {}})
        assert done.status == 1 and "tiny: no feasible design" in done.out
        assert "outer_diameter ≤ 20 mm is missed by" in done.out
    assert searched == ["tiny", "fine"]
    assert set(pd.read_parquet(out / "fronts")["scenario"]) == {"fine"}
    tiny = run(scenarios={"tiny": IMPOSSIBLE}, flags=["--json"]).json["fronts"]["tiny"]
    assert (tiny["designs"], tiny["knee"]) == (0, None) and tiny["obstacles"]


@pytest.mark.parametrize("others", [(), ("b",)])
def test_a_failing_scenario_is_named_and_tried_again(run, out, searched, monkeypatch, others):
    find_front = optimise.find_front
    with monkeypatch.context() as patch:
        patch.setattr(
            optimise, "find_front", lambda s, p: 1 / 0 if s.name == "a" else find_front(s, p)
        )
        done = run("a", *others)
    assert done.status == 1 and "a: failed\nZeroDivisionError" in done.out
    assert (out / "index.html").exists() == bool(others)
    assert run("a", *others).status == 0 and searched == [*others, "a"]


def test_ctrl_c_that_compiled_code_turns_into_an_error_still_interrupts(run, monkeypatch):
    def disguising(scenario, progress):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise SystemError("returned a result with an exception set") from None

    monkeypatch.setattr(optimise, "find_front", disguising)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert run("a", "b").status == 130
    finally:
        signal.signal(signal.SIGINT, before)


def test_a_sweep_is_summed_up_briefly_by_its_best_front(run, out):
    sweep = {
        "drive.ratio": [39, 49, 59, 69, 77],
        "drive.output_pins": [8, 10],
        "limits.outer_diameter.max": [20, 150, 200],
    }
    done = run(sweep=sweep, flags=["--jobs", 1])
    assert done.status == 1 and len(list((out / "fronts").iterdir())) == 30
    assert len((done.out + done.err).splitlines()) < 55
    assert done.out.count("max=20:") + done.out.count("max=20;") + done.out.count("max=20.") == 10

    best = unbeaten(pd.read_parquet(out / "fronts"))
    assert f"20 fronts; the best over all draws on {best['scenario'].nunique()}" in done.out
    top = best.loc[best["efficiency"].idxmax()]
    assert row(done.out, "id")[-1] == str(top["id"])
    assert f"ratio={row(done.out, 'drive.ratio')[-1]}," in top["scenario"]
    assert "eccentric bearing" in done.out and 1 <= done.err.count("Warning") <= 4


def test_a_sweep_keeps_named_scenarios_and_other_objectives_apart(run):
    scenarios = {"light": {"objectives": ["efficiency", "disc_mass", "pin_force"]}, "usual": {}}
    done = run(scenarios=scenarios, sweep={"drive.ratio": [59, 77]})
    assert "light: 2 fronts" in done.out and "usual: 2 fronts" in done.out


def test_many_named_scenarios_share_one_table(run):
    done = run(*"abcdef")
    assert done.out.count("most-efficient") == 1 and "6 fronts" in done.out


def test_the_shipped_sweep_is_feasible_throughout(cli, configs, out):
    quick = ("--set", "optimiser.polish=false", "--set", "optimiser.generations=30")
    done = cli("run", configs / "sweep.yaml", "--out", out, *quick, "--jobs", 1, "--json")
    assert done.status == 0
    assert list(done.json["fronts"]) == list(load_config(configs / "sweep.yaml").scenarios)
    assert len({str(front["swept"]) for front in done.json["fronts"].values()}) == 12


@pytest.mark.parametrize("flags", [("--jobs", 0), ("--jobs", 2, "--scheduler", "unused")])
def test_contradictory_options_are_refused(run, out, flags):
    refused = run(flags=flags)
    assert refused.status == 2 and "--jobs" in refused.err and not out.exists()


def test_a_run_in_one_process_imports_neither_dask_nor_the_pool(tmp_path):
    config = write_config(tmp_path / "c.yaml", "a", "b")
    command = [sys.executable, "-X", "importtime", "-m", "cyclo_opt", "run", config, "--jobs=1"]
    imports = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    assert (tmp_path / "results" / SMALL["name"] / "index.html").exists()
    assert "study.jobs" in imports
    assert " distributed" not in imports and "study.processes" not in imports
