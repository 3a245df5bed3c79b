"""Which end of the train counts against which limit."""

from etcs_spec.notation import rule
from etcs_spec.units import Metres


@rule("3.13.10.2.6")
def front_past(min_front: Metres, limit: Metres) -> bool:
    """Whether the front end is surely beyond a limit."""
    return min_front > limit


@rule("3.13.10.2.7")
def antenna_past(min_front: Metres, antenna_offset: Metres, limit: Metres) -> bool:
    """Whether the antenna is surely beyond a limit, so that a balise there would have been read."""
    return min_front - antenna_offset > limit


@rule("3.6.4.6", "4.6.3")
def past_sr_distance(front: Metres, end: Metres) -> bool:
    """The distance in Staff Responsible is judged by the estimated front end."""
    return front > end


@rule("4.4.9.1.3", "4.4.12.1.6", "4.4.19.1.6")
def before_description(front: Metres, start: Metres) -> bool:
    """Speed and gradient must be known from the estimated front end on, not under the whole train."""
    return front < start
