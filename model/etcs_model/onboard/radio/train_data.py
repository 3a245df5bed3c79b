"""Tells the RBC of the train and its running number."""

from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Standing
from etcs_model.onboard.radio.transmitter import Transmitter
from etcs_model.onboard.radio.voice import Voice
from etcs_model.onboard.store import Store
from etcs_spec.acceptance.information import Information
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.language.record import Record
from etcs_spec.notation import implements
from etcs_spec.radio.messages import running_number_packet, train_data_packet
from etcs_spec.radio.train_data import may_send_train_data, number_travels_in_train_data
from etcs_spec.train.data import TrainData


class TrainDataSender:
    """Keeps what `Standing` says of the train data, for one RBC."""

    def __init__(
        self, store: Store, status: Status, standing: Standing, voice: Voice, transmitter: Transmitter
    ):
        self._store, self._status, self._standing = store, status, standing
        self._voice, self._transmitter = voice, transmitter
        self._train: TrainData | None = None
        self._number: str | None = None
        self._stamps: list[int | None] = []
        """Those of each sending of the current data."""
        self._data_due = self._number_due = False

    @property
    def due(self) -> bool:
        """Whether anything waits to be sent."""
        return self._data_due or self._number_due

    def reset(self) -> None:
        """Start afresh: the RBC of the next session knows nothing."""
        self._standing.train_data_pending = False
        self.data_entered()
        self._number_due = self._number is not None

    def look(self) -> None:
        """See whether the valid data has changed."""
        data, number = self._store.train_data, self._store.running_number
        train = data.if_valid
        if train is not self._train:
            self._train = train
            self.data_entered()
        if number.if_valid != self._number:
            self.number_entered(by_rbc=False)

    def data_entered(self) -> None:
        """What the RBC has been told of the train no longer counts."""
        self._data_due, self._standing.train_data_acknowledged = self._train is not None, False
        if self._data_due or not self._standing.train_data_pending:
            self._stamps.clear()

    @implements("3.18.4.5.4.1", "6.6.3.4.3")
    def number_entered(self, by_rbc: bool) -> None:
        """Have the running number sent, unless it came from the RBC."""
        slot = self._store.running_number
        self._number = slot.if_valid
        self._number_due = self._number is not None and not by_rbc

    @implements("3.18.3.4.2")
    def connection_is_back(self) -> None:
        """Data whose acknowledgement may have been lost is sent again."""
        self._data_due |= self._standing.train_data_pending and self._train is not None

    @implements("3.18.4.5.4")
    def number_packets(self) -> tuple[Record, ...]:
        """The running number, if it is due, for a position report that is about to be sent."""
        if not self._number_due or self._number is None or self._number_in_data:
            return ()
        self._number_due = False
        return (running_number_packet(self._number),)

    @implements(
        "3.18.3.4",
        "3.18.4.5.4",
        "6.6.3.4.2",
        "3.15.1.3.3",
        "5.10.3.1.3",
        "5.10.3.2.2",
        "5.10.3.7.2",
        "OPENETCS-ARCHITECTURE:4.2.11.6",
    )
    def send(self) -> None:
        """Send what is due."""
        if packets := self.number_packets():
            self._voice.say("3.18.4.5.4", FromTrain.POSITION_REPORT, *packets)
        elif self._number_due:
            self._number_due = False
            self.data_entered()
        status, train, number = self._status, self._train, self._number
        allowed = may_send_train_data(
            status.mode, status.in_start_of_mission, number is not None, self._number_in_data
        )
        if self._data_due and allowed and train is not None:
            packets = (running_number_packet(number),) if number is not None and self._number_in_data else ()
            self._stamps.append(
                self._voice.say("3.18.3.4", FromTrain.TRAIN_DATA, train_data_packet(train), *packets)
            )
            self._data_due, self._standing.train_data_pending = False, True

    def receive(self, information: Information) -> None:
        """Take an acknowledgement, if it is for the data last entered."""
        if information.packet["T_TRAIN_2"] in self._stamps:
            self._standing.train_data_pending = False
            self._standing.train_data_acknowledged = self._train is not None

    @property
    def _number_in_data(self) -> bool:
        return number_travels_in_train_data(self._transmitter.version)
