"""The sections, solids and losses of the fronts' gearboxes. A page of stages never imports this."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from cyclo_opt.cad.assembly import assemble
from cyclo_opt.cad.refusals import CutStage, geometry_errors, machine_errors
from cyclo_opt.config.requirement import gearbox_of
from cyclo_opt.machine.checks import quick_checks
from cyclo_opt.machine.model import Gearboxes
from cyclo_opt.report.explorer.front import FrontEntry
from cyclo_opt.report.explorer.power import LEGEND, power_facts
from cyclo_opt.report.gearbox import gearbox_view
from cyclo_opt.search.front import Front

# Past this many, each front shows its landmarks, its named designs and an even share of the rest.
MOST_VIEWS = 400


def _view(boxes: Gearboxes, index: int) -> str | None:
    """None for what cannot exist."""
    cut = CutStage.of(boxes.stage(index), boxes.design(index), boxes.clearance(index))
    if geometry_errors(cut) or machine_errors(cut, boxes.row(index)):
        return None
    return gearbox_view(assemble(boxes, index).parts, quick_checks(boxes, index))


def _shown(entry: FrontEntry, allowance: int) -> list[int]:
    """Places in the entry's table."""
    count, landmarks = len(entry.rows), entry.facts["landmarks"]
    named = range(count, count + len(entry.facts["named"]))
    first = [*([landmarks["knee"]] if landmarks else []), *landmarks.values(), *named]
    rest = np.linspace(0, count - 1, min(count, allowance)).round().astype(int).tolist()
    return list(dict.fromkeys([*first, *rest]))[:allowance]


def _view_and_losses(task: tuple[Front, FrontEntry, int]) -> tuple[str | None, Any]:
    front, entry, place = task
    if (named := place - len(entry.rows)) >= 0:
        boxes = gearbox_of(*front.config.named_design(entry.facts["named"][named]["name"]))
    else:
        boxes = gearbox_of(*front.gearbox(entry.rows[place]))
    return _view(boxes, 0), power_facts(boxes)


def gearbox_data(
    fronts: Sequence[Front], entries: Sequence[FrontEntry], map_all: Callable[..., Iterable[Any]]
) -> dict[str, Any]:
    """Each gearbox's view and its predicted losses, by the row of the page's table."""
    allowance = max(1, MOST_VIEWS // sum(front.is_of_gearboxes for front in fronts))
    tasks, start = {}, 0
    for front, entry in zip(fronts, entries, strict=True):
        for place in _shown(entry, allowance) if front.is_of_gearboxes else ():
            tasks[start + place] = front, entry, place
        start += len(entry.table)
    views, losses = {}, {}
    for row, found in zip(tasks, map_all(_view_and_losses, list(tasks.values())), strict=True):
        views[row], losses[row] = found
    return {"gearboxes": views, "power": LEGEND | {"designs": losses}}
