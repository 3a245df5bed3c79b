"""Joins a simulation to the units that run elsewhere."""

import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, nullcontext
from typing import Any, Final, Self

from etcs_model.errors import InputError
from etcs_model.links.linked_rbcs import LinkedRbcs
from etcs_model.links.outside_train import OutsideTrain
from etcs_model.links.pace import Pace
from etcs_model.links.ports import Address, address_of, wait_for
from etcs_model.links.sensors import Sensors
from etcs_model.links.streams import LinkError
from etcs_model.links.tiu import Tiu
from etcs_model.links.units import Unit
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.simulation import Simulation
from etcs_spec.notation import implements

PATIENCE_S: Final = 60.0
"""How long lock-step waits for an RBC that is connected."""

_GLANCE_S = 0.2


class Links:
    """Opens the links of a simulation that has not begun. Its `step` then uses them, and never waits.

    An address is `PORT` on the loopback, or `HOST:PORT`. `rbc` and `interlocking` are dialled for all trains.
    `tiu` and `sensors` are listened on, for the first train.
    """

    @implements("EVC-SIMULATOR:3.3.1", "EVC-SIMULATOR:4.3.1")
    def __init__(
        self,
        simulation: Simulation,
        *,
        rbc: int | str | None = None,
        interlocking: int | str | None = None,
        tiu: int | str | None = None,
        sensors: int | str | None = None,
        line_balises: bool = False,
    ) -> None:
        if simulation.time_ms >= 0:
            raise InputError("must not have begun", place="simulation")
        if interlocking is not None and rbc is None:
            raise InputError("needs the address of the RBC's radio as well", place="interlocking")
        if line_balises and sensors is None:
            raise InputError("has a meaning only with sensors", place="line balises")
        self._simulation, self._train = simulation, next(iter(simulation.trains.values()))
        self._rbcs: LinkedRbcs | None = None
        self._units: list[Unit[Any]] = []
        self.addresses: dict[str, Address] = {}
        """Where `tiu` and `sensors` listen."""
        with ExitStack() as opened:
            opened.callback(self.close)
            if rbc is not None:
                self._rbcs = _linked_rbcs(simulation, rbc, interlocking)
            self._outside = self._outside_train(tiu, sensors, line_balises)
            opened.pop_all()
        self._train.outside = self._outside
        if simulation.world is not None:
            simulation.world.far_rbcs = self._rbcs

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @implements("EVC-SIMULATOR:3.3.4", "EVC-SIMULATOR:4.3.8")
    def close(self) -> None:
        """Hang up, and stop listening."""
        if self._rbcs:
            self._rbcs.close()
        for unit in self._units:
            unit.seat.close()

    @implements("OPENETCS-API:4.2")
    def cycles(
        self, speed: float | None = 1.0, stopped: Callable[[], bool] = lambda: False
    ) -> Iterator[dict[str, Cycle]]:
        """Step the simulation `speed` times as fast as the clock, or with None in lock-step with the links.

        The first cycle waits for the train's units. With sensors the run ends at their end line, else when
        the simulation is over, and in any case when `stopped` says so.
        """
        if speed is None and self._rbcs and not self._rbcs.interlocking:
            raise InputError("needs the interlocking link, which gives the RBC the time", place="lock-step")
        pace = None if speed is None else Pace(self._simulation.cycle_ms, speed)
        since_s = time.monotonic()
        while not stopped():
            ready = self._units_are_ready(pace is None)
            ready &= pace is not None or self._rbc_is_ready(since_s)
            if self._is_over():
                return
            if ready and (pace is None or pace.is_due(time.monotonic())):
                yield self._step(lockstep=pace is None)
                since_s = time.monotonic()
            elif ready and pace:
                time.sleep(min(_GLANCE_S, pace.left_s(time.monotonic())))
            else:
                self._sleep()

    @property
    def _next_ms(self) -> int:
        """The time of the first train's EVC in the next cycle."""
        return self._simulation.time_ms + self._simulation.cycle_ms + self._train.uptime_ms

    def _outside_train(
        self, tiu: int | str | None, sensors: int | str | None, line_balises: bool
    ) -> OutsideTrain | None:
        cycle_ms, unit, readings = self._simulation.cycle_ms, None, None
        if tiu is not None:
            self._units.append(unit := Tiu(tiu, self._train.config, cycle_ms))
            self.addresses["tiu"] = unit.seat.address
        if sensors is not None:
            self._units.append(readings := Sensors(sensors, cycle_ms))
            self.addresses["sensors"] = readings.seat.address
        return OutsideTrain(self._train, unit, readings, line_balises) if self._units else None

    def _step(self, lockstep: bool) -> dict[str, Cycle]:
        if self._outside is not None and lockstep:
            self._outside.heard_ms = self._next_ms
        link = self._rbcs.interlocking if self._rbcs and lockstep else None
        with link.holding() if link else nullcontext():
            return self._simulation.step()

    def _is_over(self) -> bool:
        if self._outside and self._outside.moves:
            return any(unit.ended and unit.drained for unit in self._units)
        return self._simulation.over

    def _units_are_ready(self, lockstep: bool) -> bool:
        begun = self._simulation.time_ms >= 0
        if self._outside is None or (begun and self._train not in self._simulation.stage.running):
            return True
        if begun and not lockstep:
            return True
        self._outside.listen(self._next_ms, lockstep)
        if not lockstep:
            return not any(unit.drained for unit in self._units)
        if any(unit.newly_lost for unit in self._units):
            return True
        return all(unit.has_spoken_for(self._next_ms) or unit.ended for unit in self._units)

    def _rbc_is_ready(self, since_s: float) -> bool:
        if self._rbcs is None or (link := self._rbcs.interlocking) is None:
            return True
        link.listen()
        if link.awaited and time.monotonic() - since_s > PATIENCE_S:
            link.drop(LinkError(f"it has not answered for {PATIENCE_S:g} s"))
        return not link.awaited

    def _sleep(self) -> None:
        """Until there is news from whoever is waited for."""
        ports: list[socket.socket] = []
        streams = []
        for unit in self._units:
            ports.append(unit.seat.listener.socket)
            heard = unit.seat.stream if unit.has_spoken_for(self._next_ms) or unit.ended else None
            streams += [stream for stream in unit.seat.streams if stream is not heard]
        if self._rbcs and (link := self._rbcs.interlocking) and link.awaited and link.dialler.stream:
            streams.append(link.dialler.stream)
        wait_for(ports, streams, _GLANCE_S)


def _linked_rbcs(simulation: Simulation, rbc: int | str, interlocking: int | str | None) -> LinkedRbcs:
    if simulation.world is None:
        raise InputError("needs a scenario: a recorded line brings its own messages", place="RBC")
    return LinkedRbcs(
        simulation.world.line,
        {name: train.config for name, train in simulation.trains.items()},
        address_of(rbc, "RBC"),
        None if interlocking is None else address_of(interlocking, "interlocking"),
    )
