"""Work that is shared with copies of a process, which must have a single thread."""

import subprocess
import sys

import pytest

SCRIPT = """
import os
from cyclo_opt.study.forks import map_in_forks

def work(task):
    if os.getpid() != parent and task == {dies_at}:
        os._exit(1)
    return task, os.getpid()

parent = os.getpid()
tasks, processes = zip(*map_in_forks(work, range(25), cores=3))
print(tasks == tuple(range(25)), len(set(processes)))
"""


@pytest.mark.parametrize(("dies_at", "processes"), [(None, 3), (10, 2)])
def test_results_come_in_order_even_if_a_copy_dies(dies_at, processes):
    command = [sys.executable, "-c", SCRIPT.format(dies_at=dies_at)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["True", str(processes if sys.platform == "linux" else 1)]
