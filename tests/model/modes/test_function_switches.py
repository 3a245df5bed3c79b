"""Table 4.5.2 is what switches the functions: without its cell, a function that worked does not."""

import pytest

from etcs_model.interfaces.inputs import Cab, ColdMovement, OutsideTrainData
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice
from etcs_spec.modes.functions import ACTIVE_FUNCTIONS, Function
from etcs_spec.notation import Table
from etcs_spec.vocabulary import Level, Mode
from support.bench import full_supervision
from support.packets import balise_authority, national_values, packet, radio_authority, tsr
from support.states import in_mode


def trips(mode, *content):
    return in_mode(mode).pass_group(5, *content, at=20, kmh=10).mode == Mode.TR


def accepts(kind, *content):
    bench = full_supervision()
    bench.pass_group(5, *content, at=20)
    return kind in bench.noted(EventKind.ACCEPTED)


def after_message(nid_message, *content, **variables):
    bench = full_supervision(Level.L2)
    bench.send(nid_message, *content, **variables)
    return bench


def stop_by_radio():
    return after_message(
        15, NID_EM=1, Q_SCALE=1, Q_DIR=2, D_REF=0, D_EMERGENCYSTOP=1000
    ).out.dmi.emergency_stop


def ban_on_restrictions():
    bench = after_message(24, packet(64))
    bench.pass_group(5, tsr(100, 100, 30), at=20)
    return "tsr" not in bench.noted(EventKind.ACCEPTED)


def level_outlasts_the_power():
    bench = full_supervision()
    bench.signal(powered=False)
    return bench.signal(powered=True, cold_movement=ColdMovement.NOT_MOVED).dmi.level is not None


def shunting_goes_passive():
    bench = in_mode(Mode.SH)
    bench.select(Choice.CONTINUE_SHUNTING)
    return bench.signal(cab=None, passive_shunting=True).mode == Mode.PS


def shunting_stops_on_opening():
    bench = in_mode(Mode.PS)
    bench.pass_group(5, packet(135), at=20)
    bench.stop()
    return bench.signal(cab=Cab.A).mode == Mode.SB


def outside_data_counts():
    return full_supervision().signal(train_data=OutsideTrainData(length_m=400)).dmi.enter is not None


def radio_is_heard():
    return after_message(16, NID_EM=1).mode == Mode.TR


WORKS = {
    (Function.RADIO_MESSAGE_CHECK, Mode.FS): radio_is_heard,
    (Function.RADIO_SEQUENCE_CHECK, Mode.FS): radio_is_heard,
    (Function.UNCONDITIONAL_STOP, Mode.FS): radio_is_heard,
    (Function.CONDITIONAL_STOP, Mode.FS): stop_by_radio,
    (Function.COOPERATIVE_SHORTENING, Mode.FS): lambda: bool(
        after_message(9, radio_authority(3000)).messages(137)
    ),
    (Function.TRAIN_SPEED, Mode.FS): lambda: full_supervision().out.dmi.speed_kmh is not None,
    (Function.SHUNTING_LIMITS, Mode.SH): lambda: trips(Mode.SH, packet(132, Q_ASPECT=0)),
    (Function.STAFF_RESPONSIBLE_LIMITS, Mode.SR): lambda: trips(Mode.SR, packet(137, Q_SRSTOP=0)),
    (Function.TRIP_ORDER, Mode.FS): lambda: trips(Mode.FS, balise_authority(1000, signal_kmh=0)),
    (Function.MODE, Mode.FS): lambda: full_supervision().signal(cab=None).mode == Mode.SB,
    (Function.SYSTEM_VERSION, Mode.FS): lambda: accepts("version_order", packet(2, M_VERSION=0x20)),
    (Function.TSR_REVOCATION, Mode.FS): lambda: accepts("tsr_revocation", packet(66, NID_TSR=1)),
    (Function.VALUES, Mode.FS): lambda: accepts("national_values", national_values()),
    (Function.VIRTUAL_BALISE_COVERS, Mode.FS): lambda: accepts(
        "virtual_balise_cover", packet(6, Q_VBCO=1, NID_VBCMK=1, NID_C=1, T_VBC=1)
    ),
    (Function.OVERRIDE, Mode.SR): lambda: full_supervision().select(Choice.OVERRIDE).dmi.override,
    (Function.TSR_INHIBITION, Mode.FS): ban_on_restrictions,
    (Function.COLD_MOVEMENT, Mode.NP): level_outlasts_the_power,
    (Function.CONTINUE_SHUNTING, Mode.SH): shunting_goes_passive,
    (Function.STOP_SHUNTING_ON_OPENING, Mode.PS): shunting_stops_on_opening,
    (Function.TRAIN_DATA_FROM_OUTSIDE, Mode.FS): outside_data_counts,
}


@pytest.mark.clauses("4.5.2.1")
@pytest.mark.parametrize(("function", "mode"), WORKS)
def test_a_function_stops_with_its_cell(function, mode, monkeypatch):
    works, cell = WORKS[function, mode], Table.cell
    assert works()

    def emptied(table, row, column):
        return (
            "."
            if table is ACTIVE_FUNCTIONS and (row, column) == (function, mode)
            else cell(table, row, column)
        )

    monkeypatch.setattr(Table, "cell", emptied)
    assert not works()
