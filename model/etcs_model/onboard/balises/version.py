"""Keeps the operated system version."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.driver.dialogue import Notice
from etcs_spec.language.record import Record
from etcs_spec.language.values import system_version
from etcs_spec.modes.events import ModeEvent
from etcs_spec.modes.reversing import heeds_high_version
from etcs_spec.notation import implements
from etcs_spec.position.versions import (
    after_infill_unit,
    after_order,
    after_transmission,
    prevailing,
    supported,
    trips,
)
from etcs_spec.vocabulary import Level, Medium, SystemVersion


class OperatedVersion:
    """The owner of `Store.system_version`."""

    takes = (Info.VERSION_ORDER, Info.SYSTEM_VERSION)

    def __init__(self, store: Store, status: Status, mail: Mail, recorder: Recorder) -> None:
        self._store, self._mail, self._recorder = store, mail, recorder
        self._status = status

    @implements("3.17.3.5")
    def admits(self, header: Record) -> bool:
        """Check the version of a balise. One whose header ends before it is left to the other checks."""
        raw = header.get("M_VERSION")
        if raw is None or supported(version := system_version(raw)):
            return True
        self._recorder.note(EventKind.BALISE_GROUP, "3.17.3.5", f"balise of system version {version} ignored")
        if trips(version, self._level()) and heeds_high_version(self._status.mode):
            self._mail.modes.append(ModeEvent.UNSUPPORTED_VERSION)
            self._mail.driver.append(Notice.TRACKSIDE_NOT_COMPATIBLE)
        return False

    def heard(self, header: Record) -> SystemVersion:
        """Follow the version of a telegram or loop message that is taken into account, and return it."""
        store, sent = self._store, system_version(header["M_VERSION"])
        national = store.national_values.value.countries
        self._operate(after_transmission(store.system_version.value, sent, header["NID_C"], national))
        return sent

    def receive(self, information: Information) -> None:
        """Carry out a system version order, or follow the version of a radio infill unit."""
        operated, sent = self._store.system_version.value, system_version(information.packet["M_VERSION"])
        if information.kind == Info.VERSION_ORDER:
            self._operate(after_order(operated, sent))
        elif information.medium == Medium.RIU:
            self._operate(after_infill_unit(operated, sent))

    def follow_rbc(self) -> None:
        """Take up the RBC's version where it prevails."""
        self._operate(self._store.system_version.value)

    @implements("3.17.2.2", "3.17.2.9", "3.17.2.9.1")
    def _operate(self, own: SystemVersion) -> None:
        """One slot holds the version. It outlasts No Power, and starts as the highest."""
        store = self._store
        version = prevailing(own, store.rbc_version.value, self._level())
        if version != store.system_version.value:
            store.system_version.set(version)
            self._recorder.note(EventKind.ACCEPTED, "3.17.2.2", f"operated system version {version}")

    def _level(self) -> Level | None:
        choice = self._store.level.value
        return None if choice is None else choice.level
