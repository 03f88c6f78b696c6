"""Where a run's folder keeps a front and its history."""

from pathlib import Path

from cyclo_opt.store.files import file_stem

FRONTS, HISTORY = "fronts", "history"


def front_path(folder: Path, scenario: str) -> Path:
    return folder / FRONTS / f"{file_stem(scenario)}.parquet"


def history_path(front_file: Path) -> Path:
    if front_file.parent.name != FRONTS:
        front_file = front_file.resolve()
    return front_file.parent.parent / HISTORY / front_file.name
