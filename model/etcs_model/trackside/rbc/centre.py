"""An RBC: primitives in and out towards the trains, typed messages in and out towards everyone else."""

from etcs_model.interfaces.euroradio import FromEuroRadio, ToEuroRadio
from etcs_model.trackside import packets
from etcs_model.trackside.engineering import Engineering
from etcs_model.trackside.national import national_packets, raw_values
from etcs_model.trackside.rbc.books import Books
from etcs_model.trackside.rbc.granting import TRAIN_DATA, TRIP_EXIT, Granting
from etcs_model.trackside.rbc.handover import Handover
from etcs_model.trackside.rbc.trains import Stop, Train, fix_of, known_group, reported_level, reported_mode
from etcs_model.trackside.restrictions import Restrictions
from etcs_model.trackside.station import Link, position_report
from etcs_spec.language.message_numbers import FromTrack, FromTrain
from etcs_spec.language.record import Message, Record
from etcs_spec.language.values import raw_value
from etcs_spec.notation import implements
from etcs_spec.position.passages import UNKNOWN_LRBG
from etcs_spec.track.quantities import means
from etcs_spec.trackside.authority import holds_authority
from etcs_spec.trackside.exchange import (
    AuthorityPermission,
    BorderData,
    CharacteristicsRequest,
    EmergencyData,
    FromRbc,
    OccupationData,
    RouteInformation,
    ToRbc,
    TrainCharacteristics,
)
from etcs_spec.trackside.older import stop_rejected
from etcs_spec.trackside.sessions import longest_silence
from etcs_spec.units import Seconds
from etcs_spec.vocabulary import Mode

_REVIEW: Seconds = 1.0
_NEARING_EOA = raw_value("Q_MARQSTREASON", "nearing_eoa")
_REQUEST_PARAMETERS = packets.packet(57, Q_DIR=2, T_MAR=20, T_TIMEOUTRQST=packets.NO_TIMER, T_CYCRQST=15)


