"""Raw values in words and units."""

from etcs_spec.language.values import scale, signed, system_version
from etcs_spec.language.variable import BCD, BITSET, NO_DIGIT, SCALED, SIGNED, Variable
from etcs_spec.vocabulary import split_id


def _words(name: str) -> str:
    return name.replace("_", " ")


def _quantity(amount: float, unit: str) -> str:
    return f"{amount:.2f}".rstrip("0").rstrip(".") + f" {unit}".rstrip()


def meaning(variable: Variable, raw: int, q_scale: int) -> str:
    """What a valid raw value stands for, or nothing where it is just a number."""
    unit = variable.unit
    if unit == BITSET:
        return ", ".join(_words(name) for bit, name in variable.special.items() if raw & bit) or "none"
    if raw in variable.special:
        return _words(variable.special[raw])
    if variable.step is not None:
        return _quantity(raw * variable.step, unit)
    if unit in (SCALED, SIGNED):
        return _quantity((signed(variable.name, raw) if unit == SIGNED else raw) * scale(q_scale), "m")
    if unit == BCD:
        digits = variable.digits(raw).rstrip(NO_DIGIT)
        return f"{digits} (a gap among the digits)" if NO_DIGIT in digits else digits
    if unit == "group":
        return "country {}, group {}".format(*split_id(raw))
    if unit == "version":
        return str(system_version(raw))
    if unit == "ordinal":
        return f"balise {raw + 1}" if variable.name == "N_PIG" else f"{raw + 1} in the group"
    return ""
