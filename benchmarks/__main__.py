"""Runs the suite, prints a table, writes JSON, and fails if a figure has FAILED."""

import argparse
import importlib
import json
import os
import platform
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from benchmarks.measure import ROOT, Figure
from cyclo_opt.cli import terminal
from cyclo_opt.search.optimise import numeric_versions

USUAL = ("evaluator", "command", "studies", "cycloidgen", "fronts", "gearboxes")
PARTS = (*USUAL, "first_run", "examples", "catalogue", "tenfold", "cross_check")
_MEASUREMENTS = 3


def _processor() -> str:
    with suppress(OSError):
        if found := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return found[1]
    return platform.processor()


def _target(figure: Figure) -> str:
    if figure.at_least is not None:
        return f"≥ {figure.at_least:g}"
    return "" if figure.at_most is None else f"≤ {figure.at_most:g}"


def _detail(figure: Figure) -> str:
    earlier = " and ".join(map(terminal.figure, figure.earlier))
    return f"{figure.detail}; it first failed at {earlier}" if earlier else figure.detail


def _row(figure: Figure) -> tuple[str, ...]:
    return (
        figure.name,
        terminal.figure(figure.value),
        f"{figure.noise:.0%}" if figure.noise else "",
        _target(figure),
        "" if figure.goal is None else f"≤ {figure.goal:g}",
        figure.verdict,
        _detail(figure),
    )


def measured(part: Callable[[], list[Figure]]) -> list[Figure]:
    """A shared machine has slow minutes, in which repeats agree and are all wrong.

    So a part in which a time fails is measured again, and that figure fails only if it does so
    every time.
    """
    figures = part()
    for _ in range(_MEASUREMENTS - 1):
        if not (doubted := [each for each in figures if each.failed and each.is_timed]):
            break
        terminal.note(f"Measuring again: {'; '.join(each.name for each in doubted)}")
        again = {each.name: each for each in part()}
        figures = [again[each.name].after(each) if each in doubted else each for each in figures]
    return figures


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; the first six by default")
    parser.add_argument("--out", type=Path, default=ROOT / "benchmarks" / "results.json")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(unknown)}")

    figures: list[Figure] = []
    for part in arguments.parts or USUAL:
        terminal.note(f"Measuring: {part}")
        figures += measured(importlib.import_module(f"benchmarks.{part}").measure)
    machine = f"{_processor()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    terminal.say(machine)
    terminal.print_table(
        ("figure", "measured", "noise", "target", "goal", "verdict", "detail"),
        [_row(figure) for figure in figures],
        left=(0, 5, 6),
    )
    results = [{**asdict(figure), "verdict": figure.verdict} for figure in figures]
    report = {"machine": machine, "versions": numeric_versions(), "figures": results}
    arguments.out.write_text(json.dumps(report, indent=2), encoding="utf-8")
    failed = [figure for figure in figures if figure.failed]
    for figure in failed:  # last, where the end of a log shows them
        miss = f"{figure.name} is {figure.value:.4g}, and must be {_target(figure)}."
        terminal.error(f"{miss} {_detail(figure)}")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
