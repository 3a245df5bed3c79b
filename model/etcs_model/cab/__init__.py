"""The live cab of `etcs serve`. `docs/cab.md` explains it."""

from etcs_model.cab.server import serving
from etcs_model.cab.session import LiveSession

__all__ = ["LiveSession", "serving"]
