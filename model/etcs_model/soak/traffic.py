"""The keys of a random scenario: trains, drivers and faults on a random line."""

from random import Random

from etcs_model.scenario.format import VERSION
from etcs_model.soak.lines import Keys, is_supervised, levels_at_signals, random_line, sometimes
from etcs_model.trackside.checks import require
from etcs_spec.radio.time_stamps import TICKS_PER_SECOND, TICKS_PER_TURN

CYCLE_MS = 250
"""The longest for which the monitors make all their claims."""
WRAP_S = TICKS_PER_TURN // TICKS_PER_SECOND
MAX_BLOCKS = 400
_RESTARTS = 3


def random_scenario(chance: Random, *, level: int = 2, faults: bool = True, blocks: int = 10) -> Keys:
    """Two or three trains on a line of so many blocks that starts in level 1, 2 or 3. `load` takes the keys.

    Without faults, it expects every train to arrive with no intervention. The faults keep the theorems'
    assumptions: the odometer's bounds hold, and the emergency brake works.
    """
    require(level in (1, 2, 3), "level", "must be 1, 2 or 3")
    require(1 <= blocks <= MAX_BLOCKS, "blocks", f"must be from 1 to {MAX_BLOCKS}")
    line = random_line(chance, level, blocks)
    length = line["length_m"]
    trains = [_train(chance, name, line) for name in "ABC"[: chance.randint(2, 3)]]
    events: list[Keys] = []
    expect: list[Keys] = []

    def somewhere(first: Keys, *following: Keys) -> None:
        train = {"train": chance.choice(trains)["name"]}
        events.append(train | {"at_m": chance.randint(0, length - 300)} | first)
        events.extend(train | {"then": True, "after_s": chance.randint(1, 60)} | each for each in following)

    for _ in range(chance.randint(0, 2)):
        somewhere({"do": "stop", "for_s": chance.randint(5, 60)})
    for _ in range(chance.randint(1, 3 + blocks // 2) if faults else 0):
        somewhere(*(_disruption(chance, line) if sometimes(chance, 3) else [_fault(chance)]))
    for train in ({"train": each["name"]} for each in trains):
        if faults:
            events += [train | event for event in _driving(chance, line)]
        else:
            expect.append(train | {"holds": "never", "brake": "any"})
            expect.append(train | {"holds": "at_end", "standing": True, "position_m": [length - 300, length]})
    settings = {"version": VERSION, "seed": chance.randint(0, 1000), "cycle_ms": CYCLE_MS}
    return settings | {"trains": trains, "events": events, "expect": expect, "line": line}


def _train(chance: Random, name: str, line: Keys) -> Keys:
    interfaces = ("service_brake_interface", "traction_cut_off_interface")
    return {
        "name": name,
        "length_m": chance.randint(50, 400),
        "brake_position": chance.choice(("passenger_P", "freight_P", "freight_G")),
        "brake_percentage": chance.randint(80, 200),
        "traction_mps2": chance.choice((1.0, 0.5)),
        "start_s": chance.randint(0, 60),
        "uptime_s": WRAP_S - chance.randint(0, line["length_m"] // 20) if sometimes(chance, 2) else 0,
        "via": [track["name"] for track in line["tracks"] if sometimes(chance, 2)],
        "integrity_device": not sometimes(chance, 3),
        "odometry_errors": sometimes(chance, 2),
        "config": {
            "mobile_terminals": chance.randint(1, 2),
            "brakes": {key: not sometimes(chance, 2) for key in interfaces},
        },
    }


def _driving(chance: Random, line: Keys) -> list[Keys]:
    """He starts again after a trip. He is reckless only in FS: elsewhere it is he who keeps trains apart."""
    events: list[Keys] = []
    if is_supervised(line) and sometimes(chance, 2):
        events.append({"when": {"mode": "FS"}, "do": "drive", "driver": "reckless"})
    for turn in range(_RESTARTS):
        events.append({"then": turn > 0, "when": {"mode": "TR"}, "do": "drive", "driver": "obedient"})
        events.append({"then": True, "when": {"mode": "PT"}, "do": "select", "choice": "start"})
    return events


def _fault(chance: Random) -> Keys:
    """Of one train, or of what reaches it."""
    match chance.choice(
        ("balise", "message", "balise", "message", "radio", "odometry", "brake", "integrity")
    ):
        case "balise":
            fault: Keys = {
                "do": chance.choice(("miss_balise", "corrupt_balise")),
                "count": chance.randint(1, 2),
            }
            return fault | {"balise": chance.randint(0, 1)} if sometimes(chance, 2) else fault
        case "message":
            timed = ("delay_message", "repeat_message")
            fault = {
                "do": chance.choice(("lose_message", "reorder_messages", "corrupt_message", *timed)),
                "direction": chance.choice(("to_train", "from_train")),
                "count": chance.randint(1, 6),
                "chance": chance.choice((1, 0.5)),
            }
            return fault | {"delay_s": chance.randint(1, 40)} if fault["do"] in timed else fault
        case "radio":
            return {"do": "radio_outage", "for_s": chance.randint(5, 90)}
        case "odometry":
            return {"do": "odometry_drift", "percent": chance.randint(-3, 3)}
        case "brake":
            return {"do": "fail_service_brake", "reported": sometimes(chance, 2)}
    return {"do": "lose_integrity", "parted_m": chance.choice((0, 30))}


def _disruption(chance: Random, line: Keys) -> list[Keys]:
    """What the trackside does to trains, and what ends it."""
    levels, place = levels_at_signals(line), chance.randint(300, line["length_m"] - 250)
    signal = {"signal": chance.choice(list(levels))}
    tsr = {"name": f"works{place}"}
    kinds: list[list[Keys]] = [
        [
            tsr | {"do": "impose_tsr", "from_m": place, "to_m": place + 200, "speed_kmh": 40},
            tsr | {"do": "revoke_tsr"},
        ],
        [signal | {"do": "cancel_route"}, signal | {"do": "set_automatic"}],
    ]
    if levels[signal["signal"]] == 1:
        states = chance.choice(("faulty", "not_activated")), "activated"
        kinds.append([signal | {"do": "set_leu", "state": state} for state in states])
    if {2, 3} & set(levels.values()):
        kinds += [
            [{"do": "emergency_stop"}, {"do": "revoke_emergency_stop"}],
            [{"do": "emergency_stop", "stop_at_m": place}, {"do": "revoke_emergency_stop"}],
            [{"do": "shorten_authority", "to_m": place}, {"do": "permit_authority"}],
        ]
    return chance.choice(kinds)
