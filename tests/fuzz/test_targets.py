"""Each fuzzing target still runs, on its first inputs and on those with a byte changed."""

import random

import pytest

from fuzz.targets import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_a_target_finds_no_fault_near_its_seeds(name):
    target, chance = TARGETS[name], random.Random(1)
    seeds = target.seeds(3)
    assert seeds
    for seed in seeds[:12]:
        place = chance.randrange(len(seed))
        target.check(seed)
        target.check(seed[:place] + chance.randbytes(1) + seed[place + 1 :])
