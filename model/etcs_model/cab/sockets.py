"""The WebSockets between the pages and the session."""

import asyncio
import logging
from contextlib import suppress
from functools import partial

import msgspec
from aiohttp import WSCloseCode, WSMsgType, web

from etcs_model.cab.guards import MAX_MESSAGE_BYTES, MAX_MESSAGES_PER_S, MAX_SOCKETS, Allowance
from etcs_model.cab.pages import Page, View
from etcs_model.cab.session import LiveSession
from etcs_model.errors import InputError
from etcs_spec.notation import implements

_FRAME_GAP_S = 0.04
_HEARTBEAT_S = 60.0
_CLOSING_S = 1.0
_log = logging.getLogger(__name__)


class Sockets:
    """Each browser has a task of its own, which sends the newest frame when the last has gone out."""

    def __init__(self, session: LiveSession, menu: dict[str, str]) -> None:
        self._session, self._menu = session, menu
        self._open: dict[web.WebSocketResponse, web.Request] = {}

    @implements("EVC-SIMULATOR:5.3.1")
    async def handle(self, page: Page, request: web.Request) -> web.WebSocketResponse:
        """Serve one browser until it leaves or breaks a limit."""
        if len(self._open) >= MAX_SOCKETS:
            raise web.HTTPServiceUnavailable(text=f"{MAX_SOCKETS} pages are open already.\n")
        socket = web.WebSocketResponse(
            timeout=_CLOSING_S, heartbeat=_HEARTBEAT_S, max_msg_size=MAX_MESSAGE_BYTES + 1, compress=False
        )
        self._open[socket] = request
        try:
            with suppress(ConnectionError):
                await socket.prepare(request)
                await _send(socket, pages=self._menu)
                await self._converse(socket, page.view(request.query))
        except InputError as error:
            await _send(socket, error=str(error))
            await socket.close(code=WSCloseCode.POLICY_VIOLATION)
        finally:
            del self._open[socket]
        return socket

    @implements("EVC-SIMULATOR:5.3.8")
    async def close(self, app: web.Application) -> None:
        """Take leave of every browser, without waiting for one that does not read."""

        async def leave(socket: web.WebSocketResponse, request: web.Request) -> None:
            with suppress(TimeoutError):
                async with asyncio.timeout(_CLOSING_S):
                    await socket.close(code=WSCloseCode.GOING_AWAY)
            if request.transport:
                request.transport.abort()

        await asyncio.gather(*(leave(*each) for each in self._open.items() if each[0].prepared))

    async def _converse(self, socket: web.WebSocketResponse, view: View) -> None:
        changed = asyncio.Event()
        self._session.listeners.append(changed.set)
        sender = asyncio.create_task(_send_frames(socket, view, changed))
        try:
            await self._listen(socket, view)
        finally:
            sender.cancel()
            self._session.listeners.remove(changed.set)

    async def _listen(self, socket: web.WebSocketResponse, view: View) -> None:
        clock = asyncio.get_running_loop().time
        allowance = Allowance(MAX_MESSAGES_PER_S, clock())
        async for message in socket:
            if message.type is WSMsgType.ERROR:
                _log.warning("A page was cut off: %s", message.data)
            elif not allowance.take(clock()):
                cause = f"more than {MAX_MESSAGES_PER_S} messages a second"
                _log.warning("A page was cut off: %s", cause)
                raise InputError(cause)
            elif message.type is not WSMsgType.TEXT:
                await _send(socket, error="not a command: commands are JSON text")
            else:
                try:
                    await asyncio.wrap_future(self._session.submit(partial(view.receive, message.data)))
                except InputError as error:
                    await _send(socket, error=str(error))


async def _send_frames(socket: web.WebSocketResponse, view: View, changed: asyncio.Event) -> None:
    try:
        while not socket.closed:
            changed.clear()
            await _send(socket, frame=view.frame())
            await asyncio.sleep(_FRAME_GAP_S)
            await changed.wait()
    except Exception:
        _log.exception("A page's frame could not be made")
        await socket.close(code=WSCloseCode.INTERNAL_ERROR)


async def _send(socket: web.WebSocketResponse, **message: object) -> None:
    with suppress(ConnectionError):
        await socket.send_frame(msgspec.json.encode(message), WSMsgType.TEXT)
