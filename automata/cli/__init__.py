"""The command line. It parses, calls and prints; a module for each command holds that command's part."""

import gc
import sys
import warnings
from collections.abc import Sequence

import typer

from automata.cli import output
from automata.cli.app import build_app
from circuits import PolarError, PolarWarning

_ONE_RUN = ("run", "explain", "verify", "step")


def script() -> int:
    """`main` for a process of its own. The cyclic collector is off for a single run, and at exit."""
    if any(argument in _ONE_RUN for argument in sys.argv[1:2]):
        gc.disable()
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and give its exit status: 0 if it ran, 1 if a check failed, 2 for any error."""
    arguments = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    output.prepare_streams()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", PolarWarning)
            warnings.showwarning = lambda message, *_: output.note(f"warning: {message}")
            command = typer.main.get_command(build_app(arguments[0]))
            return int(command.main(arguments, "polar-automata", standalone_mode=False) or 0)
    except (PolarError, typer.TyperException) as error:
        output.note(f"error: {error.format_message() if isinstance(error, typer.TyperException) else error}")
        return 2
    except MemoryError:
        output.note("error: this job needs more memory than the machine gives; choose a shorter code")
        return 2
    except (KeyboardInterrupt, typer.Abort):
        return 130
    except (output.ReaderLeft, SystemExit) as stop:
        if not isinstance(stop.__context__, BrokenPipeError):  # on which Typer and Rich exit with status 1
            raise
        output.silence_output()
        return 0
