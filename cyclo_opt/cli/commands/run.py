"""`cyclo-opt run`"""

from pathlib import Path
from typing import Annotated

import typer

from cyclo_opt.cli import options, terminal
from cyclo_opt.cli.start_up import keep_freed_memory, put_off_numpy_tools
from cyclo_opt.errors import InputError
from cyclo_opt.study.interrupts import noticing_interrupts


def command(
    config_file: Annotated[Path, typer.Argument(metavar="CONFIG", help="The config to run.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The run's folder; results/NAME by default.")
    ] = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, help="Local processes; by default the cores, when that pays."
        ),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Recompute the fronts that are already stored.")
    ] = False,
    settings: options.Settings = None,
    as_json: options.AsJson = False,
    no_open: options.NoOpen = False,
) -> None:
    """Find one front for each scenario, and write the page to choose from."""
    if jobs is not None and scheduler is not None:
        raise InputError("--jobs is for local processes, --scheduler for a cluster. Give one.")
    with noticing_interrupts():  # an interrupted import can end in ImportError
        from cyclo_opt.config.reading import load_config

        config = load_config(config_file, settings or ()).as_searched()

        from cyclo_opt.store.files import file_stem
        from cyclo_opt.store.overrides import warn_of_idle_search_settings
        from cyclo_opt.study.running import run_study

    put_off_numpy_tools()
    keep_freed_memory()
    warn_of_idle_search_settings(settings or (), config)
    folder = out or Path("results", file_stem(config.name))
    study = run_study(
        config, folder, jobs=jobs, scheduler=scheduler, force=force, bar=terminal.progress
    )
    from cyclo_opt.cli import summary

    if as_json:
        terminal.print_json(summary.study_json(study))
    else:
        summary.print_study(study)
    summary.warn_about(study)
    if not as_json:
        summary.print_files(study)
    if study.page:
        terminal.open_page(study.page, no_open)
    if study.failed or any(front.designs.empty for front in study.fronts.values()):
        raise typer.Exit(1)
