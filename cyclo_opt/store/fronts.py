"""A front's parquet file, which stands alone, and its history beside it."""

from os import PathLike
from pathlib import Path
from typing import Any

import pyarrow as pa
from pydantic import BaseModel, ConfigDict, ValidationError

from cyclo_opt.config.reading import config_from_dict
from cyclo_opt.config.schema import Config
from cyclo_opt.errors import InputError
from cyclo_opt.quantities import CHOICE_QUANTITIES, NUMERIC_COLUMNS, VARIABLES
from cyclo_opt.search.front import Front
from cyclo_opt.store.parquet import damaged, read_stamped, write_stamped
from cyclo_opt.store.places import front_path, history_path

# Any other column is read as it stands, so that files and releases may differ in their quantities.
_REQUIRED = {"id": pa.int64(), "scenario": pa.string(), "feasible": pa.bool_()}
_COUNTS = ("ratio", "discs", "output_pins")
_HISTORY_COLUMNS = {"generation", "evaluations", "feasible", "hypervolume"}


class _Described(BaseModel):
    """The fields of a `Front` that its stamp holds as they are."""

    model_config = ConfigDict(defer_build=True)

    scenario: str
    group: str | None
    swept: dict[str, bool | int | float | str]
    nearest: dict[str, float] | None
    obstacles: tuple[str, ...]
    versions: dict[str, str]
    notes: tuple[str, ...] = ()


def save_front(front: Front, folder: Path) -> Path:
    """Store a front in a run's folder, under its scenario's name."""
    path = front_path(folder, front.scenario)
    write_front(front, path)
    return path


def write_front(front: Front, path: Path) -> None:
    """Write the history and then the front, so that a front on disk is always complete."""
    stamp = {
        **{name: getattr(front, name) for name in _Described.model_fields},
        "config": front.config.resolved(),
        "seed": front.config.optimiser.seed,
        "units": {
            name: NUMERIC_COLUMNS[name].unit for name in front.designs if name in NUMERIC_COLUMNS
        },
    }
    if front.history is not None:
        history = pa.Table.from_pandas(front.history, preserve_index=False, nthreads=1)
        write_stamped(history_path(path), history, stamp)
    designs = pa.Table.from_pandas(front.designs, preserve_index=False, nthreads=1)
    write_stamped(path, designs.cast(pa.schema(map(_stored_field, designs.schema))), stamp)


def _stored_field(field: Any) -> tuple[str, Any]:
    """One type for each column, even in an empty front, so that pandas can read a folder whole."""
    if field.name in _REQUIRED:
        return field.name, _REQUIRED[field.name]
    if field.name in _COUNTS:
        return field.name, pa.int64()
    if field.name in NUMERIC_COLUMNS or pa.types.is_floating(field.type):
        return field.name, pa.float64()
    if pa.types.is_integer(field.type):
        return field.name, pa.int64()
    return field.name, pa.bool_() if pa.types.is_boolean(field.type) else pa.string()


def load_front(path: str | PathLike[str]) -> Front:
    """Read a front's file. Its history comes too, if it still lies beside it.

    Raises `InputError` for any file that is not a front exactly as a run wrote it.
    """
    path = Path(path)
    table, stamp = read_stamped(path)
    values = stamp.get("config")
    if not isinstance(values, dict) or values.keys() & {"scenarios", "sweep"}:
        raise damaged(path)
    return front_of(path, table, stamp, config_from_dict(values, str(path)))


def front_of(path: Path, table: Any, stamp: dict[str, Any], config: Config) -> Front:
    """What `read_stamped` found in `path`, as a front of this config."""
    if "id" not in table.column_names and "generation" in table.column_names:
        raise InputError(f"{path}: is a history. Give the file of the same name in fronts/.")
    try:
        described = _Described.model_validate(stamp)
    except ValidationError:
        raise damaged(path) from None
    needed = (*_REQUIRED, *VARIABLES, "efficiency", *config.objectives)
    if config.search == "gearbox":
        needed += ("total_mass", *CHOICE_QUANTITIES) if len(table) else ()
    elif config.drive.open_choices():
        raise damaged(path)
    if any(name not in table.column_names or table[name].null_count for name in needed):
        raise damaged(path)
    if any(_stored_field(field)[1] != field.type for field in table.schema):
        raise damaged(path)
    return Front(
        config=config,
        designs=table.to_pandas(use_threads=False),
        history=_history(path, stamp),
        **dict(described),
    )


def _history(front_file: Path, stamp: dict[str, Any]) -> Any:
    try:
        table, its_stamp = read_stamped(history_path(front_file))
    except InputError:
        return None
    belongs = its_stamp == stamp and set(table.column_names) >= _HISTORY_COLUMNS
    return table.to_pandas(use_threads=False) if belongs else None
