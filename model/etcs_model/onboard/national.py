"""The manager of the national systems on board."""

from etcs_model.interfaces.national import NationalData, NationalOrders, NationalReport, OutsideData
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.data.restrictions import Restrictions
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance import filters
from etcs_spec.acceptance.filters import Circumstances, Decision, Verdict
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.modes import national
from etcs_spec.notation import implements
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.track.profile import Profile
from etcs_spec.units import Metres, Speed, kmh


def _speed_of(report: NationalReport, kind: Info) -> float | None:
    if not report.available:
        return None
    return report.max_speed_kmh if kind == Info.STM_MAX_SPEED else report.system_speed_kmh


def _profile(report: NationalReport, kind: Info, speed_kmh: float, border: Metres) -> Profile[Speed]:
    speed = kmh(max(0.0, speed_kmh))
    if kind == Info.STM_MAX_SPEED:
        return national.max_speed_profile(border, speed)
    return national.system_speed_profile(border, max(0.0, report.system_distance_m), speed)


class NationalSystems:
    """The owner of the two speeds that a national system gives, and of what `Status` says of it."""

    takes = (Info.OUTSIDE_DATA,)

    def __init__(
        self,
        store: Store,
        motion: Motion,
        status: Status,
        restrictions: Restrictions,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._motion, self._status = store, motion, status
        self._mail, self._recorder = mail, recorder
        self._slots = {
            Info.STM_MAX_SPEED: restrictions.stm_max_speed,
            Info.STM_SYSTEM_SPEED: restrictions.stm_system_speed,
        }
        self._givers: dict[Info, int] = {}
        """Whose speed each slot holds."""
        self._decisions: dict[tuple[int, Info], Decision] = {}
        self._brakes: tuple[BrakeCause, ...] = ()
        self._seen = Seen()
        self._orders = NationalOrders()
        self.data: tuple[NationalData, ...] = ()
        self.outside_data: tuple[OutsideData, ...] = ()
        """What has come in this cycle for the national systems, and for other applications."""

    @implements("3.15.6.5")
    def receive(self, information: Information) -> None:
        """Hand on what is meant for a national system or another application."""
        nid_ntc, bits = national.forwarded_data(information.packet)
        if nid_ntc is None:
            self.outside_data += (OutsideData(information.packet["NID_XUSER"], bits),)
        else:
            self.data += (NationalData(nid_ntc, bits),)

    def listen(self) -> None:
        """Begin a cycle, and learn whether the system that has been active up to now trips the train."""
        self.data = self.outside_data = ()
        active = self._orders.active
        self._status.national_trip = active is not None and self._report(active).tripped

    def step(self) -> NationalOrders:
        """Follow the level and the mode, and do what the systems may ask."""
        store, mode, motion = self._store, self._status.mode, self._motion
        if self._seen.changed((store.revision, mode, motion.national, motion.signals.isolated_systems)):
            level = store.level.value
            self._orders = NationalOrders(
                national.active_system(mode, level), national.announced_system(store.level_order.value, level)
            )
            self._command()
            self._drop_speeds()
            self._take_speeds()
            self._seen.note((store.revision, mode, motion.national, motion.signals.isolated_systems))
        return self._orders

    def _heard(self) -> list[NationalReport]:
        isolated = self._motion.signals.isolated_systems
        return [each for each in self._motion.national.systems if national.is_heard(each.nid_ntc, isolated)]

    def _report(self, nid_ntc: int) -> NationalReport:
        return next((each for each in self._heard() if each.nid_ntc == nid_ntc), NationalReport(nid_ntc))

    @implements("4.4.17.1.1")
    def _command(self) -> None:
        wanted: tuple[BrakeCause, ...] = ()
        self._status.national_commands = False, ()
        if self._orders.active is not None:
            report = self._report(self._orders.active)
            wanted = national.requested_brakes(report.available, report.service_brake, report.emergency_brake)
            orders = national.passed_on(report.available, report.orders)
            self._status.national_commands = report.traction_cut_off, orders
        self._mail.brakes += [(cause, cause in wanted) for cause in sorted({*wanted} ^ {*self._brakes})]
        self._brakes = wanted

    def _drop_speeds(self) -> None:
        level = self._store.level.value
        concerned = (self._orders.announced, level.nid_ntc if level else None)
        for kind, giver in tuple(self._givers.items()):
            if giver not in concerned or _speed_of(self._report(giver), kind) is None:
                self._slots[kind].delete()
                del self._givers[kind]

    @implements("4.8.3.2")
    def _take_speeds(self) -> None:
        before, self._decisions = self._decisions, {}
        order = self._store.level_order.value
        for report in self._heard():
            for kind, slot in self._slots.items():
                if (speed := _speed_of(report, kind)) is None:
                    continue
                decision = self._decisions[report.nid_ntc, kind] = self._decide(report.nid_ntc, kind)
                if decision != before.get((report.nid_ntc, kind)):
                    detail = f"{kind} of national system {report.nid_ntc}"
                    self._recorder.note(
                        EventKind(decision.verdict.value),
                        decision.clause,
                        detail,
                        {"mode": self._status.mode, "exception": decision.note or None},
                    )
                if decision.verdict == Verdict.ACCEPTED and order is not None:
                    slot.set(_profile(report, kind, speed, order.border))
                    self._givers[kind] = report.nid_ntc

    def _decide(self, nid_ntc: int, kind: Info) -> Decision:
        level = self._store.level.value
        circumstances = Circumstances(
            ordered_this_system=self._orders.announced == nid_ntc,
            cab_active=self._motion.desk_open,
            after_trip_exit=self._status.trip_exit_recognised_at is not None,
        )
        return filters.decide_national(
            kind,
            level.level if level else None,
            level is not None and level.nid_ntc == nid_ntc,
            self._status.mode,
            circumstances,
        )
