"""Real processes, and real signals."""

import json
import os
import signal
import sys
from pathlib import Path

import pandas as pd
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from cyclo_opt import load_config, load_front, optimise
from cyclo_opt.study.jobs import usable_cores, worker_count
from tests.conftest import ROOT, STAGES_ONLY
from tests.studies.helpers import RIG, results, wait_until, write_config

POLISHED = {"population": 24, "generations": 10, "polish": True}


def test_results_are_identical_whatever_the_processes_and_threads(cli, start, tmp_path):
    config = write_config(tmp_path / "c.yaml", "a", "b", "c", optimiser=POLISHED)
    assert cli("run", config, "--out", tmp_path / "here", "--jobs", 1).status == 0
    threads = dict.fromkeys(("NUMBA_NUM_THREADS", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"), "4")
    # With BLAS threads running the workers are spawned, and without them forked.
    for jobs, environment in ((1, threads), (2, threads), (3, {"OPENBLAS_NUM_THREADS": "1"})):
        command = "-m", "cyclo_opt", "run", config, "--out", jobs, "--jobs", jobs
        process = start(*command, **environment)
        assert "Traceback" not in process.communicate()[1] and process.returncode == 0
        assert results(tmp_path / str(jobs)) == results(tmp_path / "here")


@pytest.mark.parametrize(("diameter", "status"), [(300, 0), (40, 1)])
def test_a_lone_gearbox_search_gives_the_same_files_in_a_worker(
    cli, start, tmp_path, full_effort, diameter, status
):
    arguments = [
        "run", ROOT / "cyclo_opt/config/examples/arm.yaml",
        "--set=optimiser={population: 12, generations: 6}",
        f"--set=limits={{overall_diameter: {{max: {diameter}}}}}",
    ]  # fmt: skip
    assert cli(*arguments, "--out", tmp_path / "here", "--jobs", 1).status == status
    process = start("-m", "cyclo_opt", *arguments, "--out", "apart")
    assert "Traceback" not in process.communicate()[1] and process.returncode == status
    assert results(tmp_path / "apart") == results(tmp_path / "here") != {}


def test_ctrl_c_stops_a_lone_search_and_its_worker(start, gate, out, tmp_path):
    process = start(RIG, "run", write_config(tmp_path / "c.yaml", "stalls"), "--out", out)
    has_worker = sys.platform == "linux" and usable_cores() > 1
    assert (gate.holds() != process.pid) == has_worker
    os.killpg(process.pid, signal.SIGINT)
    _, errors = process.communicate(timeout=120)  # the worker holds these pipes too
    assert process.returncode == 130 and "Traceback" not in errors
    assert "Fronts stored: 0 of 1" in errors


def test_the_python_interface_gives_the_same_front(run, out, tmp_path):
    run("a", optimiser=POLISHED)
    with threadpool_limits(2):
        front = optimise(load_config(tmp_path / "small.yaml"))["a"]
        assert {library["num_threads"] for library in threadpool_info()} == {2}
    assert front.designs.equals(load_front(out / "fronts/a.parquet").designs)


@pytest.mark.parametrize(
    ("jobs", "how", "spawns"),
    [
        (1, signal.SIGINT, False),
        (2, signal.SIGINT, False),
        (2, signal.SIGINT, True),
        (2, getattr(signal, "SIGKILL", None), False),
    ],
)
def test_a_stopped_run_keeps_its_fronts_and_is_finished_by_the_next(
    run, start, gate, out, tmp_path, searched, jobs, how, spawns
):
    config = write_config(tmp_path / "small.yaml", "a", "stalls")
    process = start(RIG, "run", config, "--out", out, "--jobs", jobs, RIG_THREAD="1" * spawns)
    assert (gate.holds() == process.pid) == (jobs == 1)
    if sys.platform == "linux":  # a worker is forked unless a second thread runs
        assert (b"spawn_main" in Path(f"/proc/{gate.holds()}/cmdline").read_bytes()) == spawns
    wait_until((out / "fronts/a.parquet").exists)

    second = run("a", "stalls", flags=["--set", "optimiser.seed=2"])
    assert second.status == 2 and "in use by another run" in second.err

    # Ctrl-C reaches the whole group; a kill, the parent alone.
    (os.killpg if how == signal.SIGINT else os.kill)(process.pid, how)
    # The workers hold these pipes too, so this returns only when all have ended.
    _, errors = process.communicate(timeout=120)
    assert "Traceback" not in errors
    if how == signal.SIGINT:
        assert process.returncode == 130 and "Run the same command" in errors
    assert set(pd.read_parquet(out / "fronts")["scenario"]) == {"a"}
    assert (run("a", "stalls").status, searched) == (0, ["stalls"])


def test_failing_scenarios_and_dying_workers_do_not_stop_the_rest(start, gate, out, tmp_path):
    config = write_config(tmp_path / "c.yaml", "stalls", "dies", "raises", "a")
    process = start(RIG, "run", config, "--out", out, "--jobs", 2, "--json")
    os.kill(gate.holds(), signal.SIGKILL)
    gate.open()
    output, errors = process.communicate(timeout=180)
    assert process.returncode == 1 and "Traceback" not in errors
    summary = json.loads(output)
    assert list(summary["fronts"]) == ["stalls", "a"]
    assert "died" in summary["failed"]["dies"] and "on purpose" in summary["failed"]["raises"]


def test_a_search_takes_the_cores_that_the_others_leave(start, gate, out, tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_NUM_THREADS", raising=False)
    config = write_config(tmp_path / "c.yaml", "spreads", "stalls")
    process = start(RIG, "run", config, "--out", out, "--jobs", 2)
    gate.holds()
    gate.open()
    assert "Traceback" not in process.communicate(timeout=120)[1] and process.returncode == 0
    assert (out / "fronts/spreads.parquet").exists()


def test_a_write_that_the_system_cuts_short_leaves_no_part_of_a_file(run, out):
    resource = pytest.importorskip("resource")
    run("a")
    whole, limits = results(out), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, limits[1]))
    try:
        cut_short = run("a", flags=["--force"])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert cut_short.status == 2 and "cannot be written" in cut_short.err
    assert results(out) == whole and not list(out.rglob("*.tmp"))


def test_processes_are_used_by_default_only_when_they_pay(configs):
    def jobs(name, *settings, asked=None, cores=8, forks=False):
        scenarios = load_config(configs / f"{name}.yaml", settings).scenarios
        return worker_count(list(scenarios.values()), asked, cores, forks)

    assert jobs("motorcycle", STAGES_ONLY) == 0
    assert jobs("motorcycle", STAGES_ONLY, forks=True) == 2
    assert jobs("motorcycle", STAGES_ONLY, "optimiser.generations=5000") == 2
    assert jobs("motorcycle", STAGES_ONLY, "scenarios.strength.optimiser.generations=5000") == 0
    assert jobs("motorcycle-durable", "sweep.load.torque=[100, 200]") == 2
    assert (jobs("sweep", cores=1), jobs("sweep", cores=2)) == (0, 2)
    assert (jobs("motorcycle", STAGES_ONLY, asked=16), jobs("sweep", asked=1)) == (2, 0)
    # A lone search gets a worker only if that starts at once, and has a core to itself.
    assert [jobs("motorcycle-durable", forks=forks) for forks in (True, False)] == [1, 0]
    assert jobs("motorcycle-durable", forks=True, cores=1) == 0
    assert jobs("motorcycle-durable", forks=True, asked=1) == 0
