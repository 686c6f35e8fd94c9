"""The `rmwis` command. Results go to stdout, notices and progress to stderr; bad input exits with 2."""

import os
import sys
import threading
from typing import Annotated

import typer

import rmwis
from rmwis.cli import files, serve, solving, teaching
from rmwis.cli.compare import compare
from rmwis.cli.expand import expand
from rmwis.cli.generate import generate
from rmwis.cli.reading import with_reading_options
from rmwis.evolution.operators.own import StuckOperatorError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
_SOLVING = solving.solve, solving.evolve, solving.evaluate, solving.best_solutions, solving.pareto, solving.recoverable
_TEACHING = teaching.homework, teaching.mark
for _command in (serve.app, *_SOLVING, files.info, files.convert, expand, generate, compare, *_TEACHING):
    app.command()(with_reading_options(_command))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"rmwis {rmwis.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Robust maximum weighted independent set and minimum weighted vertex cover."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A label that the terminal's code page lacks must not cost the user the result.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="rmwis")
    except rmwis.InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        if isinstance(error, StuckOperatorError):  # Python would wait for its thread
            sys.stdout.flush()
            os._exit(2)
        sys.exit(2)
    except SystemExit as ending:
        if any(thread.name == "rmwis-highs" for thread in threading.enumerate()):
            # HiGHS has not yet noticed that its time is up, and the result is already printed.
            sys.stdout.flush()
            os._exit(ending.code if isinstance(ending.code, int) else 0)
        raise
