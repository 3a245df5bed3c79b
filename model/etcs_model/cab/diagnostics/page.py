"""The diagnostic page and its HTTP routes."""

import asyncio
import re
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

import msgspec
from aiohttp import web

from etcs_model.cab.diagnostics.journal import Bits
from etcs_model.cab.diagnostics.live import LiveView, Logbooks
from etcs_model.cab.diagnostics.messages import listing
from etcs_model.cab.diagnostics.shelf import Shelf
from etcs_model.cab.pages import Page
from etcs_model.cab.session import LiveSession
from etcs_model.errors import InputError
from etcs_spec.vocabulary import VERSION_2_0, SystemVersion

PATH = "/diagnostics/"
FILES = Path(__file__).with_name("static")

_Query = TypeVar("_Query")


class _Place(msgspec.Struct):
    time_ms: int = 0
    cycle: int | None = None


def diagnostics_page(session: LiveSession) -> Page:
    """The page beside the cab."""
    routes = [
        *trace_routes(Shelf()),
        web.get(f"{PATH}download", partial(_download, session), allow_head=False),
    ]
    return Page("Diagnostics", PATH, FILES, partial(LiveView, session, Logbooks(session)), routes)


def trace_routes(shelf: Shelf) -> list[web.RouteDef]:
    """Those that need no session."""

    async def upload(request: web.Request) -> object:
        return {"key": await shelf.take(request)}

    async def overview(request: web.Request) -> object:
        return shelf.find(request.match_info["key"]).overview() | {"live": shelf.beside_session}

    async def frame(request: web.Request) -> object:
        place, trace = _query(request, _Place), shelf.find(request.match_info["key"])
        return trace.frame(trace.cycle_at(place.time_ms) if place.cycle is None else place.cycle)

    return [
        web.post(f"{PATH}traces", partial(_answer, upload)),
        web.get(f"{PATH}traces/{{key}}", partial(_answer, overview)),
        web.get(f"{PATH}traces/{{key}}/frame", partial(_answer, frame)),
        web.get(f"{PATH}decode", partial(_answer, _decode)),
    ]


async def _decode(request: web.Request) -> object:
    bits = _query(request, Bits)
    numbers = re.fullmatch(r"([0-7])\.([0-9]{1,2})", bits.version)
    version = SystemVersion(int(numbers[1]), int(numbers[2])) if numbers else VERSION_2_0
    return listing(bits.kind, bits.hex, version)


def _query(request: web.Request, kind: type[_Query]) -> _Query:
    try:
        return msgspec.convert(dict(request.query), kind, strict=False)
    except msgspec.ValidationError as error:
        raise InputError(f"not a request: {error}"[:200]) from error


async def _answer(work: Callable[[web.Request], Awaitable[object]], request: web.Request) -> web.Response:
    try:
        status, answer = 200, await work(request)
    except InputError as error:
        status, answer = 400, {"error": str(error)}
    return web.Response(status=status, body=msgspec.json.encode(answer), content_type="application/json")


async def _download(session: LiveSession, request: web.Request) -> web.StreamResponse:
    """A whole trace of a train, up to now. Cycles run on between its pieces."""
    train = request.query.get("train") or next(iter(session.simulation.trains))
    if train not in session.records.traces:
        raise web.HTTPNotFound(text="No train of that name has been on the line.\n")
    name = re.sub(r"[^A-Za-z0-9_-]+", "_", f"{session.scenario.name}-{train}")[:80]
    response = web.StreamResponse(headers={"Content-Disposition": f'attachment; filename="{name}.jsonl"'})
    response.content_type = "application/jsonl"
    pieces = session.records.traces[train].whole()
    with suppress(ConnectionError):
        await response.prepare(request)
        for piece in pieces:
            await response.write(piece)
            await asyncio.sleep(0)
        await response.write_eof()
    return response
