"""The quick bounds rule out no bearing that the exact formulas would pass."""

import numpy as np
import pytest

from cyclo_opt.mechanics.bearing_life import modified_life, viscosity_ratio
from cyclo_opt.mechanics.life_bound import most_life, most_viscosity_ratio


def draws(*ranges):
    low, high = np.log(ranges).T
    return np.exp(np.random.default_rng(0).uniform(low, high, (5000, len(ranges)))).tolist()


@pytest.mark.parametrize("is_ball", [True, False])
def test_the_life_is_never_above_its_bound_and_seldom_far_below(is_ball):
    cases = draws((1e3, 1e5), (1, 1e4), (10, 1e5), (0.1, 4))
    cases += [[*case[:3], kappa] for case in cases[:200] for kappa in (0.1, 0.4, 1, 4)]
    over = [most_life(is_ball, *case) / modified_life(is_ball, *case) for case in cases]
    usual = [3 < C / load < 20 for C, _, load, _ in cases]
    assert min(over) >= 1 and np.median(np.array(over)[usual]) < 1.25


def test_nor_is_the_viscosity_ratio():
    cases = draws((2, 1000), (0.01, 20_000), (5, 500))
    over = [most_viscosity_ratio(*case) / viscosity_ratio(*case) for case in cases]
    assert min(over) >= 1 and np.median(over) < 1.1
