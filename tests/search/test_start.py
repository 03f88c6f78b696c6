"""What a fresh process loads and compiles before it searches."""

import json
import subprocess
import sys

AHEAD = """
import gc, json
from numba.core.dispatcher import Dispatcher
import cyclo_opt
from cyclo_opt.search.compiling import compile_others

def loaded():
    kernels = [each for each in gc.get_objects() if type(each).__base__ is Dispatcher]
    return {f"{each.__name__} {n}" for each in kernels for n in range(len(each.overloads))}

compile_others()
ahead = loaded()
small = ["optimiser={population: 16, generations: 12}"]
front = cyclo_opt.optimise(cyclo_opt.load_config("cyclo_opt/config/examples/arm.yaml", small))
cyclo_opt.check(front["base"], design="knee")
print(json.dumps(sorted(loaded() - ahead)))
"""

SEARCHES = """
import json, sys
from cyclo_opt.config.reading import load_config
from cyclo_opt.search.optimise import search

small = ["optimiser={population: 8, generations: 3}"]
search(load_config("configs/motorcycle.yaml", small).scenarios["geometric"], lambda done: None)
loaded = {"pandas", "pyarrow", "cyclo_opt.machine.model"} & set(sys.modules)
arm = load_config("cyclo_opt/config/examples/arm.yaml", small)
search(arm.scenarios["base"], lambda done: None)
print(json.dumps(sorted(loaded | {"pandas", "pyarrow"} & set(sys.modules))))
"""


def printed_by(code, configs):
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, cwd=configs.parent, capture_output=True, text=True, check=True)
    return json.loads(done.stdout)


def test_the_second_process_compiles_all_but_the_whole_gearbox(configs):
    assert printed_by(AHEAD, configs) == ["score_gearboxes 0"]


def test_a_search_needs_no_tables_and_that_of_a_stage_no_gearbox(configs):
    assert printed_by(SEARCHES, configs) == []


def test_a_run_of_gearboxes_loads_no_slow_part_of_scipy(configs, tmp_path):
    run = ["run", "cyclo_opt/config/examples/arm.yaml", "--out", str(tmp_path), "--no-open"]
    small = "--set=optimiser={population: 8, generations: 3}"
    command = [sys.executable, "-X", "importtime", "-m", "cyclo_opt", *run, small]
    done = subprocess.run(command, cwd=configs.parent, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "pymoo" in imported and not imported & {"scipy.linalg", "scipy.spatial", "scipy.special"}


BLAS = """
import json, threadpoolctl
from cyclo_opt.config.reading import load_config
from cyclo_opt.search.blas import one_blas_thread
from cyclo_opt.search.optimise import search

def note(done):
    seen.update(each["num_threads"] for each in threadpoolctl.threadpool_info())

seen, small = set(), ["optimiser={population: 8, generations: 3}"]
with one_blas_thread():  # as a gearbox search would, before SciPy is loaded
    search(load_config("configs/motorcycle.yaml", small).scenarios["geometric"], note)
print(json.dumps(sorted(seen)))
"""


def test_a_library_that_loads_during_another_search_is_held_to_one_thread_too(configs, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    assert printed_by(BLAS, configs) == [1]
