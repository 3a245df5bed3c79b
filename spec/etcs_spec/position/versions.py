"""The system version of balises and loops, and the one that the on-board operates."""

from typing import Final

from etcs_spec.notation import reading, rule
from etcs_spec.vocabulary import EQUIPPED_LEVELS, RADIO_LEVELS, Level, SystemVersion

LOWEST_X: Final = 1
HIGHEST_X: Final = 2


@rule("3.17.2.1", "3.17.3.5", "3.17.3.6")
def supported(version: SystemVersion) -> bool:
    """Whether the on-board can interpret and operate a version. What it cannot interpret, it ignores."""
    return LOWEST_X <= version.x <= HIGHEST_X


@rule("3.17.3.5")
def trips(version: SystemVersion, level: Level | None) -> bool:
    """A balise of too high a version stops the train in levels 1, 2 and 3."""
    return version.x > HIGHEST_X and level in EQUIPPED_LEVELS


reading(
    "3.17.2.3",
    problem="It does not say whether a balise counts whose message is rejected, and 3.17.2.6 does not say "
    "whether the default values have a country.",
    choice="Only a message that is taken into account counts. The default values mismatch no country.",
    why="A damaged or cross-talking group must not change how the on-board behaves.",
)


@rule("3.17.2.3", "3.17.2.6")
def after_transmission(
    operated: SystemVersion, sent: SystemVersion, country: int, national: tuple[int, ...]
) -> SystemVersion:
    """A higher version takes over. So does any from a country that the national values are not for."""
    abroad = bool(national) and country not in national
    return sent if sent.x > operated.x or abroad else operated


@rule("3.17.2.3")
def after_infill_unit(operated: SystemVersion, sent: SystemVersion) -> SystemVersion:
    """The version of a radio infill unit takes over if it is higher, and supported."""
    return sent if sent.x > operated.x and supported(sent) else operated


@rule("3.17.2.4", "3.17.2.5", "3.17.2.7")
def after_order(operated: SystemVersion, ordered: SystemVersion) -> SystemVersion:
    """An order takes effect at once, if its version is supported."""
    return ordered if supported(ordered) else operated


@rule("3.17.2.8")
def prevailing(own: SystemVersion, rbc: SystemVersion | None, level: Level | None) -> SystemVersion:
    """In levels 2 and 3, the version of an RBC in session overrules whatever balises say."""
    return rbc if rbc is not None and level in RADIO_LEVELS else own
