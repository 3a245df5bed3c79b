"""Where 4.4 uses each mode, for theorems and monitors. It stands apart from the rules that they check."""

from typing import Final

from etcs_spec.vocabulary import EQUIPPED_LEVELS, Level, Mode

UNDER_AUTHORITY: Final = (Mode.FS, Mode.LS, Mode.OS)
USED_IN: Final[dict[Mode, tuple[Level, ...]]] = {
    **dict.fromkeys((*UNDER_AUTHORITY, Mode.SR, Mode.RV), EQUIPPED_LEVELS),
    Mode.UN: (Level.L0,),
    Mode.SN: (Level.NTC,),
}
"""The levels that 4.4 gives each mode. The modes that are left out have all, but for PT.

PT is left out, since 4.6.2 has no transition by which it would follow a change of level.
"""
