"""A radio infill unit: it repeats to each train the signal that the train asks about."""

from etcs_model.interfaces.euroradio import FromEuroRadio, ToEuroRadio
from etcs_model.trackside import packets
from etcs_model.trackside.engineering import Engineering
from etcs_model.trackside.lineside import Lineside
from etcs_model.trackside.station import Link, Station, position_report
from etcs_spec.language.message_numbers import FromTrack, FromTrain
from etcs_spec.language.record import Record
from etcs_spec.notation import implements
from etcs_spec.trackside.sessions import INFILL_CYCLE, Session
from etcs_spec.units import Seconds
from etcs_spec.vocabulary import etcs_id


class Riu:
    """Sends each train that it serves an infill message every `INFILL_CYCLE`."""

    def __init__(self, nid_riu: int, plan: Engineering, lineside: Lineside) -> None:
        nid_c, posts = plan.layout.line.nid_c, plan.layout.posts
        self._station = Station(etcs_id(nid_c, nid_riu), plan.version)
        self._lineside = lineside
        self._signals = {
            (nid_c, g.nid_bg): n for n, g in plan.at_signal.items() if posts[n].given.riu == nid_riu
        }
        self._serving: dict[int, tuple[int, Seconds]] = {}
        """By engine: the signal, and when its next message is due."""

    @implements("3.9.3.7")
    def step(self, time_ms: int, heard: tuple[FromEuroRadio, ...]) -> tuple[ToEuroRadio, ...]:
        """What the unit sends, given what has reached it."""
        station = self._station
        station.now = time_ms / 1000
        for link, message in station.hear(heard):
            if report := position_report(message):
                link.lrbg = report["NID_LRBG"]
            if message.header["NID_MESSAGE"] == FromTrain.INFILL_REQUEST:
                self._asked(link, message.header)
        self._send_due()
        station.remind()
        return station.taken()

    @implements("3.9.3.12", "3.9.3.13", "SUBSET-046:5.4.1.1", "SUBSET-046:5.4.1.8")
    def _asked(self, link: Link, request: Record) -> None:
        signal = self._signals.get((request["NID_C"], request["NID_BG"]))
        entering = not request["Q_INFILL"]
        if entering or self._serving.get(link.engine, (None,))[0] == signal:
            self._serving.pop(link.engine, None)
        if entering and signal is not None:
            self._serving[link.engine] = signal, self._station.now

    @implements(*(f"SUBSET-046:5.4.1.{number}" for number in (3, 4, 6, 7, 9)))
    def _send_due(self) -> None:
        station = self._station
        for engine, (signal, due) in tuple(self._serving.items()):
            link = station.links[engine]
            if link.connection is None or link.state is not Session.OPEN:
                del self._serving[engine]
            elif station.now >= due and signal not in self._lineside.straddled:
                self._serving[engine] = signal, station.now + INFILL_CYCLE
                infill = self._lineside.infill(signal)
                message = (
                    (FromTrack.INFILL_AUTHORITY, infill)
                    if infill
                    else (FromTrack.GENERAL, (packets.packet(254),))
                )
                station.send(link, station.compose(link, message[0], *message[1]))
