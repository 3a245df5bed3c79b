"""Bits written out by hand, without the encoder."""


def bits(*fields):
    """Hex from (value, length), padded to whole bytes."""
    text = "".join(f"{value:0{length}b}" for value, length in fields)
    text += "0" * (-len(text) % 8)
    return f"{int(text, 2):0{len(text) // 4}X}"
