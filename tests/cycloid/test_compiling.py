"""The kernel cache, tried on a small kernel in a package of its own."""

import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import grimp
import numba
import numpy as np
import pytest

from cyclo_opt.jit import sources_of
from cyclo_opt.jit.first_use import called_by
from cyclo_opt.jit.maths import power, rough_log
from cyclo_opt.machine.kernel import score_gearboxes
from tests.cycloid.drives import PUBLISHED, evaluate, gearbox

KERNEL = """
from cyclo_opt.jit import kernel
from formulas import scaled

@kernel
def entry(x):
    return scaled(x)

print(entry(1.0), sum(entry.stats.cache_hits.values()))
"""
FORMULA = "from cyclo_opt.jit import formula\n@formula\ndef scaled(x):\n    return {} * x\n"


def python(*arguments, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    command = [sys.executable, "-B", *map(str, arguments)]
    done = subprocess.run(command, env=inherited | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.fixture
def install(tmp_path):
    """A folder with a kernel, in which nothing can be cached: a file holds __pycache__'s place."""
    folder = tmp_path / "install"
    folder.mkdir()
    (folder / "entry.py").write_text(KERNEL)
    (folder / "formulas.py").write_text(FORMULA.format(2))
    (folder / "__pycache__").touch()
    return folder


def test_the_cache_outlives_a_run_but_not_a_change_to_a_formula(install, tmp_path):
    home = {"HOME": str(tmp_path / "home"), "XDG_CACHE_HOME": str(tmp_path / "home")}
    assert python(install / "entry.py", **home) == "2.0 0"
    assert python(install / "entry.py", **home) == "2.0 1"
    assert python(shutil.copytree(install, tmp_path / "copy") / "entry.py", **home) == "2.0 1"
    (install / "formulas.py").write_text(FORMULA.format(3))
    assert python(install / "entry.py", **home) == "3.0 0"


def test_a_cached_kernel_is_loaded_without_the_compiler(install, tmp_path):
    with (install / "entry.py").open("a") as file:
        file.write("import sys; print('numba.np.linalg' in sys.modules)")
    runs = [python(install / "entry.py", NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2)]
    assert [run.split() for run in runs] == [["2.0", "0", "True"], ["2.0", "1", "False"]]


def test_it_runs_with_nowhere_to_cache(install):
    nowhere = str(install / "__pycache__" / "home")
    assert python(install / "entry.py", HOME=nowhere, XDG_CACHE_HOME=nowhere) == "2.0 0"


def test_the_kernel_gives_the_same_as_plain_python():
    code = "from tests.cycloid.drives import *; print(*evaluate(gearbox(), PUBLISHED).values())"
    plain = [float(word) for word in python("-c", code, NUMBA_DISABLE_JIT="1").split()]
    assert plain == pytest.approx(list(evaluate(gearbox(), PUBLISHED).values()), rel=1e-12)


@pytest.mark.parametrize("kernel", ["cycloid.kernel", "contact.network", "machine.kernel"])
def test_the_digest_covers_all_that_a_kernel_imports(kernel):
    graph, kernel = grimp.build_graph("cyclo_opt", cache_dir=None), f"cyclo_opt.{kernel}"
    modules = graph.find_upstream_modules(kernel) | {kernel, "cyclo_opt.jit.lanes"}
    files = {name: Path(import_module(name).__file__) for name in modules}
    covered = sources_of(files[kernel].parent)
    without_numbers = {f"cyclo_opt.{name}" for name in ("arrays", "errors", "formatting", "frames")}
    assert {name for name, file in files.items() if file not in covered} <= without_numbers


def test_progress_counts_the_functions_that_are_compiled_apart():
    names = {each.__name__ for each in called_by(score_gearboxes.py_func)}
    assert {"judge_seat", "a_iso", "choose_main"} <= names  # by name, and through their modules
    assert not {"pitch_distance", "power", "make_designs"} & names  # pasted in, or not called
    assert "viscosity" not in names  # a function that only shares the name of a field


def test_the_quick_power_agrees_with_the_librarys():
    quick = numba.njit(lambda base, exponent: power(base, exponent))
    random = np.random.default_rng(0)
    for base, exponent in zip(
        10 ** random.uniform(-12, 12, 500), random.uniform(-9, 9, 500), strict=True
    ):
        assert quick(base, exponent) == pytest.approx(base**exponent, rel=1e-13, abs=0)
    ends = [quick(0.0, 0.7), quick(0.0, -0.8), quick(np.inf, -0.8), quick(1.0, 0.1)]
    assert ends == [0, np.inf, 0, 1] and np.isnan([quick(np.nan, 0.7), quick(-1.0, 0.7)]).all()


def test_the_rough_logarithm_is_right_to_seven_decimals():
    rough = numba.njit(lambda x: rough_log(x))
    seams = np.outer([0.5**0.5, 1.0, 2**0.5], [1 - 1e-15, 1.0, 1 + 1e-15]).ravel()
    numbers = [*seams, 2.0**-53, *10 ** np.random.default_rng(0).uniform(-12, 12, 2000)]
    assert list(map(rough, numbers)) == pytest.approx(np.log(numbers), rel=0, abs=1e-7)
    assert rough(1.0) == 0 and rough(1 - 2.0**-53) < 0  # or a step would go to neighbour −1
