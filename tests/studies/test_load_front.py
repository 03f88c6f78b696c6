"""A front's file reads back exactly, and any other file is refused."""

import json
import os
import pickle
import random
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from cyclo_opt import InputError, load_config, load_front, optimise
from cyclo_opt.cli.summary import print_study
from cyclo_opt.quantities import CHOICE_QUANTITIES, NAMES
from cyclo_opt.store import parquet
from cyclo_opt.store.fronts import save_front
from cyclo_opt.store.places import history_path
from cyclo_opt.study.running import Study
from tests.studies.helpers import write_config


@pytest.fixture(scope="module")
def front(tmp_path_factory):
    config = write_config(tmp_path_factory.mktemp("config") / "c.yaml", sweep={"drive.ratio": [59]})
    return optimise(load_config(config))["ratio=59"]


@pytest.fixture(scope="module")
def stored(front, tmp_path_factory):
    return save_front(front, tmp_path_factory.mktemp("run"))


@pytest.fixture(scope="module")
def other(tmp_path_factory):
    return tmp_path_factory.mktemp("other") / "other.parquet"


def refusal(path):
    with pytest.raises(InputError) as refused:
        load_front(path)
    assert str(refused.value).startswith(str(path))
    return str(refused.value)


def test_a_front_reads_back_exactly(front, stored):
    read = load_front(stored)
    pd.testing.assert_frame_equal(read.designs, front.designs, check_exact=True)
    pd.testing.assert_frame_equal(read.history, front.history, check_exact=True)
    assert read.config.resolved() == front.config.resolved()
    assert (read.scenario, read.group, read.swept) == ("ratio=59", "base", {"drive.ratio": 59})


def test_undefined_values_read_back(front, tmp_path):
    designs = front.designs.assign(roller_pressure=-np.nan, margin_housing=np.inf)
    read = load_front(save_front(replace(front, designs=designs), tmp_path))
    pd.testing.assert_frame_equal(read.designs, designs)


def test_a_front_is_read_by_its_own_columns(front, tmp_path):
    bearings = pd.Series(["K 25x33x20", "=1+1"] * len(front.designs))[: len(front.designs)]
    more = {"eccentric_bearing": bearings, "a_later_quantity": 1.5, "shafts.slow_diameter": 40.0}
    designs = front.designs.drop(columns="margin_bore").assign(**more)
    read = load_front(save_front(replace(front, designs=designs, notes=("Why.",)), tmp_path))
    pd.testing.assert_frame_equal(read.designs, designs)
    assert read.notes == ("Why.",)
    held = {"bearings.eccentric": "=1+1", "shafts.slow_diameter": 40.0}
    assert read.held(1).items() >= held.items()


def test_text_that_unpacks_past_the_limit_is_refused(stored, other):
    table, stamp = parquet.read_stamped(stored)
    text = pa.array(["x" * 100_000] * 400)
    parquet.write_stamped(other, table.take([0] * 400).append_column("note", text), stamp)
    assert other.stat().st_size < 10**6 and "not a front" in refusal(other)


def test_the_file_stands_alone(stored, other):
    table = pd.read_parquet(stored)
    assert list(table) == ["id", "scenario", *NAMES, "feasible", *CHOICE_QUANTITIES]
    assert table["equivalent_inertia"].is_monotonic_increasing
    stamp = json.loads(pq.read_schema(stored).metadata[b"cyclo_opt"])
    assert (stamp["format_version"], stamp["seed"], stamp["config"]["drive"]["ratio"]) == (2, 1, 59)
    assert stamp["units"]["Rp"] == "mm" and stamp["versions"]["numpy"] == np.__version__

    other.write_bytes(stored.read_bytes())
    assert load_front(other).history is None and len(load_front(other).designs) == len(table)


def test_the_history_is_found_from_any_working_folder(stored, monkeypatch):
    monkeypatch.chdir(stored.parent)
    assert load_front(stored.name).history is not None


@settings(max_examples=400)
@given(st.integers(0, 2**32), st.sampled_from([0, 1, 1, 8, 10**6]), st.binary(max_size=8))
def test_any_damage_is_refused(stored, other, seed, cut, inserted):
    whole = stored.read_bytes()
    at = random.Random(seed).randrange(len(whole))
    content = whole[:at] + inserted[: cut or 8] + whole[at + cut :]
    assume(content != whole)
    other.write_bytes(content)
    refusal(other)


