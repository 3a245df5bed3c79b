"""Overwriting a T_TRAIN in the bits of a radio message. One too short to hold it stays as it is."""

_T_TRAIN_BIT, _SECOND_T_TRAIN_BIT, _T_TRAIN_BITS = 18, 75, 32


def with_time_stamp(bits: str, stamp: int) -> str:
    """A message with another T_TRAIN."""
    return _with_stamp(bits, _T_TRAIN_BIT, stamp)


def with_quoted_stamp(bits: str, stamp: int) -> str:
    """An answer with another second T_TRAIN, which is that of the request."""
    return _with_stamp(bits, _SECOND_T_TRAIN_BIT, stamp)


def _with_stamp(bits: str, first_bit: int, stamp: int) -> str:
    after = len(bits) * 4 - first_bit - _T_TRAIN_BITS
    if after < 0:
        return bits
    mask = (1 << _T_TRAIN_BITS) - 1
    return f"{int(bits, 16) & ~(mask << after) | (stamp & mask) << after:0{len(bits)}X}"
