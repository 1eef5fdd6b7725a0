"""`serve`: the live player in a browser."""

import threading
import webbrowser
from contextlib import suppress
from typing import Annotated

import typer

from automata.cli.block_options import BlockOptions
from automata.cli.output import say
from automata.player.address import DEEPEST_RULE, Address, require_player_length
from automata.player.lessons import lesson_page
from circuits import InputError
from circuits.trees.growth import WORKED_EXAMPLE, GrowthRule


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
        str | None, typer.Option(metavar="NAME", help="Open at a guided lesson, such as butterfly.")
    ] = None,
) -> None:
    """Open the player: watch a block step by step, erase channels, and reshape the tree.

    \b
    Example:
      polar-automata serve --lesson butterfly
      polar-automata serve --length 32 --bits 16 --until-error
    """
    from automata.player import server  # Starlette and Uvicorn are slow to import

    if lesson is None:
        start = chosen_address(options)
    elif others := options.given():
        raise InputError(f"--lesson brings its own codes and blocks; leave out {others[0]}")
    else:
        start = Address.of(lesson_page(lesson, 1).fields | {"lesson": lesson})
    with server.listen(port) as listener, suppress(KeyboardInterrupt):
        url = f"http://{server.HOST}:{listener.getsockname()[1]}/"
        say(f"The player is at {url}\nPress Ctrl+C to stop it.")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        server.server(start).run([listener])


def chosen_address(options: BlockOptions) -> Address:
    return Address(options.chosen_block(require_player_length), _rule(options))


def _rule(options: BlockOptions) -> GrowthRule | None:
    """The rule that grew the code, if one did, so that the page shows its n and ε."""
    if options.given("prune", "design_erasure", "code", "code_file", "length", "replay"):
        return None
    if not options.given("depth", "epsilon"):
        return WORKED_EXAMPLE if options.z == WORKED_EXAMPLE.erasure else None
    rule = GrowthRule.of(options.z, options.depth, options.epsilon)
    return rule if rule.depth <= DEEPEST_RULE else None
