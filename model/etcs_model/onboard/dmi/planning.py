"""The track ahead, as the display gives it."""

from etcs_model.interfaces.display import Planning
from etcs_spec.authority.authority import Authority
from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.track.profile import Profile
from etcs_spec.units import UNLIMITED, Metres, PerMille, in_kmh

Step = tuple[float, float | None]


def _ahead(steps: list[Step], front: Metres) -> tuple[Step, ...]:
    """The steps from the front end on, so that none starts or ends at infinity."""
    here = [(front, value) for start, value in steps if start <= front][-1:]
    return (*here, *(step for step in steps if front < step[0] < UNLIMITED))


def planning(
    mrsp: tuple[SpeedStep, ...], gradient: Profile[PerMille], authority: Authority | None, front: Metres
) -> Planning:
    """The MRSP and the gradient, from where the train is when they change to the end of the authority."""
    end = UNLIMITED if authority is None else authority.eoa
    speeds: list[Step] = [(s.start, None if s.speed == UNLIMITED else in_kmh(s.speed)) for s in mrsp]
    speeds = [*(step for step in speeds if step[0] < end), (end, None)]
    slopes: dict[float, float | None] = {}
    for segment in gradient.up_to(end).segments:
        slopes[segment.start] = segment.value
        slopes[segment.end] = None
    return Planning(_ahead(speeds, front), _ahead(list(slopes.items()), front))
