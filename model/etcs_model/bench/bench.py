"""An EVC on a bench: its user plays train, driver, balises and RBC, through `Evc.step` and in real bits.

The train has no physics. It moves at whatever speed is set, whatever the EVC commands.

    bench = full_supervision(Level.L2, eoa=3000)   # standing at 10 m; group 1 is at 0 m
    bench.send(24, tsr(1000, 200, 40))
    bench.run_to(1100, kmh=40)
    assert bench.out.supervision.mrsp_kmh == pytest.approx(40)
"""

from collections.abc import Mapping, Sequence
from typing import Any, Self

from msgspec import structs

from etcs_model.bench import packets
from etcs_model.bench.packets import COUNTRY, RBC
from etcs_model.codec import Kind, decode, encode
from etcs_model.interfaces import driver as actions
from etcs_model.interfaces import euroradio
from etcs_model.interfaces.inputs import (
    BaliseTelegram,
    Cab,
    Clock,
    Health,
    Inputs,
    LoopMessage,
    Odometer,
    Odometry,
    TrainSignals,
)
from etcs_model.interfaces.national import NationalReport, NationalReports, StmEvent
from etcs_model.interfaces.outputs import Event, EventKind, Outputs
from etcs_model.onboard.breakdown import internal_errors
from etcs_model.onboard.config import Config
from etcs_model.onboard.evc import Evc
from etcs_spec.driver.dialogue import Choice, Entry
from etcs_spec.language.record import Message, Record, record
from etcs_spec.language.values import m_version
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import RADIO_LEVELS, VERSION_2_0, Level, Mode, SystemVersion, etcs_id

UNKNOWN_LRBG = 2**24 - 1
CONNECTION = 1
CONFIG = Config(national_systems=(1,), antenna_to_cab_a_m=0.0, antenna_to_cab_b_m=0.0)
TRAIN = actions.EnterTrainData(length_m=200, max_speed_kmh=200, brake_percentage=135)


def telegram(
    number: int,
    *content: Record,
    n_pig: int = 0,
    balises: int = 1,
    linked: bool = True,
    version: SystemVersion = VERSION_2_0,
    **variables: int,
) -> str:
    """The bits of one balise of a group."""
    header = {
        "Q_UPDOWN": 1,
        "M_VERSION": m_version(version),
        "Q_MEDIA": 0,
        "N_PIG": n_pig,
        "N_TOTAL": balises - 1,
        "M_DUP": 0,
        "M_MCOUNT": 255,
        "NID_C": COUNTRY,
        "NID_BG": number,
        "Q_LINK": int(linked),
    }
    return encode(Kind.BALISE, Message(record(**header | variables), content), version)


