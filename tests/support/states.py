"""A standing bench in any mode."""

from etcs_spec.driver.dialogue import Choice
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import EQUIPPED_LEVELS, RADIO_LEVELS, Level, Mode
from support import packets
from support.bench import Bench, full_supervision, telegram
from support.modes import mode_areas


def too_high():
    """A balise of system version 3.0."""
    return telegram(2, M_VERSION=0x30)


_REVERSING = (
    packets.scaled(138, D_STARTREVERSE=0, L_REVERSEAREA=100),
    packets.scaled(139, D_REVERSE=500, V_REVERSE=5),
)


def _on_mission(level, **options):
    return full_supervision(level, **options) if level in EQUIPPED_LEVELS else Bench(**options).start(level)


def in_mode(mode, level=None, **options):
    """With a level that has the mode, by default level 1. In levels 1 to 3 it stands at 10 m."""
    level = level or {Mode.UN: Level.L0, Mode.SN: Level.NTC}.get(mode, Level.L1)
    if mode in (Mode.OS, Mode.LS):
        bench = Bench(**options).start(level)
        content = (mode_areas((mode, 0, 4000, 0)), *packets.plain_track())
        if level in RADIO_LEVELS:
            bench.pass_group(1, at=0)
            bench.send(3, packets.radio_authority(5000), *content)
        else:
            bench.pass_group(1, packets.balise_authority(5000), *content, at=0)
        bench.acknowledge()
        bench.run_to(10)
        bench.stop()
    elif mode == Mode.RV:
        bench = full_supervision(level, *_REVERSING, **options)
        bench.signal(controller=Controller.BACKWARD)
        bench.acknowledge()
    elif mode == Mode.NL and level not in EQUIPPED_LEVELS:
        bench = Bench(**options).prepare(level)
        _leave_mission(bench, mode)
    elif mode == Mode.SR:
        bench = Bench(**options).start(level)
    else:
        bench = _on_mission(level, **options)
        _leave_mission(bench, mode)
    assert bench.wait().mode == mode, bench.events
    return bench


def _leave_mission(bench, mode):
    if mode in (Mode.SB, Mode.SL):
        bench.signal(cab=None, sleeping=mode == Mode.SL)
    elif mode in (Mode.SH, Mode.PS):
        bench.select(Choice.SHUNTING)
        if bench.level in RADIO_LEVELS:
            bench.send(28, T_TRAIN_2=bench.messages(130)[-1].header["T_TRAIN"])
        if mode == Mode.PS:
            bench.select(Choice.CONTINUE_SHUNTING)
            bench.signal(cab=None, passive_shunting=True)
    elif mode == Mode.NL:
        bench.signal(non_leading=True)
        bench.select(Choice.NON_LEADING)
    elif mode in (Mode.TR, Mode.PT):
        _trip(bench)
        while mode == Mode.PT and bench.mode == Mode.TR:
            bench.acknowledge()
    elif mode == Mode.NP:
        bench.signal(powered=False)
    elif mode == Mode.SF:
        bench.diagnose(safety_fault=True)
    elif mode == Mode.IS:
        bench.select(Choice.ISOLATE)


def _trip(bench):
    if bench.level in EQUIPPED_LEVELS:
        bench.step(balises=(too_high(),))
    else:
        level = bench.level
        bench.pass_group(1, packets.level_order(None, Level.L1), at=0)
        bench.pass_group(2, packets.level_order(None, level))
    bench.stop()
