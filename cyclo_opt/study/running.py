"""Takes a run from its folder as found to its folder complete."""

import logging
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cyclo_opt.config.schema import Config, Scenario
from cyclo_opt.errors import InputError
from cyclo_opt.store.run_folder import RunFolder, open_run_folder
from cyclo_opt.study.attempts import Failure, Outcomes, Progress, search_here
from cyclo_opt.study.forks import map_in_forks
from cyclo_opt.study.interrupts import noticing_interrupts
from cyclo_opt.study.jobs import can_fork, usable_cores, worker_count
from cyclo_opt.study.put_off import PYMOOS_UNUSED, put_off

if TYPE_CHECKING:  # the workers start first, and load their libraries while these load theirs
    from cyclo_opt.search.front import Front

log = logging.getLogger(__name__)

# Given a label, it yields a function that is told the share that is done.
ProgressBar = Callable[[str], AbstractContextManager[Callable[[float], None]]]


@dataclass
class Study:
    """What a run came to."""

    name: str
    folder: Path
    fronts: dict[Path, "Front"] = field(default_factory=dict)
    reused: set[str] = field(default_factory=set)
    failed: dict[str, str] = field(default_factory=dict)  # the reason, by scenario
    page: Path | None = None
    moved_to: Path | None = None


def run_study(
    config: Config,
    folder: Path,
    *,
    jobs: int | None,
    scheduler: str | None,
    force: bool,
    bar: ProgressBar,
) -> Study:
    study = Study(config.name, folder)
    with ExitStack() as stack:
        with noticing_interrupts():  # an interrupted import can end in ImportError
            stored = stack.enter_context(open_run_folder(folder, config, force=force))
        study.reused = set(stored.fronts)
        missing = [each for name, each in stored.scenarios.items() if name not in stored.fronts]
        search = _searcher(missing, jobs, scheduler, stack)
        study.moved_to = stored.move_outdated()
        if study.moved_to:
            log.info(f"Moved earlier results that differ from this run to {study.moved_to}")
        try:
            failed = _search(config.name, search, len(missing), stored, bar) if missing else {}
            study.failed = {name: failed[name] for name in stored.scenarios if name in failed}
            study.fronts = stored.by_file()
            if study.fronts:
                with noticing_interrupts():
                    from cyclo_opt.report.explorer.page import explorer_page

                cores = usable_cores()
                in_forks = partial(map_in_forks, cores=min(jobs or cores, cores))
                stored.write_page(explorer_page(config.name, study.fronts, in_forks))
                study.page = stored.page
        except KeyboardInterrupt:
            log.info(f"Interrupted. {_how_to_finish(stored, force)}")
            raise
        except InputError as refusal:
            *others, last = refusal.problems
            raise InputError(*others, f"{last}\n{_how_to_finish(stored, force)}") from None
    return study


def _searcher(
    scenarios: Sequence[Scenario], jobs: int | None, scheduler: str | None, stack: ExitStack
) -> Callable[[Progress], Outcomes]:
    if scenarios and scheduler is not None:
        from cyclo_opt.study.cluster import connect, search_on_cluster

        client = stack.enter_context(connect(scheduler))
        return lambda progress: search_on_cluster(scenarios, client)
    if count := worker_count(scenarios, jobs, usable_cores(), can_fork()):
        with noticing_interrupts():
            from cyclo_opt.study.processes import search_in_processes, started_workers

            workers = stack.enter_context(started_workers(scenarios, count))
        meanwhile = partial(_get_ready, scenarios, page_too=len(scenarios) == 1)
        return partial(search_in_processes, scenarios, workers, usable_cores(), meanwhile)
    if scenarios and all(each.config.searches_gearboxes for each in scenarios):
        # A gearbox search needs nothing of SciPy, but pymoo would load much of it.
        with noticing_interrupts(), suppress(ImportError), put_off(PYMOOS_UNUSED):
            import cyclo_opt.search.nsga2  # noqa: F401
    return partial(search_here, scenarios)


def _get_ready(scenarios: Iterable[Scenario], *, page_too: bool) -> None:
    """Load what stores the fronts, and what draws them."""
    import cyclo_opt.store.fronts  # noqa: F401

    if page_too:
        from cyclo_opt.report.explorer.page import get_ready

        get_ready(any(each.config.searches_gearboxes for each in scenarios))


def _search(
    title: str,
    search: Callable[[Progress], Outcomes],
    count: int,
    stored: RunFolder,
    bar: ProgressBar,
) -> dict[str, str]:
    """Store each front as it comes, and return why the others failed."""
    failed: dict[str, str] = {}
    shares: dict[str, float] = {}
    label = title if count == 1 else f"{title}: {count} scenarios"
    with noticing_interrupts() as check, bar(label) as advance:

        def progress(name: str, done: float) -> None:
            check()
            shares[name] = done
            advance(sum(shares.values()) / count)

        with closing(search(progress)) as outcomes:
            for ended, outcome in enumerate(outcomes, 1):
                if isinstance(outcome, Failure):
                    failed[outcome.scenario] = outcome.reason
                else:
                    stored.store(outcome)
                progress(outcome.scenario, 1.0)
                if ended == count - 1:  # the last search leaves a core free
                    _get_ready(stored.scenarios.values(), page_too=True)
    return failed


def _how_to_finish(stored: RunFolder, force: bool) -> str:
    return (
        f"Fronts stored: {len(stored.fronts)} of {len(stored.scenarios)}. "
        f"Run the same command{' without --force' if force else ''} to finish."
    )
