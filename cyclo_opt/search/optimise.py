"""From a scenario to its front."""

from collections.abc import Callable, Iterable
from functools import cache
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from cyclo_opt.config.schema import Config, Scenario
from cyclo_opt.search.blas import one_blas_thread
from cyclo_opt.search.found import Found
from cyclo_opt.version import __version__, model_digest

if TYPE_CHECKING:
    from cyclo_opt.search.front import Front


@cache
def numeric_versions() -> dict[str, str]:
    """The versions of everything that a front's numbers depend on."""
    packages = ("numpy", "numba", "scipy", "pymoo", "moocore", "pandas", "pyarrow")
    ours = {"cyclo-opt": __version__, "model": model_digest()}
    return ours | {name: version(name) for name in packages}


def find_front(
    scenario: Scenario, progress: Callable[[float], None] = lambda done: None
) -> "Front":
    """Search one scenario. `progress` is told the share that is done."""
    return search(scenario, progress).front(scenario)


def get_ready(configs: Iterable[Config]) -> None:
    """Do now what every process forked from this one would otherwise do for itself."""
    for config in configs:
        _search_for(config)
    with one_blas_thread():
        numeric_versions()


def search(scenario: Scenario, progress: Callable[[float], None]) -> Found:
    config = scenario.config.for_search() if scenario.config.searches_gearboxes else scenario.config
    find = _search_for(config)
    with one_blas_thread():
        return Found(numeric_versions(), **find(config, progress))


def _search_for(config: Config) -> Callable[[Config, Callable[[float], None]], dict[str, Any]]:
    """Each is slow to import, and needs little of the other."""
    if config.searches_gearboxes:
        from cyclo_opt.search.gearbox.search import search_gearboxes

        return search_gearboxes
    from cyclo_opt.search.stage import search_stages

    return search_stages
