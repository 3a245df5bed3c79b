"""The movement authority as it is supervised."""

from msgspec import Struct, structs

from etcs_spec.units import Metres, Speed


class Authority(Struct, frozen=True, kw_only=True):
    """Where the train may go."""

    eoa: Metres
    """The end of authority, or the limit of authority if `target_speed` is above zero."""
    target_speed: Speed = 0.0
    svl: Metres | None
    """None while a limit of authority is supervised."""
    release_speed: Speed | None = 0.0
    """Zero for none; None where the on-board calculates it."""
    national_release_speed: bool = False
    """Whether V_NVREL holds in place of `release_speed`."""

    def up_to(self, location: Metres) -> "Authority":
        """Without what lies beyond a new supervised location."""
        svl = None if self.svl is None else min(self.svl, location)
        return structs.replace(self, eoa=min(self.eoa, location), svl=svl)

    def withdrawn(self, eoa: Metres, svl: Metres) -> "Authority":
        """Ending at the train, with no release speed."""
        return Authority(eoa=eoa, svl=svl)
