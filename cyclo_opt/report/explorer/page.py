"""The page on which fronts are compared and a design is chosen.

Python works out what is fixed; the scripts in `assets/explorer/` draw it and follow the reader.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from markupsafe import Markup

from cyclo_opt.quantities import EFFICIENCY_CAVEAT, VARIABLES
from cyclo_opt.report.explorer.columns import on_equal_terms, packed, stacked
from cyclo_opt.report.explorer.comparison import FrontComparison, compare_fronts
from cyclo_opt.report.explorer.front import FrontEntry, front_entry
from cyclo_opt.report.explorer.settings import differing_settings, front_labels
from cyclo_opt.report.page import load_shell, render_page
from cyclo_opt.report.variables_drawing import variables_svg
from cyclo_opt.search.front import Front

# Past this many designs the fronts are thinned, so that the page stays quick.
MAX_DESIGNS = 20_000
_MAX_HISTORY_ROWS = 20_000
_TEMPLATE = "explorer.html"

# In the order in which they depend on one another
_SCRIPTS = (
    "data", "state", "colours", "scatter", "fronts", "selection", "choices", "parallel", "table",
    "drive", "drawing", "power", "design", "pinned", "trends", "differences", "reasons", "main",
)  # fmt: skip
_GEARBOX_SCRIPTS = [f"gearbox/{name}.js" for name in ("section", "meshes", "solids", "explorer")]


def get_ready(whole_gearboxes: bool) -> None:
    load_shell(_TEMPLATE)
    if whole_gearboxes:
        import cyclo_opt.report.explorer.gearboxes  # noqa: F401


def explorer_page(
    title: str, fronts: Mapping[Path, Front], map_all: Callable[..., Iterable[Any]] = map
) -> str:
    """One self-contained HTML file. `fronts` are keyed by the files that hold them.

    `map_all` may share out the slow part, which is the drawing of each gearbox.
    """
    fronts = on_equal_terms(fronts)
    each = list(fronts.values())
    whole_gearboxes = any(front.is_of_gearboxes for front in each)
    comparison = compare_fronts(each)
    entries = [
        front_entry(path, front, rows, min(200, _MAX_HISTORY_ROWS // len(each)), whole_gearboxes)
        for (path, front), rows in zip(fronts.items(), _kept_rows(each, comparison), strict=True)
    ]
    data = {
        "title": title,
        **packed(stacked(entry.table for entry in entries), whole_gearboxes),
        "variables": VARIABLES,
        "caveat": EFFICIENCY_CAVEAT,
        "fronts": [
            entry.facts | {"label": label, "standing": vars(standing)}
            for entry, label, standing in zip(
                entries, front_labels(fronts), comparison.standings, strict=True
            )
        ],
        "objectives": comparison.objectives,
        "reference": comparison.reference,
        "settings": differing_settings(each),
        "opening": _opening_front(entries, comparison),
    }
    if whole_gearboxes:
        from cyclo_opt.report.explorer.gearboxes import gearbox_data

        data |= gearbox_data(each, entries, map_all)
    designs = sum(len(front.designs) for front in each)
    return render_page(
        _TEMPLATE,
        styles=["explorer.css", "gearbox.css"],
        scripts=[
            *_GEARBOX_SCRIPTS * whole_gearboxes,
            *(f"explorer/{each}.js" for each in _SCRIPTS),
        ],
        data=data,
        title=title,
        subtitle=f"{_count(len(each), 'front')}, {_count(designs, 'design')}",
        variables_drawing=Markup(variables_svg()),
    )


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _spread(rows: Any, count: int) -> Any:
    return rows[np.linspace(0, len(rows) - 1, min(count, len(rows))).round().astype(int)]


def _kept_rows(fronts: Sequence[Front], comparison: FrontComparison) -> list[Any]:
    """Each front's rows for the page. Thinning spares the best front over all, as far as it can."""
    rows = [np.arange(len(front.designs)) for front in fronts]
    if sum(map(len, rows)) <= MAX_DESIGNS:
        return rows
    best_share = min(1.0, 0.25 * MAX_DESIGNS / max(1, sum(map(len, comparison.best_rows))))
    allowance = 3 * MAX_DESIGNS // (4 * len(fronts))
    return [
        np.union1d(_spread(own, allowance), _spread(best, int(best_share * len(best))))
        for own, best in zip(rows, comparison.best_rows, strict=True)
    ]


def _opening_front(entries: Sequence[FrontEntry], comparison: FrontComparison) -> int | None:
    """The front whose knee is shown first: of gearboxes, without cautions, and a sweep's best."""

    def merit(index: int) -> tuple[bool, bool, float]:
        facts = entries[index].facts
        volume = comparison.standings[index].hypervolume if facts["swept"] else 0.0
        return facts["ofGearboxes"], not facts["cautions"], volume

    return max((i for i, e in enumerate(entries) if e.facts["count"]), key=merit, default=None)
