"""The bench, under the name by which the tests know it."""

from etcs_model.bench.bench import CONFIG, CONNECTION, TRAIN, UNKNOWN_LRBG, Bench, full_supervision, telegram
from etcs_model.interfaces import driver as actions

__all__ = [
    "CONFIG",
    "CONNECTION",
    "TRAIN",
    "UNKNOWN_LRBG",
    "Bench",
    "actions",
    "full_supervision",
    "telegram",
]
