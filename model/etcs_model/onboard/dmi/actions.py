"""Which data each of the driver's actions enters."""

from etcs_model.interfaces import driver
from etcs_spec.driver.dialogue import Entry
from etcs_spec.vocabulary import Level, LevelChoice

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


def level_entered(action: driver.EnterLevel) -> LevelChoice:
    """The level of an entry. A national system counts in level NTC alone."""
    return LevelChoice(action.level, action.nid_ntc if action.level == Level.NTC else None)
