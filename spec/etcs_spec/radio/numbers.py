"""Numbers that travel as binary coded decimals: telephone, network and train running numbers."""

RADIO_DIGITS = 16
RUNNING_NUMBER_DIGITS = 8


def digits(raw: int, places: int) -> str:
    """The digits of a left-adjusted number, without its padding."""
    return f"{raw:0{places}X}".replace("F", "")


def bcd(number: str, places: int) -> int:
    """A number of decimal digits, left adjusted and padded."""
    return int(number.ljust(places, "F"), 16)
