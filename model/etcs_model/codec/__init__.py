"""Bits to records and back, driven by the layouts of the specification. `docs/language.md` explains it."""

from etcs_model.codec.decoder import decode
from etcs_model.codec.encoder import encode
from etcs_model.codec.frame import Kind, Malformed

__all__ = ["Kind", "Malformed", "decode", "encode"]
