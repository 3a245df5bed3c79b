"""Records what the driver does and enters."""

from collections.abc import Iterator

from etcs_model.interfaces import driver
from etcs_model.onboard.juridical.display import Display, level_to_acknowledge
from etcs_model.onboard.juridical.entry import Entry, entry
from etcs_model.onboard.store import Store
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.juridical.display import driver_action
from etcs_spec.juridical.variables import code, steps
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.radio.numbers import RADIO_DIGITS, RUNNING_NUMBER_DIGITS, bcd

_ADDITIONAL = (
    driver.EnterDriverId,
    driver.EnterLevel,
    driver.EnterRbcContact,
    driver.EnterRunningNumber,
    driver.EnterAdhesion,
)


def _name(action: driver.DriverAction, seen: Display) -> str:
    """An action, as M_DRIVER_ACTION names it. `seen` is the display that the driver acted on."""
    match action:
        case driver.Acknowledge(Acknowledgement.LEVEL_TRANSITION):
            return f"acknowledge_level_{level_to_acknowledge(seen.dmi)}"
        case driver.Acknowledge(Acknowledgement.TEXT):
            asked = (
                order for order, text in zip(seen.texts, seen.dmi.texts, strict=True) if text.to_acknowledge
            )
            fixed = next((order.number is not None for order in asked), False)
            return "acknowledge_fixed_text" if fixed else "acknowledge_plain_text"
        case driver.Acknowledge(what):
            return f"acknowledge_{what}"
        case driver.Select(choice):
            return f"select_{choice}"
        case driver.EnterLevel(level):
            return f"select_level_{level}"
        case driver.EnterLanguage():
            return "select_language"
        case driver.Scroll(up):
            return "scroll_up" if up else "scroll_down"
        case driver.EnterTrainData():
            return "validate_train_data"
    return ""


class Driver:
    """Remembers how the driver last chose the RBC."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._choose_rbc("last_RBC")

    def step(
        self, actions: tuple[driver.DriverAction, ...], accepted: list[driver.DriverAction], seen: Display
    ) -> Iterator[Entry]:
        """The actions that the display allowed, and the data of those entries that were accepted."""
        for action in actions:
            if (number := driver_action(_name(action, seen))) is not None:
                yield entry("driver_action", M_DRIVER_ACTION=number)
            if action == driver.Select(Choice.LAST_RBC):
                self._choose_rbc("last_RBC")
                yield self._additional_data()
            elif isinstance(action, driver.EnterRadioNetwork):
                yield self._additional_data()
            elif action in accepted:
                yield from self._data(action)

    def _data(self, action: driver.DriverAction) -> Iterator[Entry]:
        match action:
            case driver.EnterSrLimits(speed, distance):
                yield entry("sr_limits", D_SR=steps("D_SR", distance), V_SR=steps("V_SR", speed))
            case driver.EnterCover(country, marker, int(days)):
                yield entry("cover_set", NID_VBCMK=marker, NID_C=country, T_VBC=days)
            case driver.EnterCover(country, marker):
                yield entry("cover_removed", NID_C=country, NID_VBCMK=marker)
            case driver.EnterRbcContact(int(country), int(rbc), str(number)):
                self._choose_rbc("entered", NID_C=country, NID_RBC=rbc, NID_RADIO=bcd(number, RADIO_DIGITS))
            case driver.EnterRbcContact():
                self._choose_rbc("short_number")
        if isinstance(action, _ADDITIONAL):
            yield self._additional_data()

    def _choose_rbc(self, how: str, **contact: int) -> None:
        self._rbc = {"Q_RBCENTRY": code("Q_RBCENTRY", how), **contact}

    @implements("SUBSET-027:4.2.4.24")
    def _additional_data(self) -> Entry:
        store = self._store
        network = store.slots[Data.RADIO_NETWORK].value
        return entry(
            "additional_data",
            M_ADHESION=code("M_ADHESION", "slippery" if store.driver_adhesion.value else "not_slippery"),
            NID_MN=code("NID_MN", "no_digits") if network is None else network,
            NID_OPERATIONAL=bcd(store.running_number.value or "", RUNNING_NUMBER_DIGITS),
            **self._rbc,
        )
