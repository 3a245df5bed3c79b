"""Records the signals of the train interface and the commands to the train."""

from collections.abc import Iterator

from etcs_model.interfaces.inputs import Cab, TrainSignals
from etcs_model.interfaces.outputs import TrainCommands
from etcs_model.onboard.config import Config
from etcs_model.onboard.juridical.entry import Entry, entry
from etcs_spec.juridical.variables import code
from etcs_spec.notation import implements
from etcs_spec.supervision.equipment import Influence
from etcs_spec.train.signals import SpecialBrake

_STATUS = {
    SpecialBrake.REGENERATIVE: "M_RB_STATUS",
    SpecialBrake.MAGNETIC_SHOE: "M_MSB_STATUS",
    SpecialBrake.EDDY_CURRENT: "M_ECB_STATUS",
    SpecialBrake.ELECTRO_PNEUMATIC: "M_EP_STATUS",
}


def _named(event: str, variable: str, meaning: str) -> Entry:
    return entry(event, **{variable: code(variable, meaning)})


@implements("SUBSET-034:2.5.4.1", "SUBSET-034:2.6.1.1", "SUBSET-034:2.7.1.1")
def _states(signals: TrainSignals, config: Config) -> Iterator[Entry]:
    """Each signal that the vehicle has. Those of the desk come from `_desk`."""
    yield entry("sleeping", M_SLEEPING=signals.sleeping)
    yield entry("passive_shunting", M_PASSIVE_SHUNTING=signals.passive_shunting)
    yield entry("non_leading", M_NON_LEADING=signals.non_leading)
    for brake, variable in _STATUS.items():
        if config.brakes.influence(brake) != Influence.NONE:
            yield _named(
                brake, variable, "active" if brake in signals.active_special_brakes else "not_active"
            )
    if config.brakes.adhesion_independent_brake:
        yield entry("additional_brake", M_AB_STATUS=signals.additional_brake_active)
    yield entry("cab", M_CAB_A_STATUS=signals.cab == Cab.A, Q_CAB_B=1, M_CAB_B_STATUS=signals.cab == Cab.B)
    yield entry("traction", M_TRACTION_STATUS=signals.traction_on)
    for system in config.national_systems:
        connected = system not in signals.isolated_systems
        yield entry("national_isolation", NID_NTC=system, M_NATIONAL_SYSTEM_ISOLATION=connected)


def _desk(signals: TrainSignals) -> Iterator[Entry]:
    yield _named("controller", "M_DIRECTION_CONTROLLER", signals.controller)
    yield _named("train_data_entry", "M_TRAIN_DATA_ENTRY", signals.train_data_entry)


def signal_changes(before: TrainSignals | None, signals: TrainSignals, config: Config) -> list[Entry]:
    """What is new in the signals. `before` is None at start up."""
    if before is None:
        started = _named("start_up", "M_COLD_MVT", signals.cold_movement)
        return [started, *_states(signals, config), *(_desk(signals) if signals.cab else ())]
    opened = signals.cab is not None and signals.cab != before.cab
    known = [*_states(before, config), *(() if opened else _desk(before))]
    return [state for state in (*_states(signals, config), *_desk(signals)) if state not in known]


def command_changes(before: TrainCommands, commands: TrainCommands) -> Iterator[Entry]:
    """Each command that has been given or withdrawn."""
    if commands.emergency_brake != before.emergency_brake:
        yield entry("emergency_brake", M_BRAKE_COMMAND_STATE=commands.emergency_brake)
    if commands.service_brake != before.service_brake:
        yield entry("service_brake", M_BRAKE_COMMAND_STATE=commands.service_brake)
    if commands.traction_cut_off != before.traction_cut_off:
        yield entry("traction_cut_off", M_TCO_COMMAND_STATE=commands.traction_cut_off)
