"""How a study's time and memory grow with its scenarios, and what a second process gains."""

import tempfile
from pathlib import Path

from benchmarks.measure import (
    CYCLO_OPT,
    MOTORCYCLE,
    STAGES_ONLY,
    Figure,
    Process,
    Timing,
    run_process,
)
from cyclo_opt.study.jobs import usable_cores

# With the config's two stage scenarios, these make ten for each seed.
_TORQUES = [350, 375, 400, 425, 450]
# Half the default of each, to keep the suite short. Start-up then weighs more, not less.
_HALF_SIZE = ["--set=optimiser.population=100", "--set=optimiser.generations=60"]


def _study(seeds: int, jobs: int) -> Process:
    """The whole command, page included, into a new folder."""
    sweep = {"load.torque": _TORQUES, "optimiser.seed": list(range(1, seeds + 1))}
    settings = [f"--set=sweep.{key}={values}" for key, values in sweep.items()]
    settings += [*_HALF_SIZE, *STAGES_ONLY]
    with tempfile.TemporaryDirectory() as folder:
        done = run_process(
            [*CYCLO_OPT, "run", MOTORCYCLE, *settings, "--jobs", jobs, "--out", folder]
        )
        stored = len(list(Path(folder, "fronts").iterdir()))
    if stored != 10 * seeds:
        raise RuntimeError(f"{stored} fronts were stored, not {10 * seeds}")
    return done


def measure() -> list[Figure]:
    short, long = [_study(1, jobs=1) for _ in range(3)], _study(10, jobs=1)
    ten, memory = Timing.of([each.seconds for each in short]), min(e.peak_megabytes for e in short)
    # One run cannot show its noise, so a long study is taken to be as noisy as the short ones.
    hundred = Timing(long.seconds, ten.noise)
    figures = [
        Figure.timed(
            "Time of 100 scenarios over 10",
            hundred / ten,
            at_most=11,
            detail=f"{hundred.value:.1f} s and {ten.value:.1f} s",
        ),
        Figure(
            "Peak memory of 100 scenarios over 10",
            long.peak_megabytes / memory,
            at_most=1.25,
            detail=f"{long.peak_megabytes:.0f} MB and {memory:.0f} MB",
        ),
    ]
    if usable_cores() > 1:
        spread = Timing(_study(10, jobs=2).seconds, ten.noise)
        figures.append(
            Figure.timed(
                "Speed of two processes over one, 100 scenarios",
                hundred / spread,
                at_least=1.6,
                detail=f"{spread.value:.1f} s and {hundred.value:.1f} s",
            )
        )
    return figures
