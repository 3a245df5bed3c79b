"""The date and the time of day."""

from datetime import datetime, timedelta
from typing import Final

from etcs_spec.notation import rule

_EPOCH: Final = datetime(1970, 1, 1)
_LATEST: Final = (datetime.max - _EPOCH) // timedelta(seconds=1)


@rule("3.18.5.1")
def date_and_time(utc_s: int, offset_min: int = 0) -> str | None:
    """Seconds since 1970 as `2012-03-07T14:05:09`, in UTC or a local time. None outside 1970 to 9999."""
    seconds = utc_s + 60 * offset_min
    return (_EPOCH + timedelta(seconds=seconds)).isoformat() if 0 <= seconds <= _LATEST else None
