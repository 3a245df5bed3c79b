"""When the events of a scenario fall due, and what those for a train do to it."""

from collections.abc import Iterator, Mapping
from math import inf

from msgspec.structs import replace

from etcs_model.interfaces.inputs import Cab
from etcs_model.scenario import actions
from etcs_model.scenario.conditions import Test
from etcs_model.scenario.format import Event, Scenario
from etcs_model.scenario.train import Train
from etcs_model.train.drivers import Driver


class _Cue:
    def __init__(self, index: int, scenario: Scenario) -> None:
        event = self.event = scenario.events[index]
        self.index = index
        self.test = None if event.when is None else Test(event.when, scenario.system_version)
        self.due_ms = inf

    def is_triggered(self, time_ms: int, trains: Mapping[str, Train]) -> bool:
        event = self.event
        if time_ms < 1000 * (event.at_s or 0):
            return False
        if event.at_m is None and self.test is None:
            return True
        last = trains[event.train or ""].last
        if last is None or (event.at_m is not None and last.truth.front_m < event.at_m):
            return False
        return self.test is None or self.test.met(last) is not None


class Script:
    """`busy_until_ms` is the latest time that an event is known to wait for."""

    def __init__(self, scenario: Scenario) -> None:
        self._chains: list[list[_Cue]] = []
        """In each, the last is next, and the others wait for it."""
        for index, event in enumerate(scenario.events):
            if not event.then:
                self._chains.append([])
            self._chains[-1].insert(0, _Cue(index, scenario))
        self.busy_until_ms = 1000 * max((event.at_s or 0.0 for event in scenario.events), default=0.0)

    def due(self, time_ms: int, trains: Mapping[str, Train]) -> Iterator[tuple[int, Event]]:
        """The events of this cycle with their places in the list, judged by the trains' last cycles."""
        for chain in self._chains:
            while chain and self._is_due(chain[-1], time_ms, trains):
                cue = chain.pop()
                yield cue.index, cue.event
        if not all(self._chains):
            self._chains = [chain for chain in self._chains if chain]

    def _is_due(self, cue: _Cue, time_ms: int, trains: Mapping[str, Train]) -> bool:
        if cue.due_ms == inf and cue.is_triggered(time_ms, trains):
            cue.due_ms = time_ms + 1000 * cue.event.after_s
            lasting_s = getattr(cue.event, "for_s", None) or 0.0
            self.busy_until_ms = max(self.busy_until_ms, cue.due_ms + 1000 * lasting_s)
        return time_ms >= cue.due_ms


def instruct(train: Train, order: actions.DriverOrder) -> None:
    """Give a train's driver an order."""
    conduct = train.conduct
    match order:
        case actions.Drive(driver=driver, speed_kmh=speed, acknowledges=acknowledges):
            conduct.go_on()
            if driver is not None:
                conduct.controls.reckless = driver is Driver.RECKLESS
            if speed is not None:
                conduct.keep_to(speed)
            if acknowledges is not None:
                train.desk.acknowledges = acknowledges
        case actions.Stop(stop_at_m=place, for_s=duration):
            conduct.stop(place, duration)
        case actions.PassSignal():
            conduct.pass_signal()
        case actions.Reverse(to_m=place, speed_kmh=speed):
            conduct.set_back(place, speed)
        case actions.Press(choice=choice):
            train.desk.select(choice)
        case actions.Enter(data=action):
            train.act(action)


def alter(train: Train, action: actions.VehicleAction) -> None:
    """Change something in a train's equipment."""
    match action:
        case actions.Switch():
            signals = {key: getattr(action, key) for key in actions.Switch.__struct_fields__}
            if (desk_open := signals.pop("desk_open")) is not None:
                train.switch(cab=Cab.A if desk_open else None)
            train.switch(**{key: value for key, value in signals.items() if value is not None})
        case actions.OdometryDrift(percent=percent, declared=declared):
            train.sensors.drift(percent / 100, declared)
        case actions.FailServiceBrake(reported=reported):
            train.dynamics.service_brake_failed = True
            train.switch(service_brake_failed=reported)
        case actions.FailEvc():
            train.health = replace(train.health, safety_fault=True)