@given(st.binary(), st.booleans())
def test_any_bytes_are_refused(other, content, framed):
    length = len(content).to_bytes(4, "little")
    other.write_bytes(b"PAR1" + content + length + b"PAR1" if framed else content)
    assert "not a front" in refusal(other)


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=8), inner),
    max_leaves=4,
)


@settings(max_examples=200)
@given(st.data())
def test_any_metadata_with_a_right_checksum_gives_a_front_or_a_refusal(stored, other, data):
    table, stamp = parquet.read_stamped(stored)
    parent = data.draw(st.sampled_from([stamp, stamp["config"], stamp["config"]["drive"]]))
    key = data.draw(st.sampled_from(sorted(parent)))
    parent[key] = data.draw(JSON)
    if data.draw(st.integers(0, 4)) == 0:
        del parent[key]
    parquet.write_stamped(other, table, stamp)
    try:
        read = load_front(other)
    except InputError:
        return
    assert len(read.designs) == table.num_rows
    print_study(Study("", other, {other: read}))


@pytest.mark.parametrize(
    "change",
    [
        lambda table: table.drop_columns("Rp"),
        lambda table: table.append_column("Rp", table["Rp"]),
        lambda table: table.set_column(2, "Rp", table["Rp"].cast(pa.string())),
        lambda table: table.set_column(0, "id", table["Rp"]),
        lambda table: table.set_column(0, "id", pa.nulls(len(table), pa.int64())),
        lambda table: table.set_column(2, "Rp", pa.nulls(len(table), pa.float64())),
        lambda table: table.set_column(1, "scenario", pa.array(["other"] * len(table))),
    ],
)
def test_wrong_columns_with_a_right_checksum_are_refused(stored, other, change):
    table, stamp = parquet.read_stamped(stored)
    parquet.write_stamped(other, change(table), stamp)
    assert "not a front" in refusal(other)


def test_an_edited_value_is_refused(stored, other):
    table = pq.read_table(stored)
    pq.write_table(table.set_column(2, "Rp", table["Rpo"]), other)
    assert "changed" in refusal(other)


def test_each_other_kind_of_file_is_named(stored, other):
    assert "no such file" in refusal(other.with_name("none.parquet"))
    assert "not a file" in refusal(other.parent)
    assert "is a history" in refusal(history_path(stored))
    pd.read_parquet(stored).to_parquet(other)
    assert "not a front" in refusal(other)
    parquet.write_stamped(other, pa.table({"new": [1.0]}), {"format_version": 3})
    assert "Upgrade" in refusal(other)


def test_huge_files_are_refused_unread(stored, other, monkeypatch):
    table, stamp = parquet.read_stamped(stored)
    monkeypatch.setattr(pq.ParquetFile, "read", lambda *_, **__: pytest.fail("it was unpacked"))
    other.touch()
    os.truncate(other, parquet.MAX_FILE_BYTES + 1)
    assert "larger than 32 MB" in refusal(other)

    parquet.write_stamped(other, pa.table({"id": np.zeros(parquet.MAX_ROWS + 1)}), stamp)
    assert "not a front" in refusal(other)
    long_name = {**stamp, "scenario": "x" * (parquet.MAX_FILE_BYTES // 100)}
    parquet.write_stamped(other, table.take([0] * 101), long_name)
    assert "not a front" in refusal(other)
    with monkeypatch.context() as patch:
        writer = pq.ParquetWriter
        patch.setattr(
            pq, "ParquetWriter", lambda *a, **k: writer(*a, **{**k, "compression": "zstd"})
        )
        parquet.write_stamped(other, table, stamp)
    assert "not a front" in refusal(other)
    pq.write_table(table.replace_schema_metadata({"cyclo_opt": "[" * 100_000}), other)
    assert "not a front" in refusal(other)


def test_reading_runs_no_code(stored, other):
    witness = other.with_name("ran")

    class Payload:
        def __reduce__(self):
            return os.mkdir, (str(witness),)

    table = pq.read_table(stored)
    extension = {
        "ARROW:extension:name": "arrow.py_extension_type",
        "ARROW:extension:metadata": pickle.dumps(Payload()),
    }
    schema = table.schema.set(2, table.schema.field(2).with_metadata(extension))
    pq.write_table(pa.table(table.columns, schema=schema), other)
    refusal(other)

    table, stamp = parquet.read_stamped(stored)
    stamp["config"]["load"]["torque"] = f"__import__('os').mkdir({str(witness)!r})"
    parquet.write_stamped(other, table, stamp)
    assert "load.torque" in refusal(other)
    assert not witness.exists()
