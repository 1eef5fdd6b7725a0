"""The live player's server. It keeps no state: each request brings its whole address."""

import errno
import os
import re
import socket
from contextlib import suppress

import uvicorn
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

from automata.player.address import Address, chooses_block, page_number, read_fields
from automata.player.edits import edit
from automata.player.lessons import Catalogue, course
from automata.player.page import live_page, saved_page
from automata.player.polarization import polarization
from automata.player.scene import scene
from automata.records import trace
from automata.records.record import Record
from circuits.support.errors import InputError, PolarError, quote

HOST, USUAL_PORT = "127.0.0.1", 8421
REQUEST_BYTES = 8192  # the longest address takes a quarter of this

_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:[0-9]{1,5})?", re.IGNORECASE)
_HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}


def resolve(query: str, start: Address, catalogue: Catalogue | None = None) -> Address:
    """The state that an address asks for. One that chooses no block has its lesson's, or else `start`'s."""
    fields = read_fields(query)
    if chooses_block(fields):
        return Address.of(fields)
    if "lesson" in fields:
        page = (catalogue or course()).page(fields["lesson"], page_number(fields))
        return Address.of(page.fields | fields)
    return Address.of(start.fields() | fields)


def application(start: Address, catalogue: Catalogue) -> Starlette:
    # The handlers are coroutines, so one simulation runs at a time.
    def asked(request: Request) -> Address:
        return resolve(request.scope["query_string"].decode(errors="replace"), start, catalogue)

    async def page(_: Request) -> Response:
        return HTMLResponse(live_page(catalogue), headers=_HEADERS)

    async def shown(request: Request) -> Response:
        return JSONResponse(scene(asked(request), catalogue=catalogue), headers=_HEADERS)

    async def edited(request: Request) -> Response:
        address = edit(asked(request), request.path_params["edit"])
        return JSONResponse(scene(address, nearest_step=True, catalogue=catalogue), headers=_HEADERS)

    async def polarized(request: Request) -> Response:
        return JSONResponse(polarization(request.query_params.get("z", "")), headers=_HEADERS)

    async def page_file(request: Request) -> Response:
        return _download("run.html", "text/html", saved_page(asked(request), catalogue=catalogue))

    async def trace_file(request: Request) -> Response:
        record = Record(asked(request).block)
        lines = [trace.first_line(record.block), *map(trace.line, record.activations)]
        return _download("run.jsonl", "application/jsonl", "".join(lines))

    async def bad_input(_: Request, error: Exception) -> Response:
        return _refusal(400, str(error))

    routes = {
        "/": page,
        "/scene": shown,
        "/edit/{edit}": edited,
        "/polarization": polarized,
        "/run.html": page_file,
        "/run.jsonl": trace_file,
    }
    return Starlette(
        routes=[Route(path, handler) for path, handler in routes.items()],
        middleware=[Middleware(_Guard)],
        exception_handlers={PolarError: bad_input},
    )


def _download(name: str, kind: str, text: str) -> Response:
    headers = {**_HEADERS, "Content-Disposition": f'attachment; filename="{name}"'}
    return Response(text, media_type=kind, headers=headers)


def _refusal(status: int, message: str) -> Response:
    return PlainTextResponse(message.encode(errors="replace"), status, _HEADERS)


class _Guard:
    """Refuses a request meant for another host, as DNS rebinding would send, or one that is too large."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(Request(scope)) if scope["type"] == "http" else None
        await (refusal or self.app)(scope, receive, send)

    @staticmethod
    def _refusal(request: Request) -> Response | None:
        headers = request.headers
        if not _OWN_HOST.fullmatch(host := headers.get("host", "")):
            return _refusal(403, f"the player answers only at {HOST} or localhost, not at {quote(host)}")
        if len(request.scope["path"]) + len(request.scope["query_string"]) > REQUEST_BYTES:
            return _refusal(414, f"the address is past the limit of {REQUEST_BYTES:,} bytes; shorten it")
        if headers.get("content-length", "0") != "0" or "transfer-encoding" in headers:
            return _refusal(413, "the request is too large: the player takes an address and no body")
        return None


def listen(port: int | None) -> socket.socket:
    """A socket on loopback. With no `port` it is the usual one, or any free one if that is taken."""
    if port is None:
        with suppress(OSError):
            return socket.create_server((HOST, USUAL_PORT))
    try:
        return socket.create_server((HOST, port or 0))
    except OSError as error:
        reason = os.strerror(error.errno or errno.EIO).lower()
        raise InputError(
            f"cannot listen on port {port or 0}: {reason}; choose another, or 0 for any"
        ) from None


def server(start: Address, catalogue: Catalogue | None = None) -> uvicorn.Server:
    """Its `run([socket])` serves until Ctrl+C, or until its `should_exit` is set."""
    config = uvicorn.Config(
        application(start, catalogue or course()),
        http="h11",
        ws="none",
        lifespan="off",
        log_level="error",
        proxy_headers=False,
        h11_max_incomplete_event_size=1 << 22,  # so that the guard, which explains itself, refuses first
        timeout_graceful_shutdown=2,
    )
    return uvicorn.Server(config)
