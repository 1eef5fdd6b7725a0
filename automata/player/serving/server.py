"""The live player's server, for one reader on loopback. classroom.py has the one for a class."""

import errno
import os
import socket
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from automata.player.address import Address
from automata.player.lessons import NO_LESSONS, Catalogue
from automata.player.page import live_page
from automata.player.serving.guard import REQUEST_BYTES as REQUEST_BYTES
from automata.player.serving.guard import Guard
from automata.player.serving.routes import HEADERS, ROUTES, Answers, Question
from automata.player.serving.routes import resolve as resolve
from circuits.support.errors import InputError

HOST, USUAL_PORT = "127.0.0.1", 8421
SETTINGS: dict[str, Any] = {
    "http": "h11",
    "ws": "none",
    "log_level": "error",
    "proxy_headers": False,
    "timeout_graceful_shutdown": 2,
}


def routes(answer: Callable[[Request, Question], Awaitable[Response]]) -> list[Route]:
    """Every route but the page, each of which hands its question to `answer`."""

    def route(path: str) -> Route:
        async def handler(request: Request) -> Response:
            query = request.scope["query_string"].decode(errors="replace")
            return await answer(request, Question(path, query, request.path_params.get("edit", "")))

        return Route(path, handler)

    return [route(path) for path in ROUTES]


def application(start: Address, catalogue: Catalogue) -> Starlette:
    # The handlers are coroutines, so one simulation runs at a time.
    async def page(_: Request) -> Response:
        return HTMLResponse(live_page(catalogue), headers=HEADERS)

    async def answer(_: Request, question: Question) -> Response:
        return Answers(start, catalogue).to(question)

    return Starlette(routes=[Route("/", page), *routes(answer)], middleware=[Middleware(Guard)])


def listen(port: int | None, host: str = HOST) -> socket.socket:
    """Open the listening socket. With no `port` it takes the usual one, or a free one if that is in use."""
    if port is None:
        with suppress(OSError):
            return _socket(host, USUAL_PORT)
    try:
        return _socket(host, port or 0)
    except OSError as error:
        if error.errno in (errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT):
            raise InputError(f"{host} is not an address of this machine; 0.0.0.0 is all of them") from None
        reason = os.strerror(error.errno or errno.EIO).lower()
        raise InputError(
            f"cannot listen on port {port or 0}: {reason}; choose another, or 0 for any"
        ) from None


def _socket(host: str, port: int) -> socket.socket:
    listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    # Or else a short answer's body waits 40 ms for the acknowledgement of its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def server(start: Address, catalogue: Catalogue = NO_LESSONS) -> uvicorn.Server:
    """Make the server, whose `run([socket])` serves until Ctrl+C or until `should_exit` is set."""
    config = uvicorn.Config(
        application(start, catalogue),
        lifespan="off",
        h11_max_incomplete_event_size=1 << 22,  # so that the guard, which explains itself, refuses first
        **SETTINGS,
    )
    return uvicorn.Server(config)
