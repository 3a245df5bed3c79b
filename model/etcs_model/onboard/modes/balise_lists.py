"""The list of balise groups that may come with an authorisation of the RBC."""

from etcs_spec.acceptance.information import Information
from etcs_spec.authority.mode_profile import listed_groups
from etcs_spec.vocabulary import EtcsId


def groups_of(information: Information) -> tuple[EtcsId, ...] | None:
    """None without a list. It starts in the country of the LRBG or, if that is unknown, of the RBC."""
    if not information.companions:
        return None
    return listed_groups(information.companions[0], information.country)
