"""The bench's packets, under the name by which the tests know them."""

from etcs_model.bench.packets import (
    COUNTRY,
    END,
    RBC,
    balise_authority,
    conditional_level_order,
    gradient,
    level_order,
    linking,
    national_values,
    packet,
    plain_track,
    radio_authority,
    scaled,
    session,
    static_speed,
    tsr,
)

__all__ = [
    "COUNTRY",
    "END",
    "RBC",
    "balise_authority",
    "conditional_level_order",
    "gradient",
    "level_order",
    "linking",
    "national_values",
    "packet",
    "plain_track",
    "radio_authority",
    "scaled",
    "session",
    "static_speed",
    "tsr",
]
