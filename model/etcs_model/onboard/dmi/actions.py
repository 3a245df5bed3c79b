"""Which data each of the driver's actions enters."""

from etcs_model.interfaces import driver
from etcs_spec.driver.dialogue import Entry

ENTRIES: dict[type, Entry] = {
    driver.EnterDriverId: Entry.DRIVER_ID,
    driver.EnterLevel: Entry.LEVEL,
    driver.EnterRadioNetwork: Entry.RADIO_NETWORK,
    driver.EnterRbcContact: Entry.RBC_CONTACT,
    driver.EnterTrainData: Entry.TRAIN_DATA,
    driver.EnterRunningNumber: Entry.RUNNING_NUMBER,
    driver.EnterAdhesion: Entry.ADHESION,
    driver.EnterSrLimits: Entry.SR_LIMITS,
    driver.EnterCover: Entry.COVER,
    driver.EnterLanguage: Entry.LANGUAGE,
}
