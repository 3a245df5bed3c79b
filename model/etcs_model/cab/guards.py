"""Keeps other web sites, and clients that send too much, away from the session."""

from ipaddress import ip_address
from urllib.parse import urlsplit

from aiohttp import web
from aiohttp.typedefs import Handler, Middleware

MAX_MESSAGE_BYTES = 4096
MAX_MESSAGES_PER_S = 100
MAX_SOCKETS = 16

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class Allowance:
    """Lets through so many things a second, and twice as many at once after a rest."""

    def __init__(self, per_second: float, now_s: float) -> None:
        self._per_second, self._left, self._then_s = per_second, 2 * per_second, now_s

    def take(self, now_s: float) -> bool:
        """Whether one more may pass."""
        gained = (now_s - self._then_s) * self._per_second
        self._left, self._then_s = min(2 * self._per_second, self._left + gained) - 1, now_s
        return self._left >= 0


def is_own_host(header: str, listening_on: str) -> bool:
    """Whether a Host header names this server.

    A foreign site can point a name of its own at this machine, but cannot serve its page from our address.
    So addresses pass, and of names only `localhost` and the one that the server was told to listen on.
    """
    try:
        name = urlsplit(f"//{header}").hostname or ""
        return "@" not in header and (name in ("localhost", listening_on.lower()) or bool(ip_address(name)))
    except ValueError:
        return False


def same_site_only(listening_on: str) -> Middleware:
    """Refuses a foreign Host, and an Origin other than the Host. Programs other than browsers send none."""

    @web.middleware
    async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
        host = request.headers.get("Host", "")
        if not is_own_host(host, listening_on):
            raise web.HTTPForbidden(text="The Host header does not name this server. Use its address.\n")
        if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}".lower():
            raise web.HTTPForbidden(text="Only this server's own pages may use it.\n")
        return await handler(request)

    return guard


async def add_headers(request: web.Request, response: web.StreamResponse) -> None:
    """Pages load nothing from elsewhere, run no inline script and cannot be framed."""
    response.headers.update(_HEADERS)
