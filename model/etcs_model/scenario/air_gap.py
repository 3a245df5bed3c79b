"""The world as one train meets it, through whatever faults lie between them."""

from math import copysign, inf
from random import Random

from etcs_model.interfaces.driver import EnterRbcContact
from etcs_model.interfaces.euroradio import ConnectConfirm, DataIndication, FromEuroRadio, ToEuroRadio
from etcs_model.interfaces.inputs import LoopMessage
from etcs_model.scenario import actions
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.faults import Antenna, Channel
from etcs_model.trackside.world import World
from etcs_model.train.conduct import Outlook
from etcs_model.train.dynamics import TrueState
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Level, LevelChoice, Mode

_BY_SIGNS = frozenset((Mode.UN, Mode.SN, Mode.SR))
"""In these the EVC has no speed profile."""
_GLANCE_MS = 500
_AT_SIGNAL_M = 20.0
"""An EOA this near to a signal, as far as the odometry can tell, is that signal's."""


class AirGap:
    """`antenna` is how far that is behind the front end. It detects a group up to `lateness` late."""

    def __init__(self, world: World, name: str, antenna: Metres, lateness: Metres, chance: Random) -> None:
        self._world, self._name, self._antenna_m = world, name, antenna
        self._lateness, self._chance = lateness, chance
        self.terrain = world.terrain
        self._antenna = Antenna(chance)
        self._to_train, self._from_train = Channel[FromEuroRadio](chance), Channel[ToEuroRadio](chance)
        self._outlook, self._glance_ms = Outlook(), 0
        self._late: tuple[str, Metres] = ("", 0.0)
        """The last group, and how late it is detected."""
        self._undetected: list[tuple[Metres, float, str | None]] = []
        """Where the front end will be when a balise is detected, in which sense it moves, and the bits."""
        self._covered, self._outage_until_ms = True, 0.0
        self._connection = 0
        self._injected: list[actions.Inject] = []

    def apply(self, action: actions.AirGapAction, time_ms: int) -> None:
        """Let a fault strike, or bits arrive."""
        match action:
            case actions.Inject():
                self._injected.append(action)
            case actions.BaliseFault():
                self._antenna.arm(action, time_ms)
            case actions.MessageFault(direction=direction):
                (self._to_train if direction == "to_train" else self._from_train).arm(action, time_ms)
            case actions.RadioOutage(for_s=duration):
                self._outage_until_ms = inf if duration is None else time_ms + 1000 * duration

    def briefing(self, front: Metres) -> tuple[LevelChoice, EnterRbcContact]:
        """The level and the RBC of a place."""
        return self._world.level_at(front), self._world.rbc_at(front)

    def outlook(self, last: Cycle) -> Outlook:
        """The driver looks out twice a second. In level 1 he draws up to a signal that shows proceed."""
        if last.time_ms >= self._glance_ms:
            self._glance_ms = last.time_ms + _GLANCE_MS
            sight, eoa = self._world.sight(self._name), last.eoa_m
            level, position = last.outputs.level, last.outputs.position
            near = _AT_SIGNAL_M + position.max_front_m - position.front_m
            at_signal = eoa is not None and abs(sight.signal_m - eoa) < near
            in_level_1 = level is not None and level.level is Level.L1
            # He keeps rolling over the signal's balises until they have been detected.
            rolling_on = self._outlook.extension and bool(self._undetected)
            extension = rolling_on or (in_level_1 and sight.proceed and at_signal)
            signs = self._world.signs(self._name) if last.outputs.mode in _BY_SIGNS else ()
            self._outlook = Outlook(extension, sight.stop_m, sight.train_m, signs)
        return self._outlook

    def balises(self, time_ms: int, before: Metres, front: Metres) -> list[tuple[Metres, str | None]]:
        """Move the train in the world, and give what its antenna makes of the balises."""
        sense = copysign(1.0, front - before)
        for balise in self._world.move(self._name, front):
            if self._lateness and balise.group != self._late[0]:
                self._late = balise.group, self._chance.uniform(0, self._lateness)
            then = balise.position_m + self._antenna_m + sense * self._late[1]
            self._undetected += [(then, sense, bits) for bits in self._antenna.read(balise, time_ms)]
        passed: list[tuple[Metres, str | None]] = []
        while self._undetected and front != before:
            then, passed_in, bits = self._undetected[0]
            if passed_in == sense and (then - front) * sense > 0:
                break
            del self._undetected[0]
            earliest = passed[-1][0] if passed else before
            low, high = sorted((earliest, front))
            passed.append((min(max(then, low), high) if passed_in == sense else earliest, bits))
        for each in self._injected:
            passed += [(front, bits) for bits in each.balises]
        return passed

    def loops(self, time_ms: int) -> tuple[LoopMessage, ...]:
        """That of the loop under the antenna."""
        bits = self._world.loop_message(self._name)
        if bits is None and not self._injected:
            return ()
        heard = (bits, *(each.loop for each in self._injected))
        return tuple(LoopMessage(time_ms, each) for each in heard if each)

    def exchange(
        self, sent: tuple[ToEuroRadio, ...], time_ms: int, truth: TrueState
    ) -> tuple[FromEuroRadio, ...]:
        """The last that a train asks for in a cycle."""
        if self._covered != (time_ms >= self._outage_until_ms):
            self._covered = not self._covered
            self._world.set_coverage(self._name, self._covered)
        coming = self._world.exchange(self._name, self._from_train.carry(sent, time_ms))
        received = self._to_train.carry(coming, time_ms)
        for primitive in received:
            if isinstance(primitive, ConnectConfirm):
                self._connection = primitive.connection
        if self._injected:
            received += tuple(
                DataIndication(self._connection, each.radio) for each in self._injected if each.radio
            )
            self._injected.clear()
        return received