class Bench:
    """`out` is the last cycle's outputs; `events` and `sent` gather what has happened.

    `position` is the true place of the antenna, which `CONFIG` puts at the front end. The odometer is
    right, but claims an error of `doubt` times the distance. The RBC answers those messages of the train
    that are in `answered`, and takes calls while `reachable`.
    """

    out: Outputs

    def __init__(
        self,
        config: Config = CONFIG,
        *,
        version: SystemVersion = VERSION_2_0,
        position: float = -10.0,
        doubt: float = 0.0,
        cycle_ms: int = 100,
    ) -> None:
        self.evc = Evc(config)
        self.version, self.doubt, self.cycle_ms = version, doubt, cycle_ms
        self.time_ms, self.position, self.travelled = 0, position, 0.0
        self.speed = self.acceleration = self.speed_error = 0.0
        self.train = TrainSignals(cab=Cab.A, controller=Controller.FORWARD)
        self.national, self.health = NationalReports(), Health()
        self.clock: Clock | None = None
        self.answered = {129, 155, 156, 157}
        self.reachable = True
        self.lrbg = UNKNOWN_LRBG
        self.events: list[Event] = []
        self.sent: list[Message] = []
        self._to_train: list[euroradio.FromEuroRadio] = []
        self._stamp = -1

    @property
    def mode(self) -> Mode:
        return self.out.mode

    @property
    def level(self) -> Level | None:
        return None if self.out.level is None else self.out.level.level

    @property
    def braking(self) -> bool:
        return self.out.train.service_brake or self.out.train.emergency_brake

    def noted(self, kind: EventKind) -> list[str]:
        """The details of the events of one kind."""
        return [event.detail for event in self.events if event.kind == kind]

    def messages(self, nid_message: int) -> list[Message]:
        """What the train has sent of one kind."""
        return [message for message in self.sent if message.header["NID_MESSAGE"] == nid_message]

    def odometer(self) -> Odometer:
        error = self.doubt * self.travelled
        return Odometer(self.position, self.position - error, self.position + error)

    def step(
        self,
        *driver: actions.DriverAction,
        balises: Sequence[str | None] = (),
        loops: tuple[LoopMessage, ...] = (),
        radio: Sequence[euroradio.FromEuroRadio] = (),
        move: float | None = None,
        stm: tuple[StmEvent, ...] = (),
    ) -> Outputs:
        """One cycle, in which the train moves on at its speed, or by `move`. `balises` are hex or None."""
        distance = self.speed * self.cycle_ms / 1000 if move is None else move
        self.time_ms += self.cycle_ms
        self.position += distance
        self.travelled += abs(distance)
        odometer, arrived, self._to_train = self.odometer(), (*self._to_train, *radio), []
        self.out = self._cycle(
            Inputs(
                time_ms=self.time_ms,
                odometry=Odometry(odometer, self.speed, self.acceleration, self.speed_error),
                train=self.train,
                balises=tuple(BaliseTelegram(self.time_ms, odometer, bits) for bits in balises),
                loops=loops,
                radio=arrived,
                driver=driver,
                national=self.national,
                health=self.health,
                clock=self.clock,
                stm=stm,
            )
        )
        self.events += self.out.events
        failures = [event.detail for event in internal_errors(self.out)]
        if failures:
            raise AssertionError(failures)
        for primitive in self.out.radio:
            self._serve(primitive)
        return self.out

    def wait(self, seconds: float = 0.3) -> Outputs:
        """Let time pass, at the current speed."""
        for _ in range(round(seconds * 1000 / self.cycle_ms)):
            self.step()
        return self.out

    def signal(self, **changes: Any) -> Outputs:
        """Change signals of the train interface."""
        self.train = structs.replace(self.train, **changes)
        return self.step()

    def national_says(self, nid_ntc: int = 1, **report: Any) -> Outputs:
        """Replace what the national systems report by this report of one."""
        self.national = NationalReports((NationalReport(nid_ntc, **report),))
        return self.step()

    def diagnose(self, **health: bool) -> Outputs:
        """Replace what the equipment's own tests have found."""
        self.health = Health(**health)
        return self.step()

    def run_to(self, position: float, kmh: float = 30.0, stride: float = 10.0) -> Outputs:
        """Go to a place, ahead or behind, and arrive at this speed. A cycle covers up to `stride` metres."""
        self.speed = kmh / 3.6 if position >= self.position else -kmh / 3.6
        while abs(position - self.position) > 1e-9:
            self.step(move=max(-stride, min(stride, position - self.position)))
        return self.out

    def stop(self) -> Outputs:
        """Stand still, at once."""
        self.speed = 0.0
        return self.step()

    def group(self, number: int, *content: Record, balises: int = 2) -> list[str]:
        """The bits of a group's balises, in the nominal direction. The first has the packets."""
        common: dict[str, Any] = {"balises": balises, "version": self.version}
        return [telegram(number, *() if n else content, n_pig=n, **common) for n in range(balises)]

    def pass_group(
        self,
        number: int,
        *content: Record,
        at: float | None = None,
        kmh: float = 30.0,
        reverse: bool = False,
        **header: Any,
    ) -> Outputs:
        """Pass two balises 3 m apart. The reference one has the packets, and lies `at` a place or here."""
        at = self.position + 3 * reverse if at is None else at
        header.setdefault("version", self.version)
        way = 1 if at >= self.position else -1
        for n_pig in (1, 0) if reverse else (0, 1):
            self.run_to(at + way * n_pig * (-3 if reverse else 3), kmh)
            carried = () if n_pig else content
            bits = telegram(number, *carried, n_pig=n_pig, balises=2, **header)
            self.step(balises=(bits,), move=0.0)
        if header.get("linked", True):
            self.lrbg = etcs_id(header.get("NID_C", COUNTRY), number)
        return self.out

    def message(self, nid_message: int, *content: Record, **variables: int) -> str:
        """The bits of a message from the RBC, stamped now and referring to the last linked group."""
        self._stamp = max(self._stamp + 1, self.time_ms // 10)
        header = {"NID_MESSAGE": nid_message, "T_TRAIN": self._stamp, "M_ACK": 0, "NID_LRBG": self.lrbg}
        return encode(Kind.RADIO, Message(record(**header | variables), content), self.version)

    def send(self, nid_message: int, *content: Record, **variables: int) -> Outputs:
        """One cycle, in which a message from the RBC arrives."""
        bits = self.message(nid_message, *content, **variables)
        return self.step(radio=(euroradio.DataIndication(CONNECTION, bits),))

    def hang_up(self) -> Outputs:
        """Let the RBC end the session."""
        self.send(24, packets.session(establish=False))
        return self.wait()

    def acknowledge(self) -> Outputs:
        """Acknowledge what is on the display."""
        assert self.out.dmi.acknowledge is not None, "there is nothing to acknowledge"
        return self.step(actions.Acknowledge(self.out.dmi.acknowledge))

    def select(self, choice: Choice) -> Outputs:
        return self.step(actions.Select(choice))

    def enter_train_data(self, train: actions.EnterTrainData) -> Outputs:
        self.select(Choice.TRAIN_DATA)
        self.step(train)
        return self.wait()

    def prepare(self, level: Level = Level.L1, train: actions.EnterTrainData = TRAIN) -> Self:
        """Do a Start of Mission up to where Start is offered."""
        answers: dict[Entry, actions.DriverAction] = {
            Entry.DRIVER_ID: actions.EnterDriverId("4711"),
            Entry.LEVEL: actions.EnterLevel(level, 1 if level == Level.NTC else None),
            Entry.RBC_CONTACT: actions.EnterRbcContact(COUNTRY, RBC, "123"),
            Entry.TRAIN_DATA: train,
            Entry.RUNNING_NUMBER: actions.EnterRunningNumber("1234"),
        }
        entered = False
        self.step()
        for _ in range(60):
            dmi = self.out.dmi
            if dmi.enter is not None:
                entered |= dmi.enter == Entry.TRAIN_DATA
                self.step(answers[dmi.enter])
            elif not entered and Choice.TRAIN_DATA in dmi.offered:
                self.select(Choice.TRAIN_DATA)
            elif Choice.START in dmi.offered:
                return self
            else:
                self.step()
        raise AssertionError(f"Start is not offered: {self.out.dmi}")

    def start(self, level: Level = Level.L1, train: actions.EnterTrainData = TRAIN) -> Self:
        """Do a whole Start of Mission: to SR, or to UN in level 0 and SN in level NTC."""
        return self.prepare(level, train).begin()

    def begin(self) -> Self:
        """Select Start, and acknowledge the mode that is proposed."""
        self.select(Choice.START)
        if self.level in RADIO_LEVELS:
            self.send(2, Q_SCALE=1, D_SR=32767)
        self.wait()
        self.acknowledge()
        self.wait()
        return self

    def _cycle(self, inputs: Inputs) -> Outputs:
        return self.evc.step(inputs)

    def _serve(self, primitive: euroradio.ToEuroRadio) -> None:
        match primitive:
            case euroradio.RegisterRequest():
                self._to_train.append(euroradio.RegisterIndication(True))
            case euroradio.ConnectRequest() if self.reachable:
                called = etcs_id(COUNTRY, RBC) if primitive.called is None else primitive.called
                self._to_train.append(euroradio.ConnectConfirm(CONNECTION, called))
            case euroradio.ConnectRequest():
                self._to_train.append(euroradio.DisconnectIndication(None))
            case euroradio.DataRequest():
                self.sent.append(decode(Kind.RADIO, primitive.hex, self.version))
                self._answer(self.sent[-1].header)

    def _answer(self, header: Record) -> None:
        if header["NID_MESSAGE"] in self.answered:
            nid_message, variables = {
                129: (8, {"T_TRAIN_2": header["T_TRAIN"]}),
                155: (32, {"M_VERSION": m_version(self.version)}),
                156: (39, {}),
                157: (41, {}),
            }[header["NID_MESSAGE"]]
            self._to_train.append(
                euroradio.DataIndication(CONNECTION, self.message(nid_message, **variables))
            )


def full_supervision(
    level: Level = Level.L1,
    *more: Record,
    eoa: int = 5000,
    track: Sequence[Record] | None = None,
    authority: Mapping[str, Any] | None = None,
    train: actions.EnterTrainData = TRAIN,
    **options: Any,
) -> Bench:
    """A bench in FS, standing at 10 m, with group 1 at 0 m as its LRBG.

    `track` replaces the packets 27 and 21 of `plain_track()`, `authority` is variables for the MA, and
    `more` packets come with it. The options are those of `Bench`.
    """
    bench = Bench(**options).start(level, train)
    content = (*(packets.plain_track() if track is None else track), *more)
    if level in RADIO_LEVELS:
        bench.pass_group(1, at=0)
        bench.send(3, packets.radio_authority(eoa, **authority or {}), *content)
    else:
        bench.pass_group(1, packets.balise_authority(eoa, **authority or {}), *content, at=0)
    bench.run_to(10)
    bench.stop()
    assert bench.mode == Mode.FS, bench.events
    return bench
