"""The EVC: its modules, who may see what, and the order in which they run."""

from msgspec import structs

from etcs_model.interfaces.inputs import Inputs
from etcs_model.interfaces.outputs import Outputs
from etcs_model.onboard.balises.manager import BaliseManager
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.breakdown import Breakdown
from etcs_model.onboard.conditions.alarm import AntennaAlarm
from etcs_model.onboard.conditions.manager import RouteInformation
from etcs_model.onboard.config import Config
from etcs_model.onboard.control.brakes import BrakeControl
from etcs_model.onboard.control.monitoring import SpeedMonitor
from etcs_model.onboard.data.filtering import Filter
from etcs_model.onboard.data.manager import DataManager
from etcs_model.onboard.data.restrictions import Restrictions
from etcs_model.onboard.data.track_data import TrackData
from etcs_model.onboard.dmi.manager import DmiManager
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.euroradio.manager import EuroRadioManager
from etcs_model.onboard.juridical.manager import JuridicalData
from etcs_model.onboard.limitation.inspection import Inspection
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.levels import LevelManager
from etcs_model.onboard.modes.manager import ModeManager
from etcs_model.onboard.modes.procedures import Procedures
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.national import NationalSystems
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.manager import RadioManager
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.manager import TrainInterface
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.notation import implements, partial
from etcs_spec.vocabulary import Mode


class Evc:
    """An ETCS on-board computer, switched off and with nothing stored.

    It is deterministic and learns about the world through `step` alone. Its state is plain data: a
    `copy.deepcopy` goes on exactly as the original does.
    """

    def __init__(self, config: Config | None = None) -> None:
        self._config = config or Config()
        self._assemble(self._config)

    def _assemble(self, config: Config) -> None:
        self._breakdown: Breakdown | None = None

        # State that several modules read. Each piece has one writer.
        store, motion, status, link = Store(), Motion(), Status(), Link()
        position = Position(config, store, motion)
        prompts, mail, recorder = Prompts(), Mail(), Recorder()
        retention = Retention(store, position, status, mail, recorder)
        restrictions = Restrictions(store, position, status)
        self._store, self._position, self._status, self._recorder = store, position, status, recorder

        self._retention = retention
        self._juridical = JuridicalData(config, store, motion, position, recorder)
        self._train = TrainInterface(motion)
        self._balises = BaliseManager(config, store, motion, position, status, mail, recorder)
        self._euroradio = EuroRadioManager(config)
        self._radio = RadioManager(
            config, store, motion, position, status, link, self._euroradio, mail, recorder
        )
        self._dmi = DmiManager(store, motion, position, status, link, prompts, mail, recorder)
        self._levels = LevelManager(
            config, store, motion, position, status, prompts, retention, mail, recorder
        )
        self._modes = ModeManager(store, motion, position, status, prompts, retention, mail, recorder)
        self._procedures = Procedures(
            config, store, motion, position, status, link, prompts, retention, mail, recorder
        )
        self._national = NationalSystems(store, motion, status, restrictions, mail, recorder)
        self._limitation = Limitation(config, store, motion, position, status, restrictions)
        self._monitor = SpeedMonitor(config, store, motion, position, status, self._limitation)
        self._brakes = BrakeControl(config, store, motion, status, prompts, retention, mail, recorder)
        self._track = TrackData(
            store, motion, position, status, link, restrictions, self._limitation, retention, mail, recorder
        )
        self._alarm = AntennaAlarm(store, motion, position, status)
        self._route = RouteInformation(
            config, store, motion, position, status, self._limitation, prompts, mail
        )
        self._data = DataManager(
            store,
            position,
            status,
            link,
            Filter(store, motion, position, status, link, self._track, self._dmi),
            self._track,
            retention,
            recorder,
            receivers=(
                *self._balises.receivers,
                *self._radio.receivers,
                *self._dmi.receivers,
                *self._track.receivers,
                *self._levels.receivers,
                *self._modes.receivers,
                *self._procedures.receivers,
                self._national,
                *self._limitation.receivers,
                *self._route.receivers,
            ),
        )

    def step(self, inputs: Inputs) -> Outputs:
        """Run one cycle.

        An exception inside it leads to System Failure, an `internal_error` event and a warning. After the
        power has been off, the EVC then starts again with nothing stored.
        """
        if self._breakdown is None:
            try:
                return self._cycle(inputs)
            except Exception as error:
                self._breakdown = Breakdown(self._status.mode, error)
        outputs = self._breakdown.step(inputs)
        if outputs.mode == Mode.NP:
            self._assemble(self._config)
        return outputs

    def inspect(self) -> Inspection:
        """What the last cycle supervised, for drawing its curves. This is not part of the public API."""
        return Inspection() if self._breakdown else self._limitation.inspect()

    @implements(
        partial("OPENETCS-API:4.1", "the accuracy of odometry and clock is that of the units"),
        partial("OPENETCS-ARCHITECTURE:4.2.1.3", "inputs have no flags for present and valid"),
        "OPENETCS-ARCHITECTURE:4.2.1.8",
        partial("OPENETCS-API:4.4.4", "a benchmark measures the time of a cycle, and nothing bounds it"),
    )
    def _cycle(self, inputs: Inputs) -> Outputs:
        if self._train.step(inputs):
            self._retention.turn()
        self._national.listen()
        from_balises = self._balises.step(inputs.balises, inputs.loops)
        self._euroradio.step(inputs.radio)
        from_radio = self._radio.listen()
        actions = self._dmi.read(inputs.driver)
        if actions:
            self._route.ahead_free.answer(actions)

        self._data.step(from_balises + from_radio)
        level_switched = self._levels.step(actions)
        if level_switched:
            # Before the mode: otherwise condition [39] would trip every train at a border.
            self._balises.follow_version()
            self._data.release_buffer()
        if self._radio.hand_over():
            self._balises.follow_version()
            self._data.release_accepting()
        self._track.step()
        self._alarm.step()
        self._modes.step(actions, level_switched)
        self._procedures.step(actions, self._data.holds_route)
        national = self._national.step()

        self._route.step(inputs)
        self._limitation.step()
        supervision = self._monitor.step()
        commands = self._brakes.step(self._monitor, actions)

        self._radio.speak(self._limitation)
        dmi = self._dmi.show(self._limitation, supervision, self._monitor.displayed, commands)
        outputs = Outputs(
            mode=self._status.mode,
            level=self._store.level.value,
            train=commands,
            position=self._position.state(),
            supervision=supervision,
            dmi=self._route.complete(dmi),
            track_orders=self._route.orders,
            utc=self._route.utc,
            national=national,
            loop_key=self._balises.loops.key,
            national_data=self._national.data,
            outside_data=self._national.outside_data,
            radio=self._euroradio.flush(),
            events=self._recorder.flush(),
        )
        if self._config.juridical_recording:
            messages = self._juridical.step(inputs, actions, outputs, self._dmi.text_orders)
            outputs = structs.replace(outputs, juridical=messages) if messages else outputs
        self._recorder.end_cycle()
        return outputs
