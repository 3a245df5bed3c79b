"""Plays a journey so that an EVC which answers a cycle later than ours can follow it."""

from copy import copy, deepcopy
from typing import Any, Self

from etcs_model.interfaces.driver import DriverAction
from etcs_model.interfaces.euroradio import FromEuroRadio
from etcs_model.interfaces.outputs import Outputs
from etcs_proofs.journeys.rig import Rig
from etcs_spec.language.record import Record


def _dialogue(out: Outputs) -> object:
    return out.mode, out.level, out.dmi.enter, out.dmi.acknowledge, out.dmi.offered


class PatientRig(Rig):
    """Driver, radio network and RBC leave a whole cycle between an output and their reaction to it."""

    def __init__(self) -> None:
        super().__init__()
        self._under_way: list[FromEuroRadio] = []

    def fork(self) -> Self:
        """A rig that goes on from here, and leaves this one as it is."""
        other = copy(self)
        vars(other).update(
            {name: copy(each) for name, each in vars(self).items() if type(each) in (list, set)}
        )
        other.evc = deepcopy(self.evc)
        return other

    def _is_quiet(self) -> bool:
        if self._to_train or self._under_way or len(self.outputs) < 2:
            return False
        given, (before, last) = self.inputs[-1], self.outputs[-2:]
        return not (given.balises or given.radio or last.radio) and _dialogue(before) == _dialogue(last)

    def _settle(self) -> Outputs:
        while not self._is_quiet():
            self.step()
        return self.out

    def step(self, *driver: DriverAction, **others: Any) -> Outputs:
        if driver or others.get("radio"):
            self._settle()
        self._to_train, self._under_way = self._under_way, self._to_train
        return super().step(*driver, **others)

    def send(self, nid_message: int, *content: Record, **variables: int) -> Outputs:
        # Before the message is stamped, or an answer that is still due would overtake it.
        self._settle()
        return super().send(nid_message, *content, **variables)

    def wait(self, seconds: float = 1.0) -> Outputs:
        super().wait(seconds)
        return self._settle()
