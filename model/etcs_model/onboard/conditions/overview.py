"""The overview of the route, for a driver who has asked for it."""

from etcs_model.interfaces.conditions import Overview, PlannedCondition
from etcs_model.onboard.conditions.passages import Passages
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.store import Store
from etcs_spec.driver import overview as rules
from etcs_spec.notation import implements
from etcs_spec.track.conditions import Condition
from etcs_spec.track.passing import is_automatic
from etcs_spec.units import UNLIMITED, Metres, in_kmh


def _conditions(passages: Passages, end: Metres, automatic: tuple[Condition, ...]) -> list[PlannedCondition]:
    ends = passages.ends()
    planned = (
        PlannedCondition(distance, each.area.value, stage, is_automatic(each.condition, automatic))
        for each in passages.open
        for distance, stage in rules.condition_marks(each.area, each.phase, end, ends)
    )
    return sorted(planned, key=lambda each: each.distance_m)


@implements("3.15.10.1", "3.15.10.4", "EVC-SIMULATOR:5.3.5", "OPENETCS-ARCHITECTURE:4.2.11.5")
def overview(
    store: Store, limitation: Limitation, passages: Passages, automatic: tuple[Condition, ...]
) -> Overview | None:
    """All that lies within the authority and up to the first stop."""
    ends, authority = passages.ends(), store.authority.value
    targets = limitation.look_to(UNLIMITED)
    stop = rules.first_stop(each.target for each in targets)
    end = rules.overview_end(authority, stop)
    if end == UNLIMITED:
        return None
    speeds = [(at, in_kmh(speed)) for at, speed in rules.speed_changes(limitation.mrsp, end, ends)]
    if stop is None and authority is not None:
        speeds.append((end - ends.max_front, in_kmh(authority.target_speed)))
    return Overview(
        length_m=max(end - ends.front, 0.0),
        ceiling_kmh=None if limitation.ceiling is None else in_kmh(limitation.ceiling.permitted),
        speeds=tuple(speeds),
        gradients=tuple(rules.gradients_ahead(store.gradient.value, end, ends.front)),
        conditions=tuple(_conditions(passages, end, automatic)),
        indication_m=rules.indication_ahead(targets, ends),
        stop_m=None if stop is None else max(rules.distance_to(stop, stop.location, ends), 0.0),
    )
