"""The web server around a live session."""

import asyncio
import errno
import os
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from functools import partial
from pathlib import Path

from aiohttp import web

from etcs_model.cab.cab_page import cab_page
from etcs_model.cab.diagnostics import page as diagnostics
from etcs_model.cab.diagnostics.saved import SavedTrace
from etcs_model.cab.diagnostics.shelf import SERVED, Shelf
from etcs_model.cab.guards import MAX_MESSAGE_BYTES, add_headers, same_site_only
from etcs_model.cab.pacing import pace
from etcs_model.cab.pages import Page
from etcs_model.cab.session import LiveSession
from etcs_model.cab.sockets import Sockets
from etcs_model.errors import InputError

LOOPBACK = "127.0.0.1"
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_SHUTDOWN_S = 1.0


def _pages(session: LiveSession) -> list[Page]:
    return [cab_page(session), diagnostics.diagnostics_page(session)]


@asynccontextmanager
async def serving(session: LiveSession, host: str = LOOPBACK, port: int = 0) -> AsyncIterator[str]:
    """Pace a session and serve its pages while the block runs. It gives the address of the cab.

    Port 0 is any free one. An error in a cycle ends the block, and is raised.
    """
    async with _running(_application(session, _pages(session), host), host, port) as address:
        try:
            async with asyncio.TaskGroup() as tasks:
                pacing = tasks.create_task(pace(session))
                yield address
                pacing.cancel()
        except ExceptionGroup as errors:
            raise errors.exceptions[0] from errors.exceptions[0].__cause__


@asynccontextmanager
async def serving_trace(trace: SavedTrace, host: str = LOOPBACK, port: int = 0) -> AsyncIterator[str]:
    """Serve the diagnostic view of a saved trace while the block runs. It gives its address."""

    async def to_trace(request: web.Request) -> web.Response:
        raise web.HTTPFound(f"{diagnostics.PATH}?trace={SERVED}")

    async def view(request: web.Request) -> web.Response:
        page = diagnostics.FILES / "index.html"
        return await (_file(page, request) if request.query.get("trace") else to_trace(request))

    app = _guarded(host)
    app.router.add_routes([web.get("/", to_trace), web.get(diagnostics.PATH, view)])
    app.router.add_routes(diagnostics.trace_routes(Shelf(trace)))
    _add_files(app, "/", Path(__file__).with_name("static"))
    _add_files(app, diagnostics.PATH, diagnostics.FILES)
    async with _running(app, host, port) as address:
        yield address


@asynccontextmanager
async def _running(app: web.Application, host: str, port: int) -> AsyncIterator[str]:
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=_SHUTDOWN_S)
    await runner.setup()
    try:
        await _listen(runner, host, port)
        yield _address(host, runner.addresses[0][1])
    finally:
        await runner.cleanup()


async def _listen(runner: web.AppRunner, host: str, port: int) -> None:
    try:
        await web.TCPSite(runner, host, port).start()
    except UnicodeError as error:
        raise InputError(f"cannot listen on {host[:80]}: it is not a host's name") from error
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror or str(error)
        if error.errno == errno.EADDRINUSE:
            cause = "the port is in use; choose another with --port, or any free one with --port 0"
        raise InputError(f"cannot listen on {host}, port {port}: {cause}") from error


def _address(host: str, port: int) -> str:
    name = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(host, host)
    return f"http://[{name}]:{port}/" if ":" in name else f"http://{name}:{port}/"


def _guarded(host: str) -> web.Application:
    app = web.Application(middlewares=[same_site_only(host)], client_max_size=MAX_MESSAGE_BYTES)
    app.on_response_prepare.append(add_headers)
    return app


def _application(session: LiveSession, pages: Sequence[Page], host: str) -> web.Application:
    app = _guarded(host)
    sockets = Sockets(session, {page.title: page.path for page in pages})
    app.on_shutdown.append(sockets.close)
    for page in pages:
        app.router.add_get(page.path, partial(_file, page.files / "index.html"))
        app.router.add_get(f"{page.path}ws", partial(sockets.handle, page))
        app.router.add_routes(page.routes)
        _add_files(app, page.path, page.files)
    return app


def _add_files(app: web.Application, path: str, folder: Path) -> None:
    for file in folder.rglob("*"):
        if file.suffix in _TYPES:
            app.router.add_get(path + file.relative_to(folder).as_posix(), partial(_file, file))


async def _file(file: Path, request: web.Request) -> web.Response:
    """Each file has a route of its own, so no request's path ever reaches the file system."""
    return web.Response(body=file.read_bytes(), content_type=_TYPES[file.suffix], charset="utf-8")
