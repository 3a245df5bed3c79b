"""The layouts of the radio messages."""

from etcs_spec.language.messages import from_track, from_train, older

__all__ = ["from_track", "from_train", "older"]
