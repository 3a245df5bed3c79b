"""The saved traces that a server holds, and their way in."""

import asyncio
from pathlib import Path
from secrets import token_hex
from tempfile import TemporaryDirectory

from aiohttp import web

from etcs_model.cab.diagnostics.saved import SavedTrace, check_size
from etcs_model.errors import InputError

SERVED = "served"
"""The key of the trace that `etcs serve` was given."""
_MAX_UPLOADS = 2
_MAX_NAME = 120
_PIECE_BYTES = 2**16
_PATIENCE_S = 30.0
_SLICE_S = 0.002
"""A trace is read for this long at a time, so that a running session keeps its pace."""


class Shelf:
    """It holds the served trace, if there is one, and the latest uploads."""

    def __init__(self, served: SavedTrace | None = None) -> None:
        self._served = served
        self.beside_session = served is None
        self._uploads: dict[str, SavedTrace] = {}
        self._busy = False

    def find(self, key: str) -> SavedTrace:
        """The trace under a key."""
        trace = self._served if key == SERVED else self._uploads.get(key)
        if trace is None:
            raise InputError("This trace is no longer held by the server. Open its file again.")
        return trace

    async def take(self, request: web.Request) -> str:
        """Read the trace in a request's body, and give its key."""
        name = request.query.get("name", "")[:_MAX_NAME] or "the trace"
        check_size(request.content_length or 0, name)
        if self._busy:
            raise InputError("cannot be opened while another trace is being read", file=name)
        self._busy = True
        try:
            with TemporaryDirectory() as folder:
                path, trace = Path(folder, "upload.jsonl"), SavedTrace(name)
                await _receive(request, path)
                await _read(request, trace, path)
        except InputError as error:
            raise InputError(error.cause, file=name, place=error.place) from error
        finally:
            self._busy = False
        key = token_hex(8)
        self._uploads = dict([*self._uploads.items(), (key, trace)][-_MAX_UPLOADS:])
        return key


async def _receive(request: web.Request, path: Path) -> None:
    try:
        with path.open("wb") as file:
            while piece := await asyncio.wait_for(request.content.read(_PIECE_BYTES), _PATIENCE_S):
                check_size(file.tell() + len(piece), None)
                file.write(piece)
                await asyncio.sleep(0)
    except (OSError, web.RequestPayloadError) as error:
        raise InputError(f"has not arrived whole: {str(error) or 'the sender has stalled'}") from error


async def _read(request: web.Request, trace: SavedTrace, path: Path) -> None:
    clock = asyncio.get_running_loop().time
    due = clock() + _SLICE_S
    for _ in trace.read(path):
        if clock() >= due:
            await asyncio.sleep(0)
            if request.transport is None:
                raise InputError("is not waited for any more")
            due = clock() + _SLICE_S
