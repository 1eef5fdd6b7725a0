"""The command line. It parses, calls and prints; a module for each command holds that command's part."""

import gc
import sys
import traceback
import warnings
from collections.abc import Callable, Sequence
from contextlib import nullcontext

import typer

from automata.cli.app import UsageError, command_line, usage_message
from automata.cli.printing import compiling, output, progress
from automata.cli.process import ending, interrupts, memory
from circuits import PolarError, PolarWarning
from circuits.support import spelling
from circuits.support.running.work import working
from circuits.support.storage import streams

_ONE_RUN = ("run", "explain", "verify", "step")
_WAITING = ("step", "serve")  # for a person


def script() -> int:
    """`main` for a process of its own. The cyclic collector is off for a single run, and at exit."""
    gc.freeze()  # what is imported stays, so no collection need scan it again
    if any(argument in _ONE_RUN for argument in sys.argv[1:2]):
        gc.disable()
    runs_through = any(argument in _ONE_RUN and argument not in _WAITING for argument in sys.argv[1:2])
    if runs_through:
        interrupts.hold_on_interrupt()
    memory.hush_cleanup()
    with ending.tidily():
        status = main(out_of_memory=memory.leave)
    if status == 130:
        if runs_through:
            interrupts.leave(status)
        compiling.abandon(status)
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None, out_of_memory: Callable[[], object] | None = None) -> int:
    """Run one command and give its exit status: 0 if it ran, 1 if a check failed, 2 for any error."""
    with spelling.as_flags():
        return _run(list(sys.argv[1:] if arguments is None else arguments) or ["--help"], out_of_memory)


def _run(arguments: list[str], out_of_memory: Callable[[], object] | None) -> int:
    output.prepare_streams()
    try:
        with (
            warnings.catch_warnings(),
            progress.shown(),
            compiling.announced(),
            nullcontext() if arguments[0] in _WAITING else working(""),
        ):
            warnings.simplefilter("always", PolarWarning)
            warnings.showwarning = lambda message, *_: output.note(f"warning: {message}")
            command = command_line(arguments[0])
            return int(command.main(arguments, "polar-automata", standalone_mode=False) or 0)
    except (PolarError, UsageError) as error:
        output.note(f"error: {usage_message(error)}")
        return 2
    except (KeyboardInterrupt, typer.Abort):
        return 130
    except (output.ReaderLeft, SystemExit) as stop:
        if not streams.reader_left(stop.__context__):  # on which Typer and Rich exit with status 1
            raise
        output.silence_output()
        return 0
    except Exception as error:
        if streams.reader_left(error):
            output.silence_output()
            return 0
        if not memory.ran_out(error):
            traceback.print_exc()  # a fault of ours, which must not pass for a failed check
            return 2
        if out_of_memory:
            out_of_memory()
        output.note(memory.COMPLAINT)
        return 2
