"""Paces a session by the event loop's clock."""

import asyncio
from contextlib import suppress

from etcs_model.cab.session import LiveSession


async def pace(session: LiveSession) -> None:
    """Run until cancelled. Sockets get their turn between any two cycles, and are never waited for."""
    loop, woken = asyncio.get_running_loop(), asyncio.Event()
    session.wake = lambda: loop.call_soon_threadsafe(woken.set)
    try:
        while True:
            woken.clear()
            due = session.tick(loop.time())
            if due is not None and due <= loop.time():
                await asyncio.sleep(0)
                continue
            with suppress(TimeoutError):
                async with asyncio.timeout_at(due):
                    await woken.wait()
    finally:
        session.wake = lambda: None
