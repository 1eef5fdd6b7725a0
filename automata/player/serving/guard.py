"""What a request must be before it is answered: meant for this host, small, and in a class, invited."""

import re
from hmac import compare_digest

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from automata.player.serving.invitation import Invitation
from automata.player.serving.routes import HEADERS, refusal
from circuits.support.errors import quote

REQUEST_BYTES = 8192  # the longest address takes a quarter of this

_LOOPBACK = {"127.0.0.1", "localhost", "[::1]"}


class Guard:
    """Refuses a request meant for another host, as DNS rebinding would send, or one that is too large.

    With an invitation, the path must also hold its secret. The routes begin after the secret, and what is
    before it is a proxy's prefix, so a proxy may strip its prefix or keep it.
    """

    def __init__(self, app: ASGIApp, invitation: Invitation | None = None) -> None:
        self.app, self.invitation = app, invitation

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self.app
        if scope["type"] == "http":
            if refused := self._refusal(Request(scope)):
                app = refused
            elif self.invitation:
                app, scope = self._admitted(scope, self.invitation.secret)
        await app(scope, receive, send)

    def _refusal(self, request: Request) -> Response | None:
        headers = request.headers
        host = headers.get("host", "")
        name = re.sub(r":[0-9]{1,5}\Z", "", host).lower()
        if name not in _LOOPBACK:
            if not self.invitation:
                return refusal(
                    403, f"the player answers only at 127.0.0.1 or localhost, not at {quote(host)}"
                )
            if name not in self.invitation.hosts:
                return refusal(
                    403, f"this class is not at {quote(host)}; `serve --public-url` can put it there"
                )
        if len(request.scope["path"]) + len(request.scope["query_string"]) > REQUEST_BYTES:
            return refusal(414, f"the address is past the limit of {REQUEST_BYTES:,} bytes; shorten it")
        if headers.get("content-length", "0") != "0" or "transfer-encoding" in headers:
            return refusal(413, "the request is too large: the player takes an address and no body")
        return None

    def _admitted(self, scope: Scope, secret: str) -> tuple[ASGIApp, Scope]:
        parts = scope["path"].split("/")
        for place, part in enumerate(parts, 1):
            if compare_digest(part.encode(errors="replace"), secret.encode()):
                if not parts[place:]:  # the page's own links are relative, so they need the last slash
                    return RedirectResponse(f"{secret}/", headers=HEADERS), scope
                return self.app, {**scope, "path": "/" + "/".join(parts[place:])}
        return refusal(
            403, "this link lacks the secret of today's class; ask your teacher for the link"
        ), scope
