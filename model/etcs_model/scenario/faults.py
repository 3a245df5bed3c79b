"""Faults between the trackside and one train: in the balises that it reads, and in its radio messages."""

from math import inf
from random import Random
from typing import Generic, TypeVar

from msgspec.structs import replace

from etcs_model.interfaces.euroradio import FromEuroRadio, ToEuroRadio
from etcs_model.scenario import actions
from etcs_model.scenario.cycle import nid_message
from etcs_model.trackside.world import Balise

F = TypeVar("F", bound=actions.Fault)
P = TypeVar("P", FromEuroRadio, ToEuroRadio)


class _Armed(Generic[F]):
    """A fault that waits for its occasions."""

    def __init__(self, fault: F, time_ms: int) -> None:
        self.fault = fault
        self._left = fault.count or (1 if fault.for_s is None else inf)
        self._until_ms = inf if fault.for_s is None else time_ms + 1000 * fault.for_s

    def strikes(self, time_ms: int, chance: Random) -> bool:
        if not self._left or time_ms >= self._until_ms or chance.random() >= self.fault.chance:
            return False
        self._left -= 1
        return True


class Antenna:
    """What a train reads of the balises that it passes."""

    def __init__(self, chance: Random) -> None:
        self._chance = chance
        self._armed: list[_Armed[actions.BaliseFault]] = []
        self._passing: tuple[str, set[int]] = ("", set())
        """The group of the last balise, and which of its balises have been passed."""
        self._striking: list[actions.BaliseFault] = []

    def arm(self, fault: actions.BaliseFault, time_ms: int) -> None:
        """Let a fault strike from the next group on."""
        self._armed.append(_Armed(fault, time_ms))

    def read(self, balise: Balise, time_ms: int) -> tuple[str | None, ...]:
        """Its bits, None if they cannot be decoded, or nothing if it is missed."""
        group, passed = self._passing
        if balise.group != group or balise.index in passed:
            self._passing = balise.group, set()
            exposed = (each for each in self._armed if each.fault.group in (None, balise.group))
            self._striking = [each.fault for each in exposed if each.strikes(time_ms, self._chance)]
        self._passing[1].add(balise.index)
        for fault in self._striking:
            if fault.balise in (None, balise.index):
                return (fault.hex,) if isinstance(fault, actions.CorruptBalise) else ()
        return (balise.hex,)


class Channel(Generic[P]):
    """One direction of a train's radio. Faults strike messages; all else keeps its place among them."""

    def __init__(self, chance: Random) -> None:
        self._chance = chance
        self._armed: list[_Armed[actions.MessageFault]] = []
        self._queue: list[tuple[float, P]] = []
        """Each waits for its time, and for those before it."""
        self._echoes: list[tuple[float, P]] = []
        self._held_back: list[P] = []

    def arm(self, fault: actions.MessageFault, time_ms: int) -> None:
        """Let a fault strike from the next message on."""
        self._armed.append(_Armed(fault, time_ms))

    def carry(self, primitives: tuple[P, ...], time_ms: int) -> tuple[P, ...]:
        """What comes out in this cycle, given what goes in."""
        if not self._armed:
            return primitives
        for primitive in primitives:
            self._take(primitive, time_ms)
        arrived = []
        while self._queue and self._queue[0][0] <= time_ms:
            arrived.append(self._queue.pop(0)[1])
        if self._echoes:
            arrived += [echo for due, echo in self._echoes if due <= time_ms]
            self._echoes = [each for each in self._echoes if each[0] > time_ms]
        return tuple(arrived)

    def _take(self, primitive: P, time_ms: int) -> None:
        bits, due_ms = getattr(primitive, "hex", None), float(time_ms)
        if bits is None:
            self._queue.append((due_ms, primitive))
            return
        exposed = (each for each in self._armed if each.fault.message in (None, nid_message(bits)))
        match next((each.fault for each in exposed if each.strikes(time_ms, self._chance)), None):
            case actions.LoseMessage():
                return
            case actions.ReorderMessages():
                self._held_back.append(primitive)
                return
            case actions.DelayMessage(delay_s=delay):
                due_ms += 1000 * delay
            case actions.RepeatMessage(delay_s=delay):
                self._echoes.append((due_ms + 1000 * delay, primitive))
            case actions.CorruptMessage(hex=other):
                primitive = replace(primitive, hex=other or bits[:-2])
        self._queue.append((due_ms, primitive))
        self._queue += [(due_ms, each) for each in self._held_back]
        self._held_back.clear()
