"""The keys of a random line that can be built, and on which every train can be driven."""

from itertools import accumulate, pairwise
from random import Random
from typing import Any, TypeAlias, get_args

from etcs_model.trackside.description import ConditionName

Keys: TypeAlias = dict[str, Any]

_FIRST_SIGNAL_M = 200
_BLOCKS_M = (400, 800, 1200, 2000)
_PASSING_BLOCK_M = 800
"""A block of this length has room for a loop."""
_NTC = 20
_CONDITIONS = get_args(ConditionName)[:1] + get_args(ConditionName)[3:-1]
"""Those that every system version has."""


def sometimes(chance: Random, one_in: int) -> bool:
    """True once in so many draws. The least draw gives false, so a failure shrinks towards less."""
    return chance.randint(1, one_in) == one_in


def random_line(chance: Random, level: int, blocks: int) -> Keys:
    """It starts in a level. A longer one has more of everything, and leaves ETCS now and then."""
    *posts, length = accumulate((chance.choice(_BLOCKS_M) for _ in range(blocks)), initial=_FIRST_SIGNAL_M)

    def places(per_block: float) -> list[int]:
        count = chance.randint(0, max(1, round(per_block * blocks)))
        return sorted({chance.randint(300, length - 250) for _ in range(count)})

    def speed(lowest: int) -> int:
        return 5 * chance.randint(lowest // 5, 200 // 5)

    areas = _areas(chance, posts)
    line: Keys = {
        "length_m": length,
        "level": level,
        "areas": areas,
        "system_version": chance.choice(("2.0", "1.1", "1.0")),
        "national_values": _national_values(chance),
        "speed_kmh": speed(80),
        "speeds": [{"from_m": at, "speed_kmh": speed(50)} for at in places(0.7)],
        "gradients": [{"from_m": at, "permille": chance.randint(-12, 12)} for at in places(1)],
        "authority_m": chance.choice((6000, 2000, 500)),
        "balise_spacing_m": chance.choice((1000, 300)),
        "linking_reaction": chance.choice(("service_brake", "trip", "no_reaction")),
        "tsrs": [{"from_m": at, "to_m": at + 200, "speed_kmh": speed(45)} for at in places(0.2)],
        "texts": [
            {"from_m": at, "to_m": at + 200, "text": f"At {at} m", "acknowledge": sometimes(chance, 2)}
            for at in places(0.1)
        ],
        "conditions": [
            {"from_m": at, "to_m": at + 200, "kind": chance.choice(_CONDITIONS)} for at in places(0.2)
        ],
        "signals": [{"at_m": posts[0]}],
        "tracks": [],
    }
    borders = {area["from_m"]: area["level"] for area in areas}
    for before, at in pairwise(posts):
        level = borders.get(before, level)
        signal: Keys = {"at_m": at}
        if at - before >= _PASSING_BLOCK_M and sometimes(chance, 5):
            loop = {"name": f"loop{at}", "from_m": before + 150, "to_m": at - 150, "speed_kmh": 60}
            line["tracks"].append(loop)
        elif level == 1:
            infill: tuple[Keys, ...] = (
                {},
                {"infill_at_m": [at - 250]},
                {"loop_from_m": at - 300},
                {"riu": 1},
            )
            signal |= chance.choice(infill)
        line["signals"].append(signal)
    return line


def _areas(chance: Random, posts: list[int]) -> list[Keys]:
    areas: list[Keys] = []
    for at in posts[1:]:
        if (not areas or at - areas[-1]["from_m"] >= 2000) and sometimes(chance, 4):
            level = chance.choice((1, 2, 3, 1, 2, 3, 0, "NTC"))
            area = {"from_m": at, "level": level, "rbc": chance.randint(1, 3)}
            areas.append(area | {"nid_ntc": _NTC} if level == "NTC" else area)
    return areas


def _national_values(chance: Random) -> Keys:
    if not sometimes(chance, 2):
        return {}
    return {
        "T_NVCONTACT": chance.choice((60, 35)),
        "M_NVCONTACT": chance.choice(("service_brake", "trip", "no_reaction")),
        "V_NVSTFF": chance.choice((40, 60)),
        "Q_NVEMRRLS": sometimes(chance, 2),
    }


def is_supervised(line: Keys) -> bool:
    """Whether the whole line has ETCS."""
    return all(area["level"] in (1, 2, 3) for area in line["areas"])


def levels_at_signals(line: Keys) -> Keys:
    """The level beyond each signal, by the name that it is given."""
    levels: Keys = {}
    level = line["level"]
    borders = {area["from_m"]: area["level"] for area in line["areas"]}
    for number, signal in enumerate(line["signals"], start=1):
        levels[f"S{number}"] = level = borders.get(signal["at_m"], level)
    return levels
