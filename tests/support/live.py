"""A live session served from a thread of its own, for tests that speak to it from outside."""

import asyncio
from concurrent.futures import Future
from threading import Thread

from etcs_model.cab import LiveSession, serving
from etcs_model.cab.session import MAX_SPEED
from etcs_model.scenario import load

PATIENCE_S = 120
"""For a machine that is busy with other things. Nothing waits this long unless it fails."""
_LONGEST_RUN_MS = 900_000


class Served:
    """`with Served("demo") as live:` serves it at `live.url`, on a free port of the loopback."""

    def __init__(self, scenario, paused=False, **options):
        self.session = LiveSession(load(scenario), **options)
        self.session.paused = paused
        self.train = next(iter(self.session.simulation.trains.values()))

    def __enter__(self):
        started, self._stop = Future(), Future()

        async def serve():
            with self.session:
                self.session.step()
                async with serving(self.session) as url:
                    started.set_result(url)
                    await asyncio.wrap_future(self._stop)

        self._thread = Thread(target=lambda: asyncio.run(serve()), daemon=True)
        self._thread.start()
        self.url = started.result(PATIENCE_S)
        return self

    def __exit__(self, *_):
        self._stop.set_result(None)
        self._thread.join(PATIENCE_S)
        assert not self._thread.is_alive(), "the server does not stop"

    def call(self, function):
        """Its result, from between two cycles."""
        return self.session.submit(function).result(PATIENCE_S)

    def run_until(self, condition):
        """Run at top speed, and pause on the first cycle of the first train that meets the condition."""
        session, met = self.session, Future()
        last_ms = session.simulation.time_ms + _LONGEST_RUN_MS

        def watch(cycles):
            cycle = self.train.last
            if met.done() or not (condition(cycle) or session.simulation.time_ms > last_ms or session.ended):
                return
            session.paused = True
            session.set_speed(speed)
            met.set_result(cycle)

        def start():
            session.watchers.append(watch)
            session.set_speed(MAX_SPEED)
            session.paused = False

        speed = session.speed
        self.call(start)
        cycle = met.result(PATIENCE_S)
        self.call(lambda: session.watchers.remove(watch))
        assert condition(cycle), f"not met; the train is at {cycle.truth} in {cycle.outputs.mode}"
        return cycle
