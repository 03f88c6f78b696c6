"""How the benchmarks come to a verdict. Nothing here is timed."""

import pytest

from benchmarks.__main__ import measured
from benchmarks.measure import Figure, Timing


def part_giving(*values, make=lambda value: Figure.timed("speed", Timing(value), at_most=3)):
    left = list(values)
    return left, lambda: [make(left.pop(0)), Figure("count", len(left))]


@pytest.mark.parametrize(
    ("values", "value", "earlier", "failed"),
    [((2, 9, 9), 2, (), False), ((4, 2, 9), 2, (4,), False), ((4, 5, 3.1), 3.1, (4, 5), True)],
)
def test_a_time_fails_only_if_it_fails_each_time(values, value, earlier, failed):
    speed, count = measured(part_giving(*values)[1])
    assert (speed.value, speed.earlier, speed.failed) == (value, earlier, failed)
    assert count.value == 2  # the other figures stay those of the first measurement


def test_a_figure_that_is_no_time_gets_no_second_chance():
    left, part = part_giving(4, 2, make=lambda value: Figure("gap", value, at_most=3))
    assert measured(part)[0].failed and left == [2]
