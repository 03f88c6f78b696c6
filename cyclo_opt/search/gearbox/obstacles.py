"""Why nothing fits, and what would do. Each figure given is that of a design that was found."""

import decimal
import math
from itertools import pairwise
from typing import Any

import numpy as np

from cyclo_opt.config.schema import Config
from cyclo_opt.formatting import figure
from cyclo_opt.machine.criteria import CRITERIA
from cyclo_opt.quantities import ALL_QUANTITIES
from cyclo_opt.search.gearbox.demands import (
    Restriction,
    StatedLoad,
    loads_of,
    restrictions_of,
    without,
)
from cyclo_opt.search.gearbox.problem import GearboxProblem, Scored
from cyclo_opt.search.gearbox.trials import Trials

_LEAST_SHARE = 1e-3  # of a load, below which it is no longer the same job
_TORQUE_STEPS = 5  # down to that share
# A figure that would do is given with this much to spare, so that a run with it finds a design.
_SPARE = 0.01
_MOST_CRITERIA = 4
_PHRASES = {
    "load.torque": "takes",
    "load.life": "lasts",
    "load.speed": "runs at",
    "load.output_speed": "runs at",
}


def binding_restrictions(problem: GearboxProblem, trials: Trials) -> list[str]:
    """Sentences on the limits and held choices without which a gearbox would pass."""
    config = problem.config
    every = restrictions_of(config)
    if not every or not trials.fits(without(config, every), patience=2):
        return []
    alone = {each: trials.nearest(config, [each]) for each in every}
    sentences = [
        f"{each.key} binds: {_what_would_do([each], boxes)}."
        for each, boxes in alone.items()
        if boxes is not None
    ]
    if sentences:
        return sentences
    needed = list(every)
    for each in reversed(every):
        others = [other for other in needed if other is not each]
        if others[1:] and trials.fits(without(config, others)):
            needed = others
    boxes = trials.nearest(config, needed)
    keys = " and ".join(each.key for each in needed)
    return [f"{keys} bind together{'' if boxes is None else f': {_what_would_do(needed, boxes)}'}."]


def failing_criteria(problem: GearboxProblem, nearest: Scored, slow: set[str]) -> str:
    """`nearest` are the designs that miss least, best first; `slow` the slow checks they fail."""
    margins = problem.boxes(nearest.genes[:1]).margins[0]
    names = [problem.model.criteria[at] for at in np.argsort(margins) if margins[at] < 0]
    names = sorted(slow) or [n for n in names if not (n in CRITERIA and CRITERIA[n].restates)]
    missed = ", ".join(names[:_MOST_CRITERIA]) or "to give every objective a value"
    return f"No limit or held choice is the cause. The nearest design fails {missed}."


def loads_that_would_do(config: Config, trials: Trials) -> list[str]:
    """A sentence on how far each load must fall. The speed falls only if nothing else helps."""
    loads = loads_of(config)
    speeds = [each for each in loads if each.unit == "rpm"]
    for group in ([each for each in loads if each not in speeds], speeds):
        found = {load: value for load in group if (value := _greatest(config, load, trials))}
        if found:
            either = ", or ".join(_said(config, load, value) for load, value in found.items())
            return [f"With all else as it is, a gearbox {either}."]
    return []


def _what_would_do(lifted: list[Restriction], boxes: Any) -> str:
    if len(lifted) == 1 and (limit := lifted[0].limit):
        most = "smallest" if limit.is_max else "greatest"
        return (
            f"the {most} {limit.quantity} that passes is {_reached(lifted[0], boxes)}, and "
            f"{_with_unit(limit.quantity, limit.limit)} is asked for"
        )
    has = [
        f"{each.limit.quantity if each.limit else each.key} {value}"
        for each in lifted
        if (value := _reached(each, boxes))
    ]
    mass = f"{figure(boxes['total_mass'][0] / 1000, 3)} kg"
    return f"a gearbox of {mass} passes {'with ' + ' and '.join(has) if has else 'without it'}"


def _reached(restriction: Restriction, boxes: Any) -> str:
    if limit := restriction.limit:
        value = float(boxes[limit.quantity][0])
        value += (1 if limit.is_max else -1) * _SPARE * abs(value)
        return _with_unit(limit.quantity, _rounded(value, 3, up=limit.is_max))
    name = restriction.key.rpartition(".")[2]
    held = (
        boxes[name][0]
        if name in ALL_QUANTITIES
        else boxes.held(0).get(restriction.key, restriction.lifted)
    )
    return f"{held:.4g}" if isinstance(held, float) else str(held or "").replace("True", "true")


def _with_unit(quantity: str, value: float) -> str:
    sign = "Ø" if quantity.endswith("_diameter") else ""
    return f"{sign}{value:,.6g} {ALL_QUANTITIES[quantity].unit}".strip()


def _rounded(value: float, digits: int, *, up: bool = False) -> float:
    """
    >>> _rounded(1987.0, 2), _rounded(111.2, 3, up=True)
    (1900.0, 112.0)
    """
    context = decimal.Context(digits, decimal.ROUND_CEILING if up else decimal.ROUND_FLOOR)
    return float(context.create_decimal(f"{value:.12g}"))


def _greatest(config: Config, load: StatedLoad, trials: Trials) -> float | None:
    """The most of this load that a gearbox takes, by bisection."""
    least = max(load.least, _LEAST_SHARE * load.value)
    # The drag stays, so too little torque can fail a limit on efficiency. It comes down in steps.
    steps = np.geomspace(load.value, least, 1 + (_TORQUE_STEPS if load.key == "load.torque" else 1))
    for high, low in pairwise(steps.tolist()):
        if low < high and trials.fits(load.eased(config, low)):
            break
    else:
        return None
    while high / low > 1.03:
        middle = math.sqrt(low * high)
        fits = trials.fits(load.eased(config, middle), patience=0.5)
        low, high = (middle, high) if fits else (low, middle)
    return max(_rounded((1 - _SPARE) * low, 2), load.least)


def _said(config: Config, load: StatedLoad, value: float) -> str:
    peak = load.eased(config, value).load.peak_torque
    also = (
        f", with a peak of {_rounded(peak, 3):,g} N·m" if peak and load.key == "load.torque" else ""
    )
    return f"{_PHRASES.get(load.key, 'takes')} {value:,g} {load.unit} ({load.key}{also})"
