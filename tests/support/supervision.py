"""A train whose limits can be worked out in the head, on the bench and for the rules.

Both brakes give 1 m/s²; T_be is 2 s and T_bs 3 s; traction is gone at once; the speed is not compensated.
On level track, towards a point where the EBD has the speed u, the limits for a speed v in m/s lie at

    EBD = point - (v² - u²) / 2     EBI = EBD - 2v     SBI = EBD - 5v
    W = EBD - 7v                    P = EBD - 9v       I = EBD - 14v      pre-indication = EBD - 21v
"""

from msgspec import structs

from etcs_model.interfaces.driver import EnterTrainData
from etcs_spec.supervision.brake_model import Braking
from etcs_spec.supervision.deceleration import Track
from etcs_spec.supervision.equipment import (
    BrakeEquipment,
    BrakingModels,
    BuildUpTime,
    DecelerationStep,
    EmergencyModel,
    EmergencyStep,
    NormalService,
    NormalServiceSet,
    ServiceModel,
)
from etcs_spec.supervision.plan import make_plan
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.track.national_values import default_values
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.train.data import BrakePosition, TrainData
from etcs_spec.units import UNLIMITED, kmh
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import CONFIG, Bench
from support.packets import END

GAMMA_TRAIN = EnterTrainData(length_m=200, max_speed_kmh=200)


def steps(*pairs):
    """Steps from (km/h, m/s²)."""
    return tuple(DecelerationStep(from_kmh=start, decel_ms2=value) for start, value in pairs)


def emergency_model(deceleration, *brakes, kdry=(1.0,), kwet=1.0):
    step = EmergencyStep(from_kmh=0, decel_ms2=deceleration, kdry=kdry, kwet=kwet)
    return EmergencyModel(steps=(step,), brakes=brakes)


def service_model(deceleration, *brakes):
    return ServiceModel(steps=steps((0, deceleration)), brakes=brakes)


def models(**changes):
    plain = {
        "emergency": (emergency_model(1.0),),
        "service": (service_model(1.0),),
        "emergency_build_up": (BuildUpTime(time_s=2),),
        "service_build_up": (BuildUpTime(time_s=3),),
    }
    return BrakingModels(**plain | changes)


def guidance(deceleration, **factors):
    """A normal service brake of one step."""
    return NormalService(in_p=NormalServiceSet(models=(steps((0, deceleration)),)), **factors)


def equipment(**changes):
    return BrakeEquipment(**{"traction_cut_off_s": 0.0, "models": models()} | changes)


def train_data(percentage=None, length=200, max_kmh=200, position=BrakePosition.PASSENGER_P):
    return TrainData(
        length=length,
        max_speed=kmh(max_kmh),
        brake_position=position,
        brake_percentage=percentage,
        nc_cdtrain=0,
        nc_train=0,
        m_loadinggauge=1,
        m_axleloadcat=0,
        airtight=False,
        axles=4,
        traction_systems=(),
        national_systems=(),
    )


def braking(train=None, brakes=None, active=(), additional=False, **values):
    """The train of this module, with other national values if they are given."""
    national = structs.replace(default_values(), **{"q_nvinhsmicperm": True} | values)
    return Braking(train or train_data(), brakes or equipment(), national, active, additional)


def profile(*segments):
    """A profile from (start, end, value)."""
    return Profile(tuple(Segment(*segment) for segment in segments))


def mrsp(first_kmh, *later):
    """An MRSP from its first speed and (location, km/h)."""
    return (SpeedStep(-UNLIMITED, kmh(first_kmh)), *(SpeedStep(at, kmh(speed)) for at, speed in later))


def plan(*targets, train=None, speeds=None, **track):
    """The plan for some targets under an MRSP, which is 180 km/h unless `speeds` gives another."""
    return make_plan(train or braking(), Track(**track), speeds or mrsp(180), targets, mrsp_start=0.0)


def values(**variables):
    """Packet 3 for a train that is exactly where it thinks, at the speed it thinks."""
    return packets.national_values(**{"Q_NVINHSMICPERM": 1, "Q_NVLOCACC": 0} | variables)


def danger_point(distance, release):
    """Variables for an MA. `release` is the raw V_RELEASEDP: 5 km/h steps, 126 to calculate, 127 national."""
    return {"Q_DANGERPOINT": 1, "D_DP": distance, "V_RELEASEDP": release}


def started(level=Level.L1, brakes=None, national=None, train=GAMMA_TRAIN, **options):
    """A bench at -5 m that has done its Start of Mission and knows the national values."""
    config = structs.replace(CONFIG, brakes=brakes or equipment())
    bench = Bench(config, **options).start(level, train)
    bench.pass_group(9, values(**national or {}), at=-8)
    return bench


def on_line(*more, speeds=((0, 180),), eoa=20000, authority=None, **options):
    """The train in FS in level 1, standing at 3 m on level track. The options are those of `started`."""
    bench = started(**options)
    track = packets.static_speed(*speeds, (30000, END)), packets.gradient((0, 0), (30000, END))
    bench.pass_group(1, packets.balise_authority(eoa, **authority or {}), *track, *more, at=0)
    bench.stop()
    assert bench.mode == Mode.FS, bench.events
    return bench


def on_radio_line(*more):
    """The train in FS in level 2, at 180 km/h up to an EOA at 5000 m."""
    bench = started(Level.L2)
    bench.pass_group(1, at=0)
    bench.send(3, packets.radio_authority(5000), *packets.plain_track(180), *more)
    assert bench.mode == Mode.FS, bench.events
    return bench


def towards_decrease(*more, **options):
    """180 km/h, falling to 90 km/h at 5000 m, where the EBD has 97.5 km/h: u² / 2 is 366.75 m."""
    return on_line(*more, speeds=((0, 180), (5000, 90)), **options)


def towards_stop(*more, release=9, beyond=0, **options):
    """180 km/h up to an EOA at 5000 m, with the SvL `beyond` it and a release speed of 45 km/h."""
    return on_line(*more, eoa=5000, authority=danger_point(beyond, release), **options)


def place(bench, position, speed_kmh):
    """One cycle, which ends at a place and a speed. Returns the result of the monitoring."""
    bench.speed = kmh(speed_kmh)
    return bench.step(move=position - bench.position).supervision


def commands(bench):
    """The commands to the train, as the tables name them."""
    train = bench.out.train
    applied = {"TCO": train.traction_cut_off, "SB": train.service_brake, "EB": train.emergency_brake}
    return " ".join(name for name, on in applied.items() if on)
