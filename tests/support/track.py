"""Packets of the track description and of the MA, and views of what the EVC makes of them.

Without linking, the safe front ends of a bench lie 12 m either side of the estimated one (A.3.2).
"""

from etcs_model.interfaces.driver import EnterTrainData
from etcs_spec.modes.stored_data import Data
from support.packets import scaled

DOUBT = 12
NEVER = 1023
ON_SIGHT, SHUNTING, LIMITED_SUPERVISION = range(3)


def train(**data):
    """The bench's train, 200 m long and for 200 km/h, with other categories."""
    return EnterTrainData(**{"length_m": 200, "max_speed_kmh": 200, "brake_percentage": 135, **data})


def listed(nid_packet, first, *more, **variables):
    """A packet of one element and N_ITER more."""
    return scaled(nid_packet, **{**first, f"{next(iter(first))}_k": more, **variables})


def lifted(nid_packet, location, **variables):
    """Packet 51, 68 or 70 that orders the initial state from a location."""
    return scaled(nid_packet, Q_TRACKINIT=1, D_TRACKINIT=location, **variables)


def axle_load(distance, length, speeds, train_length_delay=False):
    """An element of packet 51, from {category: km/h}."""
    turns = [{"M_AXLELOADCAT": category, "V_AXLELOAD": kmh // 5} for category, kmh in speeds.items()]
    return {
        "D_AXLELOAD": distance,
        "L_AXLELOAD": length,
        "Q_FRONT": 1 - train_length_delay,
        "M_AXLELOADCAT_k": turns,
    }


def axle_loads(*elements, **variables):
    """Packet 51."""
    return listed(51, *elements, Q_TRACKINIT=0, **variables)


def conditions(*areas, **variables):
    """Packet 68 from (distance, length, M_TRACKCOND)."""
    names = ("D_TRACKCOND", "L_TRACKCOND", "M_TRACKCOND")
    return listed(68, *(dict(zip(names, area, strict=True)) for area in areas), Q_TRACKINIT=0, **variables)


def adhesion(start, length, slippery=True, **variables):
    """Packet 71."""
    return scaled(71, D_ADHESION=start, L_ADHESION=length, M_ADHESION=1 - slippery, **variables)


def mode_area(distance, length, mode=ON_SIGHT, kmh=None, window=0, svl=False):
    """An element of packet 80."""
    return {
        "D_MAMODE": distance,
        "M_MAMODE": mode,
        "V_MAMODE": 127 if kmh is None else kmh // 5,
        "L_MAMODE": length,
        "L_ACKMAMODE": window,
        "Q_MAMODE": int(svl),
    }


def mode_profile(*areas, **variables):
    """Packet 80."""
    return listed(80, *areas, **variables)


def crossing(start, length=20, kmh=20, stop_within=None, protected=False, **variables):
    """Packet 88."""
    stop = {"Q_STOPLX": 0} if stop_within is None else {"Q_STOPLX": 1, "L_STOPLX": stop_within}
    status = {"Q_LXSTATUS": 0} if protected else {"Q_LXSTATUS": 1, "V_LX": kmh // 5, **stop}
    return scaled(88, **{"NID_LX": 1, "D_LX": start, "L_LX": length, **status, **variables})


def section_timer(seconds, stop):
    """The variables of a section's timer."""
    return {"Q_SECTIONTIMER": 1, "T_SECTIONTIMER": seconds, "D_SECTIONTIMERSTOPLOC": stop}


def section(length, **timer):
    """A section before the end section."""
    return {"L_SECTION": length, "Q_SECTIONTIMER": 0, **timer}


def end_timer(seconds, before_end):
    """The variables of the end section timer."""
    return {"Q_ENDTIMER": 1, "T_ENDTIMER": seconds, "D_ENDTIMERSTARTLOC": before_end}


def danger_point(distance, release_kmh=0):
    """The variables of a danger point."""
    return {"Q_DANGERPOINT": 1, "D_DP": distance, "V_RELEASEDP": release_kmh // 5}


def overlap(distance, release_kmh=0, seconds=NEVER, before_end=0):
    """The variables of an overlap."""
    timer = {"D_STARTOL": before_end, "T_OL": seconds}
    return {"Q_OVERLAP": 1, **timer, "D_OL": distance, "V_RELEASEOL": release_kmh // 5}


def ends(bench):
    """The EOA and SvL of the MA."""
    state = bench.out.supervision
    return round(state.eoa_m, 3), state.svl_m and round(state.svl_m, 3)


def ceiling(bench):
    """The MRSP at the train, in km/h."""
    return round(bench.out.supervision.mrsp_kmh, 3)


def mrsp_ahead(bench):
    """The (location, km/h) of each change of the MRSP that the driver is shown."""
    steps = bench.out.dmi.planning.mrsp_kmh[1:]
    return [(round(start, 3), round(kmh, 3)) for start, kmh in steps if kmh is not None]


def stored(bench, name):
    """Stored data that no output shows whole."""
    return bench.evc._store.slots[name].value


def stretches(bench, name):
    """The (start, end) of each element of a stored profile."""
    return [(each.start, each.end) for each in stored(bench, name).segments]


def described_to(bench):
    """Where the stored speed and gradient profiles end."""
    return {stretches(bench, name)[-1][1] for name in (Data.STATIC_SPEED, Data.GRADIENT)}


def stop_ahead(bench):
    """The nearest place at which the EVC would have the train stop: its EOA, and its SvL."""
    stops = bench.evc._track._restrictions.temporary_stops()
    return min(stops, key=lambda stop: stop[0], default=None)


def release_speed(bench):
    """The release speed that a train is shown as it creeps up to its EOA."""
    bench.run_to(bench.out.supervision.eoa_m - 2 * DOUBT, kmh=5)
    shown = bench.out.supervision.release_kmh
    return shown and round(shown, 3)
