"""`serve`: the live player in a browser."""

import threading
import webbrowser
from contextlib import suppress
from typing import Annotated

import typer

from automata.choosing.blocks import BlockOptions
from automata.cli.output import say
from automata.player.address import Address
from automata.player.lessons import course
from circuits import InputError


def serve(
    options: BlockOptions,
    port: Annotated[
        int | None,
        typer.Option(
            metavar="P",
            min=0,
            max=65535,
            help="0 is any free port. Default 8421, or a free one if that is taken.",
        ),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    lesson: Annotated[
        str | None,
        typer.Option(metavar="NAME|FILE", help="Open at a lesson, such as butterfly, or at one of your own."),
    ] = None,
) -> None:
    """Open the player: watch a block step by step, erase channels, and reshape the tree.

    \b
    Example:
      polar-automata serve --lesson butterfly
      polar-automata serve --length 32 --bits 16 --until-error
    """
    from automata.player import server  # Starlette and Uvicorn are slow to import

    catalogue = course()
    if lesson is None:
        start = Address.chosen_by(options)
        if start.block.delays:
            raise InputError("the live player cannot hold this trace's delays; `run --html` replays them")
    elif others := options.given():
        raise InputError(f"--lesson brings its own codes and blocks; leave out {others[0]}")
    else:
        catalogue, start = catalogue.opening(lesson)
    with server.listen(port) as listener, suppress(KeyboardInterrupt):
        url = f"http://{server.HOST}:{listener.getsockname()[1]}/"
        say(f"The player is at {url}\nPress Ctrl+C to stop it.")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        server.server(start, catalogue).run([listener])
