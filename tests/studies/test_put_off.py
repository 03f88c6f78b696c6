"""Stand-ins for the modules that a worker seldom calls."""

import sys
from importlib import import_module

import pytest

from cyclo_opt.study.put_off import put_off


@pytest.fixture
def library(tmp_path, monkeypatch):
    (tmp_path / "slow_part.py").write_text("def double(x): return 2 * x\nLIMIT = 3")
    (tmp_path / "its_library.py").write_text("from slow_part import double")
    monkeypatch.syspath_prepend(tmp_path)
    yield "its_library"
    for name in ("slow_part", "its_library"):
        sys.modules.pop(name, None)


def test_a_module_is_loaded_at_the_first_call(library):
    with put_off(["slow_part"]):
        double = import_module(library).double
    assert "slow_part" not in sys.modules
    assert double(x=4) == 8 and sys.modules["slow_part"].LIMIT == 3


def test_a_call_within_the_block_loads_it_for_good(library):
    with put_off(["slow_part"]):
        assert import_module(library).double(4) == 8
    assert sys.modules["slow_part"].LIMIT == 3


def test_a_module_that_is_loaded_stays(library):
    loaded = import_module("slow_part")
    with put_off(["slow_part"]):
        assert import_module(library).double is loaded.double
    assert sys.modules["slow_part"] is loaded
