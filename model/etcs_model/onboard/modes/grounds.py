"""The values behind a change of mode."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.grounds import Grounds, facts_read
from etcs_model.onboard.store import Store
from etcs_spec.modes.facts import ModeFacts
from etcs_spec.notation import Fired
from etcs_spec.units import Metres, Speed, in_kmh
from etcs_spec.vocabulary import Mode


def transition_grounds(
    fired: Fired[Mode],
    facts: ModeFacts,
    store: Store,
    position: Position,
    speed: Speed,
    former_eoa: Metres | None,
) -> Grounds:
    """The facts that the condition read, and the measurements from which they come."""
    read: Grounds = {}
    for guard in fired.row.conditions[fired.condition]:
        read |= facts_read(guard.test, facts)
    authority, sr_limits = store.authority.value, store.sr_limits.value
    eoa, min_front = authority.eoa if authority else None, position.settled_min_front
    antenna = min_front - position.antenna_offset
    measured: dict[str, Grounds] = {
        "standstill": {"speed_kmh": in_kmh(speed)},
        "slow_enough_to_override": {
            "speed_kmh": in_kmh(speed),
            "override_limit_kmh": in_kmh(store.national_values.value.v_nvallowovtrp),
        },
        "front_past_eoa": {"min_safe_front_at_m": min_front, "eoa_at_m": eoa},
        "antenna_past_eoa": {"min_safe_antenna_at_m": antenna, "eoa_at_m": eoa},
        "antenna_past_former_eoa": {"min_safe_antenna_at_m": antenna, "former_eoa_at_m": former_eoa},
        "past_sr_distance": {
            "front_at_m": position.settled_front,
            "sr_end_at_m": sr_limits.end if sr_limits else None,
        },
        "radio_contact_trip": {"contact_limit_s": store.national_values.value.t_nvcontact},
        "authority": {"eoa_at_m": eoa},
    }
    grounds: Grounds = {"condition": fired.condition, **read}
    for fact in read:
        grounds |= measured.get(fact, {})
    return grounds
