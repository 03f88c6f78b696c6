"""What compiling adds to the first run on a machine."""

import tempfile

from benchmarks.measure import (
    CYCLO_OPT,
    EXAMPLES,
    MOTORCYCLE,
    STAGES_ONLY,
    Figure,
    Timing,
    run_process,
)

_RUNS = {"a stage": (MOTORCYCLE, *STAGES_ONLY), "a gearbox": (EXAMPLES / "arm.yaml",)}


def _compiling(arguments: tuple[object, ...]) -> Timing:
    with tempfile.TemporaryDirectory() as scratch:
        first, warm = (
            run_process(
                [*CYCLO_OPT, "run", *arguments, "--out", f"{scratch}/{name}", "--no-open"],
                {"NUMBA_CACHE_DIR": f"{scratch}/cache"},
            )
            for name in ("first", "warm")
        )
    if "Compiling" not in first.output or "Compiling" in warm.output:
        raise RuntimeError(f"Only a first run should compile, and say so:\n{warm.output}")
    return Timing(first.seconds - warm.seconds)


def measure() -> list[Figure]:
    return [
        Figure.timed(f"Compiling for {name}, seconds", _compiling(arguments), at_most=30)
        for name, arguments in _RUNS.items()
    ]
