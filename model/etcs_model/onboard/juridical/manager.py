"""Finds the events of a cycle, and stamps and encodes their messages."""

from etcs_model.codec.juridical import write
from etcs_model.interfaces.driver import DriverAction, EnterTrainData
from etcs_model.interfaces.inputs import Inputs, TrainSignals
from etcs_model.interfaces.outputs import Outputs, TrainCommands
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.juridical.air_gap import AirGap
from etcs_model.onboard.juridical.display import Display
from etcs_model.onboard.juridical.driver import Driver
from etcs_model.onboard.juridical.entry import Entry, entry
from etcs_model.onboard.juridical.stm import StmLinks
from etcs_model.onboard.juridical.train import command_changes, signal_changes
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.driver.texts import TextOrder
from etcs_spec.juridical import header
from etcs_spec.juridical.train_data import recorded_train_data
from etcs_spec.juridical.triggers import TRIGGERS, fault_is_recorded, is_recording, next_general
from etcs_spec.notation import implements
from etcs_spec.train.data import TrainData
from etcs_spec.vocabulary import LevelChoice, Mode, SystemVersion


class JuridicalData:
    """Runs last in a cycle, and changes nothing that another module reads."""

    def __init__(self, config: Config, store: Store, motion: Motion, position: Position, recorder: Recorder):
        self._config, self._store, self._motion = config, store, motion
        self._position, self._recorder = position, recorder
        self._switch_off()

    def _switch_off(self) -> None:
        self._air_gap, self._display, self._driver = AirGap(self._recorder), Display(), Driver(self._store)
        self._stm = StmLinks()
        self._signals: TrainSignals | None = None
        self._commands = TrainCommands()
        self._train_data: TrainData | None = None
        self._operation: tuple[SystemVersion | None, LevelChoice | None, Mode] = None, None, Mode.NP
        self._due_ms, self._fault = 0, False

    @implements("3.20.1.2", "SUBSET-027:4.1.1.1", "SUBSET-027:4.1.1.4", "EVC-SIMULATOR:8.3.2")
    def step(
        self,
        inputs: Inputs,
        actions: tuple[DriverAction, ...],
        outputs: Outputs,
        texts: tuple[TextOrder, ...],
    ) -> tuple[str, ...]:
        """The messages of this cycle as hex: what came in, what followed from it, and what went out."""
        if not is_recording(inputs.train.powered, outputs.mode):
            if self._signals is not None:
                self._switch_off()
            return ()
        entries: list[Entry] = []
        if self._signals is None:
            self._due_ms = inputs.time_ms
        if inputs.train != self._signals:
            entries += signal_changes(self._signals, inputs.train, self._config)
            self._signals = inputs.train
        if inputs.balises or inputs.loops or inputs.radio:
            entries += self._air_gap.received(inputs)
        if inputs.stm:
            entries += self._stm.step(inputs.stm)
        if actions:
            entries += self._driver.step(actions, self._recorder.entered, self._display)
        if self._recorder.group_errors or self._recorder.radio_errors:
            entries += self._air_gap.errors()
        self._follow_state(inputs, outputs, entries)
        if outputs.train != self._commands:
            entries += command_changes(self._commands, outputs.train)
            self._commands = outputs.train
        self._display.step(outputs, texts, entries)
        if outputs.radio:
            entries += self._air_gap.exchanged(outputs.radio)
        return self._stamped(entries, inputs, outputs) if entries else ()

    @implements("EVC-SIMULATOR:8.3.3")
    def _follow_state(self, inputs: Inputs, outputs: Outputs, entries: list[Entry]) -> None:
        slot, entered = self._store.train_data, self._recorder.entered
        train = slot.if_valid
        if train is not self._train_data or entered:
            validated = any(isinstance(action, EnterTrainData) for action in entered)
            if train is not None and (validated or train != self._train_data):
                entries.append(Entry("train_data", recorded_train_data(train, self._config.brakes)))
            self._train_data = train
        if inputs.health.safety_fault != self._fault:
            self._fault = inputs.health.safety_fault
            if self._fault and (fault_is_recorded(self._operation[2]) or fault_is_recorded(outputs.mode)):
                entries.append(entry("fault"))
        level = outputs.level
        operation = self._store.system_version.value, level, outputs.mode
        due = inputs.time_ms >= self._due_ms
        if due:
            self._due_ms = next_general(self._due_ms, inputs.time_ms)
        if due or operation != self._operation:
            entries.append(entry("general"))
            if level is not None and level.nid_ntc is not None and level != self._operation[1]:
                entries.append(entry("level_ntc", NID_NTC=level.nid_ntc))
            self._operation = operation

    @implements("SUBSET-027:4.1.1.2", "SUBSET-027:4.1.1.3", "SUBSET-027:4.1.1.5")
    def _stamped(self, entries: list[Entry], inputs: Inputs, outputs: Outputs) -> tuple[str, ...]:
        store, motion = self._store, self._motion
        stamp = {
            **header.date_and_time(inputs.clock.utc_ms(inputs.time_ms) if inputs.clock else None),
            **self._position.described().values,
            **header.operation(store.system_version.value, outputs.level, outputs.mode),
            "V_TRAIN": header.train_speed(motion.speed, motion.standstill),
            "DRIVER_ID": header.driver_identity(store.driver_id.if_valid),
            "NID_ENGINE": self._config.nid_engine,
        }
        return tuple(
            write(TRIGGERS.cell(event, "message"), stamp, content, data) for event, content, data in entries
        )
