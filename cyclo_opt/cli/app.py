"""The `cyclo-opt` command. Commands import what is slow only when they run."""

import atexit
import gc
import importlib
import logging
import os
import pkgutil
import sys
from contextlib import suppress
from typing import Annotated

import typer

from cyclo_opt.cli import commands, start_up, terminal
from cyclo_opt.errors import InputError
from cyclo_opt.frames import with_room
from cyclo_opt.version import __version__

BAD_INPUT, INTERRUPTED = 2, 130
_ORDER = "init run compare pick evaluate check sensitivity calibrate tolerance coupling export"

app = typer.Typer(
    help="Design cycloidal gearboxes: find the trade-off between efficiency and mass, "
    "check a design, and write the files to make it.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for _name in sorted(
    (each.name for each in pkgutil.iter_modules(commands.__path__)), key=_ORDER.find
):
    _command = importlib.import_module(f"{commands.__name__}.{_name}").command
    # A run is long, so its warnings must not wait.
    app.command(_name)(_command if _name == "run" else terminal.warnings_last()(_command))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"cyclo-opt {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Options that come before a command."""


class _ToTerminal(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        (terminal.warn if record.levelno >= logging.WARNING else terminal.note)(record.getMessage())


def main(arguments: list[str] | None = None) -> None:
    """Exits with 0 when done, 1 when the answer is no, 2 on bad input and 130 if interrupted."""
    terminal.allow_any_code_page()
    # Imports and compiling make many objects that live on; searching them for cycles at
    # Python's usual rate takes a sixth of a run.
    gc.set_threshold(750_000)
    start_up.start_no_idle_threads()
    start_up.seek_no_plugins()
    atexit.register(gc.freeze)
    log, handler = logging.getLogger("cyclo_opt"), _ToTerminal()
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    try:
        app(args=arguments, prog_name="cyclo-opt")
    except InputError as refusal:
        for problem in refusal.problems:
            terminal.error(problem)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        log.removeHandler(handler)


def program() -> None:
    """`main` as a whole process. It spares the tenth of a second that unloading libraries takes."""
    try:
        with_room(main)
    except SystemExit as end:
        if isinstance(end.code, int) and not (sys.getprofile() or sys.gettrace()):
            atexit._run_exitfuncs()
            with suppress(OSError, ValueError, AttributeError):  # a stream may be closed or absent
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(end.code)
        raise
