"""What to change so that a check passes. Each change is tried before it is offered."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import compress, islice
from typing import Any, NamedTuple

import numpy as np

from cyclo_opt.analysis import changes as options
from cyclo_opt.analysis.causes import cause_of
from cyclo_opt.analysis.changes import Change
from cyclo_opt.config.requirement import choices_of, gearbox_of, requirement_of
from cyclo_opt.config.schema import Config
from cyclo_opt.cycloid.stage import Design
from cyclo_opt.jit.threads import thread_count
from cyclo_opt.machine.checks import all_checks
from cyclo_opt.machine.model import Gearboxes, GearboxModel
from cyclo_opt.machine.verdict import Check
from cyclo_opt.quantities import VARIABLES

TRY = "Try "  # begins the flags, which end a piece of advice
# In the units of `Change.cost`: breaking another check is as bad as a size grown e-fold.
_COST_OF_BREAKING, _MOST_BREAKS_COUNTED = 1.0, 3
_MOST_SLOW_TRIALS = 24


class _Trial(NamedTuple):
    change: Change
    failing: frozenset[str]  # of the quick lines


def as_flags(settings: dict[str, Any]) -> str:
    """
    >>> as_flags({"Rpin": 4.0, "shafts.fast_diameter": None, "checks.backdrive": False})
    '--set Rpin=4 --set shafts.fast_diameter=null --set checks.backdrive=false'
    """

    def typed(value: Any) -> str:
        if value is None or isinstance(value, bool):
            return {None: "null", True: "true", False: "false"}[value]
        return value if isinstance(value, str) else f"{value:.10g}"

    return " ".join(f"--set {key}={typed(value)}" for key, value in settings.items())


class Adviser:
    """Advice on one gearbox. Its failures share what has been tried."""

    def __init__(
        self, config: Config, design: Design, boxes: Gearboxes, checks: list[Check]
    ) -> None:
        self._config, self._design, self._boxes, self._checks = config, design, boxes, checks
        self._failing = {check.name for check in checks if not check.passed}
        quick = {check.name: check for check in all_checks(boxes, 0, slow=False)}
        self._slow = {
            check.name for check in checks if quick.get(check.name) != check and check.judged
        }
        self._slow |= {check.name for check in checks if check.name not in quick}
        self._verified: dict[tuple[str, bool], set[str]] = {}
        self._trials = sorted(self._try_all(), key=self._price) if self._failing else []

    def advised(self) -> list[Check]:
        return [
            each if each.passed else replace(each, advice=self._advice(each))
            for each in self._checks
        ]

    def for_all(self) -> str:
        """Flags with which every check passes, if any that were tried do so."""
        passing = [trial for trial in self._trials if not trial.failing]
        for trial in passing[:: max(len(passing) // 6, 1)]:
            if not self._failures(trial.change.settings, True):
                return as_flags(self._pruned(trial.change.settings, self._failing))
        return ""

    def _advice(self, check: Check) -> str:
        cause = check.advice or cause_of(check, self._boxes)
        trials: Iterable[_Trial] = (each for each in self._trials if check.name not in each.failing)
        if check.name in self._slow:
            coarse = [trial for trial in trials if trial.change.is_coarse]
            trials = coarse[: _MOST_SLOW_TRIALS - 4] + coarse[_MOST_SLOW_TRIALS - 4 :][-4:]
        for trial in islice(trials, _MOST_SLOW_TRIALS):
            if check.name not in self._failures(trial.change.settings, check.name in self._slow):
                settings = self._pruned(trial.change.settings, {check.name})
                broken = sorted(self._failures(settings, False) - self._failing - self._slow)
                more = f" and {len(broken) - 3} more" if len(broken) > 3 else ""
                cost = f"What mends it breaks {', '.join(broken[:3])}{more}." if broken else ""
                return " ".join(filter(None, [cause, cost, TRY + as_flags(settings)]))
        return f"{cause} No size within reason mends this. Let `cyclo-opt run` search.".strip()

    def _pruned(self, settings: dict[str, Any], names: set[str]) -> dict[str, Any]:
        """Without the settings that these checks do not need."""
        slow = bool(names & self._slow) or names == self._failing
        allowed = (self._failures(settings, slow) | self._failing) - names
        for key in [key for key in settings if key not in VARIABLES]:
            fewer = {other: value for other, value in settings.items() if other != key}
            if fewer and self._failures(fewer, False) - self._slow <= allowed >= self._failures(
                fewer, slow
            ):
                settings = fewer
        return settings

    def _failures(self, settings: dict[str, Any], slow: bool) -> set[str]:
        """By the same path as `check` with these flags."""
        key = repr(settings), slow
        if key not in self._verified:
            variables = {name: settings[name] for name in VARIABLES if name in settings}
            others = {name: value for name, value in settings.items() if name not in variables}
            config = self._config.holding(others | {"designs": None})
            boxes = gearbox_of(config, self._design._replace(**variables))
            checks = all_checks(boxes, 0, slow=slow, with_parts=False)
            failing = {each.name for each in checks if not each.passed}
            self._verified[key] = failing | (self._failing if boxes["jams"][0] else set())
        return self._verified[key]

    def _price(self, trial: _Trial) -> float:
        breaks = min(len(trial.failing - self._failing), _MOST_BREAKS_COUNTED)
        return trial.change.cost + _COST_OF_BREAKING * breaks

    def _try_all(self) -> Iterator[_Trial]:
        sizes, batches = list(options.of_sizes(self._boxes)), []
        with ThreadPoolExecutor(thread_count()) as pool:
            for base, with_sizes in options.of_config(self._config, self._boxes, self._failing):
                config = self._config.holding(base.settings | {"designs": None})
                tried = [base, *(base.with_(each) for each in sizes if with_sizes)]
                model = GearboxModel(requirement_of(config), given=True)
                batches.append((tried, pool.submit(model.score, self._columns(config, tried))))
        for tried, scored in batches:
            boxes = scored.result()
            exists, fails = np.isfinite(boxes["total_mass"]), boxes.margins < 0
            for change, failed in compress(zip(tried, fails.tolist(), strict=True), exists):
                if change.settings:
                    yield _Trial(change, frozenset(compress(boxes.model.criteria, failed)))

    def _columns(self, config: Config, tried: list[Change]) -> dict[str, Any]:
        columns = {}
        for name, now in (self._design._asdict() | choices_of(config)).items():
            key = name if name in VARIABLES else f"drive.{name}"
            columns[name] = [each.settings.get(key, now) for each in tried]
        return columns
