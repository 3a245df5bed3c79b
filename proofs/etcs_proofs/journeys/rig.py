"""A bench that records its run, and whose train moves as a real one could."""

from typing import Any, Final

from etcs_model.bench import packets
from etcs_model.bench.bench import CONFIG, Bench, telegram
from etcs_model.interfaces.driver import Acknowledge
from etcs_model.interfaces.inputs import Inputs
from etcs_model.interfaces.outputs import Outputs
from etcs_model.onboard.config import Config
from etcs_proofs.journeys.expectations import Expectation
from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.language.record import Record
from etcs_spec.vocabulary import RADIO_LEVELS, etcs_id

CRAWL_MPS: Final = 3
"""Below every speed limit of a journey. A cycle then goes from one balise of a group to the next."""


class Rig(Bench):
    """Cycles last a second. The speed changes by 1 m/s² at most, and the odometer is its integral.

    The train crawls, so that no braking curve bears on a journey. It heeds a brake command only when the
    journey stops it. The `run_to` and `pass_group` of `Bench` jump, and are not for journeys.
    """

    def __init__(self, config: Config = CONFIG) -> None:
        super().__init__(config, cycle_ms=1000)
        self.config = config
        self.inputs: list[Inputs] = []
        self.outputs: list[Outputs] = []
        self.expectations: list[Expectation] = []
        self.groups = 0
        """How many have been passed. They are numbered from 1."""

    @property
    def by_radio(self) -> bool:
        """Whether the level is 2 or 3."""
        return self.level in RADIO_LEVELS

    def _cycle(self, inputs: Inputs) -> Outputs:
        self.inputs.append(inputs)
        self.outputs.append(super()._cycle(inputs))
        return self.outputs[-1]

    def wait(self, seconds: float = 1.0) -> Outputs:
        """Let time pass, and then some more while the RBC has something to answer."""
        super().wait(seconds)
        while self._to_train:
            self.step()
        return self.out

    def expect(self, **claims: Any) -> None:
        """Note an `Expectation`, after a cycle of grace for an EVC that is slower than ours."""
        self.wait()
        self.expectations.append(Expectation(cycle=len(self.outputs) - 1, **claims))

    def accept(self, what: Acknowledgement) -> None:
        """Expect a request, and acknowledge it."""
        self.expect(acknowledge=what)
        self.step(Acknowledge(what))

    def reach(self, mps: int) -> None:
        """Change the speed, which is negative backwards."""
        while self.speed != mps:
            before = self.speed
            self.speed += 1 if mps > before else -1
            self.acceleration = abs(self.speed) - abs(before)
            self.step(move=(before + self.speed) / 2)
        self.acceleration = 0.0

    def stop(self) -> Outputs:
        """Come to a stand."""
        self.reach(0)
        return self.out

    def roll(self, metres: float) -> None:
        """Crawl at least this far, backwards if it is negative."""
        start = self.position
        self.reach(CRAWL_MPS if metres > 0 else -CRAWL_MPS)
        while abs(self.position - start) < abs(metres):
            self.step()

    def cross(self, *content: Record, reverse: bool = False, **header: Any) -> None:
        """Crawl over the next group, which has two balises. The reference one has the packets."""
        self.reach(CRAWL_MPS)
        self.groups += 1
        for n_pig in (1, 0) if reverse else (0, 1):
            carried = () if n_pig else content
            self.step(balises=(telegram(self.groups, *carried, n_pig=n_pig, balises=2, **header),))
        self.lrbg = etcs_id(packets.COUNTRY, self.groups)

    def tell(self, *content: Record) -> None:
        """Give packets in the way of the level: in a general message, or in the next group."""
        if self.by_radio:
            self.send(24, *content)
        else:
            self.cross(*content)

    def authorise(self, *more: Record, length: int = 5000, **variables: Any) -> None:
        """Give an MA with a plain track, in the way of the level."""
        if not self.by_radio:
            self.cross(packets.balise_authority(length, **variables), *packets.plain_track(), *more)
            return
        if not self.groups:
            self.cross()
        self.send(3, packets.radio_authority(length, **variables), *packets.plain_track(), *more)

    def answer(self, request: int, nid_message: int, *content: Record) -> None:
        """Let the RBC reply to the last message of one kind."""
        self.send(nid_message, *content, T_TRAIN_2=self.messages(request)[-1].header["T_TRAIN"])
