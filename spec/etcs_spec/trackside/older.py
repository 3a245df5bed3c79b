"""What a trackside of an older system version cannot send, and what it hears differently."""

from etcs_spec.language.values import raw_value
from etcs_spec.vocabulary import SystemVersion

CORRECTION_FACTORS = ("M_NVKRINT", "M_NVKVINT", "M_NVKTINT")
VALUES_FROM_2_0 = ("V_NVLIMSUPERV", "Q_NVLOCACC")
VALUES_FROM_1_1 = (
    *("Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM", "M_NVAVADH", "M_NVEBCL"),
    *("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3", *CORRECTION_FACTORS),
)
CONDITIONS_FROM_1_1 = ("tunnel_stopping_area", "sound_horn", "no_eddy_current_emergency_brake")


def stop_rejected(version: SystemVersion) -> int:
    """The raw Q_EMERGENCYSTOP by which a train rejects a conditional stop."""
    return 1 if version.x == 1 else raw_value("Q_EMERGENCYSTOP", "rejected")
