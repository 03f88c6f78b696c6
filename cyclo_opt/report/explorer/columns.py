"""The designs of all fronts as one table: which columns the page has, and how they travel."""

import base64
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cyclo_opt.config.designs import CHOICES
from cyclo_opt.quantities import (
    CHOICE_QUANTITIES,
    LEAST_MARGIN,
    NUMERIC_COLUMNS,
    QUANTITIES,
    VARIABLES,
    Quantity,
)
from cyclo_opt.search.front import LIMITING_CHECK, Front, held_keys

# What the scripts need beside the quantities. The friction coefficients are those that tilt
# the forces; each design has its own under a law.
_UNLISTED = ("id", "mu_roller", "mu_pin", "mass_saving", *CHOICE_QUANTITIES)
_REASONS = ("sized_by", "costliest_requirement")
_SHAFT_WORDS = {"fast": "input", "slow": "output"}


def on_equal_terms(fronts: Mapping[Path, Front]) -> dict[Path, Front]:
    """Beside a gearbox front, each stage design gets the mass and parts that `check` gives it."""
    if not any(front.is_of_gearboxes for front in fronts.values()):
        return dict(fronts)
    return {path: _with_gearboxes(front) for path, front in fronts.items()}


def _with_gearboxes(front: Front) -> Front:
    from cyclo_opt.search.table import gearbox_table, score_designs

    designs = front.designs
    if front.is_of_gearboxes or LEAST_MARGIN.name in designs:
        return front
    whole = gearbox_table(score_designs(front.config, designs[list(VARIABLES)]))
    more = whole.drop(columns=designs.columns, errors="ignore").set_axis(designs.index)
    return replace(front, designs=designs.join(more))


def stacked(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """One below the other. An empty one is left out, as its columns' types may be anything."""
    return pd.concat([each for each in tables if len(each)] or [pd.DataFrame()], ignore_index=True)


def packed(table: pd.DataFrame, whole_gearboxes: bool) -> dict[str, Any]:
    """The table as the scripts read it. A part or a text is the index of one of its values."""
    quantities: list[Quantity] = list(QUANTITIES.values())
    categories = {}
    if whole_gearboxes:
        known = (each for name, each in NUMERIC_COLUMNS.items() if name in table)
        quantities += [
            each for each in known if each.name not in QUANTITIES and table[each.name].notna().any()
        ]
        keys = held_keys(table.columns) | {name: name for name in (LIMITING_CHECK, *_REASONS)}
        categories = {
            name: _category(table, name, key)
            for name, key in keys.items()
            if name in table and name not in ("disc_thickness", "shaft_radius")
        }
    names = list(dict.fromkeys([*(each.name for each in quantities), *_UNLISTED]))
    columns = [*table.reindex(columns=names).to_numpy(float).T]
    for name, category in categories.items():
        names.append(f"category:{name}")
        columns.append(pd.Index(category["values"]).get_indexer(pd.Index(table[name])))
    return {
        "quantities": [vars(each) for each in quantities],
        "categories": list(categories.values()),
        "columns": names,
        # Every bit is kept: a design rounded in a CSV could fall off its constraints.
        "table": base64.b64encode(np.array(columns, "<f8").tobytes()).decode(),
    }


def _category(table: pd.DataFrame, name: str, key: str) -> dict[str, Any]:
    # Bearings in the order of their size, so that a ramp of colours means something
    order = "shaft_radius" if name == "eccentric_bearing" else name
    known = table[name][table[order].sort_values(kind="stable").index].dropna()
    is_number = table[name].dtype.kind == "f"
    is_length = name == "hollow_bore" or key.startswith(("shafts.", "clearance."))
    # A choice filters and colours. A part follows from the choices, and a reason explains them.
    kind = "reason" if name in (LIMITING_CHECK, *_REASONS) else "part"
    return {
        "name": name,
        "label": _label(key),
        "unit": "mm" if is_number and is_length else "",
        "kind": kind,
        "isChoice": name in CHOICES or name == LIMITING_CHECK,
        "values": known.unique().tolist(),
    }


def _label(key: str) -> str:
    """
    >>> [_label(key) for key in ("bearings.slow_inner", "shafts.fast_diameter", "drive.discs")]
    ['Output inner bearing', 'Input shaft diameter', 'Discs']
    """
    section, _, name = key.rpartition(".")
    first, *rest = name.split("_")
    words = [_SHAFT_WORDS.get(first, first), *rest]
    if section == "shafts" and first in _SHAFT_WORDS:
        words.insert(1, "shaft")
    elif section not in ("", "drive", "shafts"):
        words.append(section.removesuffix("s"))
    return " ".join(words).capitalize()
