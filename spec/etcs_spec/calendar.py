"""Arithmetic on dates. It reads no clock: the time is an input."""

from datetime import datetime, timedelta
from typing import Final

_EPOCH: Final = datetime(1970, 1, 1)
_LATEST_MS: Final = (datetime.max - _EPOCH) // timedelta(milliseconds=1)


def moment(since_1970_ms: int) -> datetime | None:
    """The date and time, without leap seconds. None outside the years 1970 to 9999."""
    return _EPOCH + timedelta(milliseconds=since_1970_ms) if 0 <= since_1970_ms <= _LATEST_MS else None
