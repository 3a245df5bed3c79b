"""The mode automaton. The numbers in `when` are those of `conditions.py`."""

from etcs_spec.modes.conditions import CONDITIONS
from etcs_spec.modes.facts import ModeFacts
from etcs_spec.notation import automaton, reading, rule
from etcs_spec.vocabulary import Mode

reading(
    "4.6.1.5",
    problem="Transitions of equal priority are said never to coincide, but they can: from FS, a border to "
    "level 0 [21], the driver's override [37] and an On Sight area [40] may fall in one cycle.",
    choice="Among equals the order is UN, SN, SB, PS, SL, SH, OS, LS, FS, RV, SR, NL.",
    why="A change of level lasts one cycle, and missing it would leave a mode that the level does not have. "
    "After that, the modes that the trackside orders keep more supervision than those that the driver asks "
    "for, and the driver can ask again.",
)

reading(
    "4.4.14.2.1",
    problem="PT is for levels 1, 2 and 3, but a train in it can roll over an announced border to level 0 or "
    "NTC, and no transition of PT reacts to the level.",
    choice="The level changes and the mode stays. The driver leaves it by Shunting or by closing the desk.",
    why="PT brakes any further movement forwards. To put the transition off would lose it on entering SR.",
)

# The automaton keeps each mode to the levels in which it is used.
_USED_IN_LEVELS = tuple(f"4.4.{section}.2.1" for section in range(3, 21) if section != 16)

# One block for each row of the printed table. The order of the blocks settles equal priorities.
MODES = automaton(
    (
        "4.6.2",
        "4.3.2.1",
        "4.4.7.1.1",
        "4.4.14.1.4",
        "5.3.1.3",
        *_USED_IN_LEVELS,
        "4.6.1.4",
        "4.6.1.5",
        "4.6.1.6",
    ),
    """
    from                                             to  when                        priority
    *                                                IS  1                           1

    SB,PS,SH,FS,LS,SR,OS,SL,NL,UN,TR,PT,SF,SN,RV     NP  29                          2

    SB,PS,SH,FS,LS,SR,OS,UN,TR,PT,SN,RV              SF  13                          3

    SB                                               TR  20                          4
    SH                                               TR  49,52,65                    4
    FS,LS,OS                                         TR  12,16,17,18,20,41,65,66,69  4
    SR                                               TR  18,20,42,43,36,54,65        4
    UN                                               TR  67,39,20                    5
    SN                                               TR  67,39,38,35,20              5

    TR                                               PT  7                           4

    SB                                               UN  60                          7
    FS,LS,SR,OS                                      UN  21                          6
    TR                                               UN  62                          4
    SN                                               UN  21                          7

    SB                                               SN  58                          7
    FS,LS,SR,OS                                      SN  56                          6
    UN                                               SN  56                          7
    TR                                               SN  63                          4

    NP                                               SB  4                           2
    PS                                               SB  22                          4
    SH                                               SB  19,27,30                    5
    FS,LS,SR,OS                                      SB  28                          5
    SL                                               SB  2,3                         3
    NL                                               SB  28,47                       3
    UN,SN                                            SB  28                          6
    PT,RV                                            SB  28                          4

    SH                                               PS  26                          5

    SB                                               SL  14                          5
    PS                                               SL  14                          4

    SB                                               SH  5,6,50                      7
    PS                                               SH  23                          4
    FS,LS,OS                                         SH  5,6,50,51                   6
    SR                                               SH  5,6,51                      6
    UN,SN                                            SH  5,61                        7
    TR                                               SH  68                          4
    PT                                               SH  5,6,50                      5

    SB                                               OS  15                          7
    FS                                               OS  15,40                       6
    LS                                               OS  15,73                       6
    SR                                               OS  40                          6
    UN,SN                                            OS  34                          7
    PT                                               OS  15                          5

    SB                                               LS  70                          7
    FS                                               LS  70,72                       6
    SR                                               LS  72                          6
    OS                                               LS  70,74                       6
    UN,SN                                            LS  71                          7
    PT                                               LS  70                          5

    SB                                               FS  10                          7
    LS,SR,OS                                         FS  31,32                       6
    UN,SN                                            FS  25                          7
    PT                                               FS  31                          5

    FS,LS,OS                                         RV  59                          6

    SB                                               SR  8,37                        7
    FS,LS,OS                                         SR  37                          6
    UN,SN                                            SR  44,45                       4
    PT                                               SR  8,37                        5

    SB,FS,LS,SR,OS                                   NL  46                          6
    SH                                               NL  46                          5
    """,
    name="modes",
    title="Transitions between modes",
    initial=Mode.NP,
    facts=ModeFacts,
    guards=CONDITIONS,
    final=(Mode.IS,),
    tie_break=map(Mode, ("UN", "SN", "SB", "PS", "SL", "SH", "OS", "LS", "FS", "RV", "SR", "NL")),
)

_TRIP_REASONS = {
    ("12", "16", "43"): "end of authority passed",
    ("17", "66"): "balise group not as linked",
    ("18",): "signal at danger passed",
    ("20",): "emergency stop",
    ("35",): "shunting selected during a national trip",
    ("36",): "balise group not allowed in Staff Responsible",
    ("38",): "trip by the national system",
    ("39", "67"): "no movement authority at the level transition",
    ("41",): "radio contact lost",
    ("42",): "Staff Responsible distance exceeded",
    ("49",): "stop order for Shunting",
    ("52",): "balise group not allowed in Shunting",
    ("54",): "stop order for Staff Responsible",
    ("65",): "trackside system version not supported",
    ("69",): "no track description",
}


@rule("4.4.13.1.3")
def trip_reason(entered: Mode, condition: str, so_far: str | None) -> str | None:
    """What the driver is told of a trip after a transition. It stays through Post Trip."""
    if entered == Mode.TR:
        return next(reason for conditions, reason in _TRIP_REASONS.items() if condition in conditions)
    return so_far if entered == Mode.PT else None


@rule("4.6.3")
def uses_trip_order(supervised: bool, level_switched: bool) -> bool:
    """A trip order counts in the modes that supervise it and, for [67], as the level switches."""
    return supervised or level_switched


@rule("4.4.20.1.5", "4.4.20.1.7")
def continues_shunting(mode: Mode, so_far: bool, selected: bool) -> bool:
    """The choice to go on shunting with the desk closed is made in Shunting, and ends with it."""
    return mode == Mode.SH and (so_far or selected)
