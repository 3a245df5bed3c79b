"""Puts the result of speed and distance monitoring into the record that the DMI and the outputs take."""

from etcs_model.interfaces.outputs import SupervisionState
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.limitation.survey import Survey
from etcs_model.onboard.shortcuts import Memo
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.authority.authority import Authority
from etcs_spec.notation import implements
from etcs_spec.supervision.ceiling import Ceiling
from etcs_spec.supervision.displayed import (
    distance_to_stop,
    distance_to_target,
    floi_shown,
    floi_speed,
    held_down,
    in_pre_indication_area,
    permitted_speed,
    sbi_speed,
)
from etcs_spec.supervision.feedback import AT_REST
from etcs_spec.supervision.limits import target_speed_location
from etcs_spec.supervision.plan import Plan, Supervised, timing_for
from etcs_spec.supervision.standing import CeilingStanding
from etcs_spec.supervision.states import Monitoring, SupervisionStatus
from etcs_spec.supervision.targets import ENDS_OF_AUTHORITY, release_speed_for
from etcs_spec.units import Metres, Speed, in_kmh


def _shown(speed: Speed) -> float:
    """In km/h, without the dust of the conversion: a limit of 60 km/h comes out as 60."""
    return round(in_kmh(speed) * 1e9) / 1e9


def _at_ceiling(status: SupervisionStatus, ceiling: Ceiling, authority: Authority | None) -> SupervisionState:
    return SupervisionState(
        monitoring=Monitoring.CSM,
        status=status,
        mrsp_kmh=_shown(ceiling.permitted),
        permitted_kmh=_shown(permitted_speed(Monitoring.CSM, ceiling.permitted, 0.0, 0.0)),
        floi_kmh=_shown(ceiling.sbi) if floi_shown(Monitoring.CSM, status) else None,
        eoa_m=None if authority is None else authority.eoa,
        svl_m=None if authority is None else authority.svl,
    )


class Readout:
    """What is shown to the driver. It remembers as much as the service brake feedback needs."""

    def __init__(self, store: Store, motion: Motion, position: Position, limitation: Limitation) -> None:
        self._authority = store.authority
        self._motion = motion
        self._position = position
        self._limitation = limitation
        self._memo = Memo()
        self._permitted: Speed | None = None
        self._distance: Metres | None = None

    @implements("3.13.10.3.1", "3.13.10.3.2")
    def at_ceiling(self, status: SupervisionStatus, ceiling: Ceiling) -> SupervisionState:
        """The state in ceiling speed monitoring: the same object until it changes."""
        return self._memo(_at_ceiling, status, ceiling, self._authority.value)

    @implements(
        "3.13.10.4.2.1",
        "3.13.10.4.3",
        "3.13.10.4.4",
        "3.13.10.4.6",
        "3.13.10.4.7",
        "3.13.10.4.7.1",
        "3.13.10.4.8",
        "3.13.10.5.1",
        "3.13.10.5.2",
        "3.13.10.5.3",
    )
    def at_target(
        self,
        monitoring: Monitoring,
        status: SupervisionStatus,
        plan: Plan,
        ceiling: Ceiling,
        at_ceiling: CeilingStanding,
        seen: Survey,
        v_release: Speed,
        new_target: bool,
    ) -> SupervisionState:
        """The state in target or release speed monitoring."""
        limitation, position, authority = self._limitation, self._position, self._authority.value
        displayed, stop, v_p = seen.displayed, limitation.stop, seen.permitted
        target = displayed.target
        holding = limitation.feedback.application != AT_REST and not new_target
        if target.kind in ENDS_OF_AUTHORITY and stop is not None and stop.svl is not None:
            distance = distance_to_stop(stop.eoa, stop.svl, position.front, position.max_front)
        else:
            v_release = 0.0
            distance = distance_to_target(self._target_speed_location(plan, displayed), position.max_front)
            distance = held_down(distance, self._distance if holding else None)
        if holding:
            v_p = held_down(v_p, self._permitted)
        permitted = permitted_speed(monitoring, ceiling.permitted, v_p, target.speed)
        self._permitted, self._distance = permitted, distance
        floi = None
        if floi_shown(monitoring, status):
            timing = timing_for(limitation.timings(plan), target)
            v_sbi = sbi_speed(displayed.curves, timing, seen.front, self._motion.speed, seen.limits)
            floi = _shown(floi_speed(v_sbi, displayed.ceiling, release_speed_for(target, v_release), ceiling))
        return SupervisionState(
            monitoring=monitoring,
            status=status,
            mrsp_kmh=_shown(ceiling.permitted),
            permitted_kmh=_shown(permitted),
            floi_kmh=floi,
            target_kmh=_shown(target.speed),
            target_distance_m=distance,
            release_kmh=_shown(v_release) if v_release > 0 else None,
            pre_indication=in_pre_indication_area(monitoring, status, at_ceiling, seen.standings),
            eoa_m=None if authority is None else authority.eoa,
            svl_m=None if authority is None else authority.svl,
        )

    def _target_speed_location(self, plan: Plan, displayed: Supervised) -> Metres:
        target, inhibited = displayed.target, plan.braking.values.q_nvinhsmicperm
        timing = timing_for(self._limitation.timings(plan), target)
        return self._memo(target_speed_location, target, displayed.curves.curve, timing, inhibited)
