"""The date and the time of day."""

from etcs_spec.calendar import moment
from etcs_spec.notation import rule


@rule("3.18.5.1")
def date_and_time(utc_s: int, offset_min: int = 0) -> str | None:
    """Seconds since 1970 as `2012-03-07T14:05:09`, in UTC or a local time. None outside 1970 to 9999."""
    at = moment(1000 * (utc_s + 60 * offset_min))
    return None if at is None else at.isoformat()
