import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from cyclo_opt.search import optimise
from cyclo_opt.study import running
from tests.studies.helpers import wait_until, write_config


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run(cli, tmp_path, out, monkeypatch):
    """Runs a small config of these scenarios into `out`, in this process."""
    monkeypatch.setattr(running, "can_fork", lambda: False)

    def run(*scenarios, flags=(), **sections):
        config = write_config(tmp_path / "small.yaml", *scenarios, **sections)
        return cli("run", config, "--out", out, *flags)

    return run


@pytest.fixture
def searched(monkeypatch):
    """The names of the scenarios that this process has searched."""
    names, find_front = [], optimise.find_front

    def counting(scenario, progress):
        names.append(scenario.name)
        return find_front(scenario, progress)

    monkeypatch.setattr(optimise, "find_front", counting)
    return names


class Gate:
    """Holds the rig's scenario `stalls` until it is opened."""

    def __init__(self, path):
        self.path = path
        path.touch()

    def holds(self):
        """The id of the process that waits, once one does."""
        wait_until(self.path.with_suffix(".pid").exists)
        return int(self.path.with_suffix(".pid").read_text())

    def open(self):
        self.path.unlink()


@pytest.fixture
def gate(tmp_path):
    return Gate(tmp_path / "gate")


@pytest.fixture
def start(gate, tmp_path):
    """Starts Python with these arguments as a terminal would, and ends it after the test."""
    if sys.platform == "win32":
        pytest.skip("needs POSIX signals")
    started = []

    def start(*arguments, cwd=tmp_path, output=subprocess.PIPE, **environment):
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            cwd=cwd,
            env={**os.environ, "STALL_GATE": str(gate.path), **environment},
            stdout=output,
            stderr=output,
            text=True,
            start_new_session=True,
        )
        started.append(process)
        return process

    # A shell's background job ignores Ctrl-C, and its children would inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield start
    signal.signal(signal.SIGINT, before)
    for process in started:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
