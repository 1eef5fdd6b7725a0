"""The server of a live class: the player's routes behind a secret, with the work shared out fairly."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import uvicorn
from loky import cpu_count  # type: ignore[import-untyped, unused-ignore]
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from automata.player.address import Address
from automata.player.lessons import Catalogue
from automata.player.page import live_page
from automata.player.serving.fairness import STRANGER, Busy, Rates, Tickets
from automata.player.serving.guard import Guard
from automata.player.serving.invitation import Invitation
from automata.player.serving.routes import HEADERS, Answers, Question, refusal
from automata.player.serving.server import SETTINGS, routes
from automata.player.serving.workers import Workers

COOKIE = "polar-ticket"
CONNECTIONS = 900  # under the 1,024 open files that a process commonly gets
MOST_CORES = 8


def application(workers: Workers, catalogue: Catalogue, invitation: Invitation) -> Starlette:
    tickets, rates = Tickets(), Rates()
    text = live_page(catalogue, invitation.shown()).encode()

    def client(request: Request) -> int:
        return tickets.holder(request.cookies.get(COOKIE, ""))

    async def page(request: Request) -> Response:
        headers = {**HEADERS, "Referrer-Policy": "no-referrer"}
        if client(request) == STRANGER:
            # With no Path, a cookie is for the folder that the browser sees, whatever a proxy's prefix.
            headers["Set-Cookie"] = f"{COOKIE}={tickets.issue()}; HttpOnly; SameSite=Lax"
        return HTMLResponse(text, headers=headers)

    async def answer(request: Request, question: Question) -> Response:
        asker = client(request)
        try:
            rates.charge(asker)
            return await workers.answer(question, asker)
        except Busy as busy:
            response = refusal(*busy.args)
            response.headers["Retry-After"] = "1"
            return response

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        try:
            await workers.start()
            gc.freeze()  # so that no student waits while the collector looks through every module
            yield
        finally:
            workers.stop()

    app = Starlette(
        routes=[Route("/", page), *routes(answer)],
        middleware=[Middleware(Guard, invitation=invitation)],
        lifespan=lifespan,
    )
    app.router.redirect_slashes = False  # its redirect would leave out the secret
    return app


def server(start: Address, catalogue: Catalogue, invitation: Invitation) -> uvicorn.Server:
    """Make the class server, whose `run([socket])` serves until Ctrl+C or until `should_exit` is set."""
    workers = Workers(Answers(start, catalogue), min(int(cpu_count()), MOST_CORES))
    config = uvicorn.Config(
        application(workers, catalogue, invitation),
        lifespan="on",
        limit_concurrency=CONNECTIONS,
        h11_max_incomplete_event_size=1 << 16,
        **SETTINGS,
    )
    return uvicorn.Server(config)
