"""`serve`: the live player in a browser."""

import threading
import webbrowser
from contextlib import suppress
from dataclasses import replace
from ipaddress import ip_address
from typing import Annotated

import typer

from automata.choosing.blocks import BlockOptions
from automata.cli.printing.output import say
from circuits import InputError
from circuits.support.errors import quote


def serve(
    options: BlockOptions,
    port: Annotated[
        int | None,
        typer.Option(
            metavar="PORT",
            min=0,
            max=65535,
            help="0 is any free one. Default: 8421, if it is free.",
        ),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    lesson: Annotated[
        str | None,
        typer.Option(metavar="NAME|FILE", help="Open a lesson, such as butterfly, or your own."),
    ] = None,
    host: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Serve a class at this IP address, or 0.0.0.0."),
    ] = None,
    public_url: Annotated[
        str | None,
        typer.Option(metavar="URL", help="The outside address, behind a proxy or in Docker."),
    ] = None,
    step: Annotated[int | None, typer.Option(metavar="S", min=0, help="Open the block at this step.")] = None,
) -> None:
    """Open the player and its lessons in a browser.

    Watch a block step by step, erase channels, and reshape the tree.

    Example:
      polar-automata serve --lesson butterfly
      polar-automata serve --length 32 --bits 16 --until-error
      polar-automata serve --lesson problem --host 0.0.0.0
    """
    from automata.player.address import Address
    from automata.player.serving import server
    from automata.records.record import Record
    from automata.teaching.lessons.catalogue import course, opening

    catalogue = course()
    if lesson is None:
        start = Address.chosen_by(options)
        if start.block.delays:
            raise InputError("the live player cannot hold this trace's delays; `run --html` replays them")
        if step is not None:
            if step > (last := len(Record(start.block))):
                raise InputError(f"--step must be at most {last:,}, the last step of this run; got {step:,}")
            start = replace(start, step=str(step))
        if start.block.channel is not None and start.block.medium.axis is None:
            shown = "as those of the erasure channel" if start.block.medium.erases else "with no channel"
            options.warn(
                f"the live player cannot hold the channel {start.block.medium}, so it shows this block's "
                f"symbols {shown}; `run --html` keeps its name"
            )
    elif others := options.given() + ["--step"] * (step is not None):
        raise InputError(f"--lesson brings its own codes and blocks; leave out {others[0]}")
    else:
        catalogue, start = opening(lesson)
    address = server.HOST if host in (None, "localhost") else _ip_address(str(host))
    with server.listen(port, address) as listener, suppress(KeyboardInterrupt):
        port = listener.getsockname()[1]
        if host is None and public_url is None:
            url, live = f"http://{address}:{port}/", server.server(start, catalogue)
            say(f"The player is at {url}")
        else:
            from automata.player.serving import classroom
            from automata.player.serving.invitation import Invitation

            invitation = Invitation.to(address, port, public_url)
            url, live = f"{invitation.link}?invite", classroom.server(start, catalogue, invitation)
            say(f"The class joins at {invitation.link}")
            for link in invitation.links[1:]:
                say(f"  or, on another network of this machine, at {link}")
            say(f"Its QR code is at {url}")
            if public_url is not None:
                say(f"The server itself listens at {address}, port {port}.")
            elif ip_address(address).is_loopback:
                say("Only this machine can reach that address; --host 0.0.0.0 lets others in.")
            elif ip_address(address).is_unspecified:
                say("In a container or behind a proxy, give the outside address as --public-url.")
            say("This server speaks plain HTTP, for a classroom's network: others there may read the link.")
        say("Press Ctrl+C to stop it.")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        live.run([listener])


def _ip_address(host: str) -> str:
    try:
        return str(ip_address(host))
    except ValueError:
        raise InputError(
            f"--host must be an IP address of this machine, or 0.0.0.0 for all; got {quote(host)}. "
            "A name goes in --public-url"
        ) from None
