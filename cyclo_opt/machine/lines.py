"""Fills one criterion: a value against its limit.

A margin is the share of the allowance that is left: 0 at the limit, 1 for no load, and −1 for
an endless or an undefined one. Each function returns its line's miss, by which candidate parts
are ranked: 0 if it passes, and otherwise how many times over the allowance is used.
"""

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record

_LEAST_RESERVE = 1e-9
NO_MISS = 0.5  # a bound on a miss, since any line that fails misses by at least 1


@routine
def _settle(line: Record, value: float, limit: float, required: float, margin: float) -> float:
    line.value, line.limit, line.required = value, limit, required
    line.margin = margin if margin == margin else -1.0
    return 0.0 if margin >= 0.0 else 1.0 / max(1.0 + line.margin, _LEAST_RESERVE)


@routine
def at_most(line: Record, value: float, strength: float, required: float) -> float:
    """`value` may reach `strength` over the `required` safety factor."""
    limit = strength / required
    margin = 1.0 - value / limit if value <= limit else limit / value - 1.0
    return _settle(line, value, limit, required, margin)


@routine
def at_least(line: Record, value: float, limit: float) -> float:
    """Against a limit of zero, the margin is in the value's own unit."""
    if limit == 0.0:
        margin = value
    else:
        margin = 1.0 - limit / value if value >= limit else value / limit - 1.0
    return _settle(line, value, limit, 1.0, margin)


@routine
def miss_of(used: float) -> float:
    """Of a line that would use this share of its allowance."""
    return 0.0 if used <= 1.0 else used if used < 1.0 / _LEAST_RESERVE else 1.0 / _LEAST_RESERVE


@routine
def leave_out(line: Record) -> None:
    """For a line that an earlier candidate may have filled."""
    line.required = 0.0