class Rbc:
    """It looks at each train once a second, and whenever the train is heard."""

    def __init__(self, nid_rbc: int, plan: Engineering, tsrs: Restrictions) -> None:
        line = plan.layout.line
        self.books = Books(nid_rbc, plan)
        self._station = self.books.station
        self._handover = Handover(self.books)
        self._granting = Granting(self.books, self._handover, tsrs)
        reports = packets.packet(
            58, Q_DIR=2, T_CYCLOC=line.report_interval_s, D_CYCLOC=packets.UNBOUNDED, M_LOC=1
        )
        self._parameters = (_REQUEST_PARAMETERS, reports, *national_packets(line))
        self._silence = longest_silence(raw_values(line)["T_NVCONTACT"])
        self._review_at: Seconds = 0.0

    def step(self, time_ms: int, heard: tuple[FromEuroRadio, ...]) -> tuple[ToEuroRadio, ...]:
        """What the RBC sends to the trains, given what has reached it from them."""
        station = self._station
        now = station.now = time_ms / 1000
        if heard:
            for link, message in station.hear(heard):
                self._hear(self.books.train(link.engine), link, message)
        if now >= self._review_at:
            self._review_at = now + min(_REVIEW, self._silence / 2)
            self._review()
        return station.taken()

    @implements("EURO-INTERLOCKING:5.2.4.1", "EURO-INTERLOCKING:5.2.4.2")
    def receive(self, message: ToRbc) -> None:
        """Take a message from the interlocking, a neighbour or traffic control."""
        books = self.books
        if isinstance(message, RouteInformation | OccupationData):
            books.register.note(message)
        elif isinstance(message, EmergencyData):
            self._granting.obstructed(message)
        elif isinstance(message, BorderData):
            self._granting.borders.append(message)
        elif isinstance(message, AuthorityPermission):
            books.train(message.engine).permitted = message.permitted
            books.publish(books.train(message.engine))
        elif isinstance(message, CharacteristicsRequest):
            self._characterise(books.trains.get(message.engine))
        else:
            self._handover.receive(message)

    def told(self) -> list[FromRbc]:
        """What it has for the interlocking, its neighbours and traffic control since this was last asked."""
        messages, self.books.outbox = self.books.outbox, []
        return messages

    def emergency_stop(self, engine: int, at: int | None) -> bool:
        """Stop a train. Like the next three, it says whether the order could be given."""
        return self._granting.stop(self.books.train(engine), Stop(at, automatic=False))

    def revoke_emergency_stops(self, engine: int) -> bool:
        """Revoke what `emergency_stop` has ordered."""
        if link := self.books.session(engine):
            self._granting.revoke_stops(self.books.train(engine), link)
        return link is not None

    def shorten(self, engine: int, eoa: int) -> bool:
        """Start a co-operative shortening."""
        link = self.books.session(engine)
        return link is not None and self._granting.shorten(self.books.train(engine), link, eoa)

    def send(self, engine: int, content: tuple[Record, ...] | str) -> bool:
        """Send packets in a general message, or the bits of a whole message."""
        if link := self.books.session(engine):
            bits = (
                content
                if isinstance(content, str)
                else self._station.compose(link, FromTrack.GENERAL, *content)
            )
            self._station.send(link, bits)
        return link is not None

    def deregister(self, engine: int) -> None:
        """Strike out a train that has been taken off the line."""
        self.books.forget(engine)
        if link := self._station.links.pop(engine, None):
            self._station.hang_up(link)

    @implements("3.16.3.4.7")
    def _review(self) -> None:
        station = self._station
        for train in self.books.trains.values():
            self._handover.offer(train)
            link = self.books.session(train.engine)
            if link and link.connection is not None:
                self._granting.review(train, link)
                if station.now - link.sent_at >= self._silence:
                    station.send(link, station.compose(link, FromTrack.GENERAL))
        station.remind()

    def _characterise(self, train: Train | None) -> None:
        if train and train.data:
            data = train.data
            answer = TrainCharacteristics(
                engine=train.engine,
                front=train.front if train.lrbg else None,
                length=data["L_TRAIN"],
                axle_load=data.values.get("M_AXLELOADCAT", data.values.get("M_AXLELOAD", 0)),
                category=data["NC_TRAIN"],
            )
            self.books.outbox.append(answer)

    def _hear(self, train: Train, link: Link, message: Message) -> None:
        header = message.header
        number = header["NID_MESSAGE"]
        if number == FromTrain.TERMINATION:
            self._handover.ended(train)
            return
        if number == FromTrain.INITIATION:
            train.lrbg = train.mode = train.shortening = None
            train.has_parameters = train.dismissed = train.requested = False
            train.resend = True
            return
        doubtful = number == FromTrain.START_OF_MISSION and not means(header, "Q_STATUS", "valid")
        if number == FromTrain.TRAIN_DATA:
            train.data = next((each for each in message.packets if each["NID_PACKET"] == 11), None)
            train.length = train.data["L_TRAIN"] if train.data else None
        if report := position_report(message):
            self._follow(train, link, report, doubtful)
        self._answer(train, link, header, doubtful)
        self._granting.review(train, link)

    @implements("3.6.2.2.2.2")
    def _follow(self, train: Train, link: Link, report: Record, doubtful: bool) -> None:
        """Take a position report. One that is not valid gives no LRBG."""
        books, mode, level = self.books, reported_mode(report), reported_level(report)
        link.lrbg = UNKNOWN_LRBG if doubtful else report["NID_LRBG"]
        if mode is not train.mode and not holds_authority(mode):
            self._granting.void(train, link, mode)
            train.has_parameters = False
            books.publish(train)
        if mode is Mode.PT and train.mode is not Mode.PT:
            self._station.insist(link, TRIP_EXIT, FromTrack.TRIP_EXIT_RECOGNISED)
        train.resend |= level is not train.level
        train.mode, train.level = mode, level
        fix = None if doubtful else fix_of(books.plan, report)
        train.lrbg = fix.lrbg if fix else None
        if fix is None:
            self._orient(link, report)
            return
        train.front = fix.front
        self._handover.reported(train, fix)
        if train.in_charge:
            books.move(train, fix)
            if not train.has_parameters and not train.dismissed:
                train.has_parameters = True
                self._station.insist(link, "parameters", FromTrack.GENERAL, *self._parameters)

    def _orient(self, link: Link, report: Record) -> None:
        """Tell a train that reports by two single balises which way the second of them lies."""
        plan, previous = self.books.plan, report.get("NID_PRVLRBG")
        last, before = known_group(plan, link.lrbg), None if previous is None else known_group(plan, previous)
        if last and before:
            self._station.insist(
                link, "orientation", FromTrack.COORDINATE_ASSIGNMENT, Q_ORIENTATION=before.at < last.at
            )

    @implements("3.18.3.4.1")
    def _answer(self, train: Train, link: Link, header: Record, doubtful: bool) -> None:
        station, number = self._station, header["NID_MESSAGE"]
        if doubtful:
            station.insist(link, "acceptance", FromTrack.TRAIN_ACCEPTED)
        elif number == FromTrain.TRAIN_DATA:
            station.insist(link, TRAIN_DATA, FromTrack.TRAIN_DATA_ACKNOWLEDGED, T_TRAIN_2=header["T_TRAIN"])
            train.resend = True
        elif number == FromTrain.MA_REQUEST:
            train.requested = True
            train.resend |= header.get("Q_MARQSTREASON") != _NEARING_EOA or train.mode is Mode.SR
        elif number == FromTrain.REQUEST_FOR_SHUNTING:
            granted = self.books.layout.line.shunting_allowed and train.permitted and not train.stops
            station.insist(
                link,
                "shunting",
                FromTrack.SHUNTING_AUTHORISED if granted else FromTrack.SHUNTING_REFUSED,
                T_TRAIN_2=header["T_TRAIN"],
            )
        elif number in (FromTrain.SHORTENING_GRANTED, FromTrain.SHORTENING_REJECTED):
            self._granting.shortening_answered(train, link, granted=number == FromTrain.SHORTENING_GRANTED)
        elif number == FromTrain.STOP_ACKNOWLEDGED:
            rejected = stop_rejected(self.books.plan.version)
            self._granting.stop_answered(train, link, header["NID_EM"], header["Q_EMERGENCYSTOP"] != rejected)
        elif number == FromTrain.END_OF_MISSION:
            self._handover.dismiss(train)
