"""The languages that the driver can choose, and the fixed texts in each."""

from enum import StrEnum

from etcs_spec.notation import rule


class Language(StrEnum):
    """By their codes in ISO 639-1."""

    ENGLISH = "en"
    GERMAN = "de"
    FRENCH = "fr"
    DUTCH = "nl"


# In the order of Q_TEXT. The translations are this project's own.
_FIXED_TEXTS = {
    Language.ENGLISH: ("Level crossing not protected", "Acknowledgement"),
    Language.GERMAN: ("Bahnübergang nicht gesichert", "Bestätigung"),
    Language.FRENCH: ("Passage à niveau non protégé", "Acquittement"),
    Language.DUTCH: ("Overweg niet beveiligd", "Bevestiging"),
}


@rule("3.12.3.3.1")
def fixed_text(number: int, language: Language) -> str:
    """The words that are stored for a value of Q_TEXT."""
    return _FIXED_TEXTS[language][number]
