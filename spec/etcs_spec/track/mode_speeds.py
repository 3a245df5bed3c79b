"""The speeds that go with a mode, and with the override."""

from collections.abc import Iterator

from etcs_spec.notation import reading, rule
from etcs_spec.track.description import ModeArea
from etcs_spec.track.mrsp import Restriction, ceiling
from etcs_spec.track.national_values import NationalValues
from etcs_spec.track.profile import Profile
from etcs_spec.units import UNLIMITED, Metres, Speed
from etcs_spec.vocabulary import Level, Mode


@rule("3.11.7.1", "3.11.7.1.2")
def national_mode_speed(mode: Mode, values: NationalValues) -> Speed:
    """The national value of a mode. Reversing has none: without a speed from the trackside, it is zero."""
    if mode == Mode.SH:
        return values.v_nvshunt
    if mode == Mode.SR:
        return values.v_nvstff
    if mode == Mode.OS:
        return values.v_nvonsight
    if mode == Mode.LS:
        return values.v_nvlimsuperv
    if mode == Mode.UN:
        return values.v_nvunfit
    return 0.0 if mode == Mode.RV else UNLIMITED


@rule("3.11.7.1", "3.11.7.1.1", "3.11.7.1.2", "3.11.7.1.3")
def mode_speed(mode: Mode, values: NationalValues, given: Speed | None) -> Speed:
    """A speed that the trackside or the driver gave for the mode prevails, even if it is the higher one."""
    return national_mode_speed(mode, values) if given is None else given


@rule("3.11.7.1.1", "3.11.7.1.2", "3.11.7.1.3")
def given_speed(
    mode: Mode, shunting: Speed | None, staff_responsible: Speed | None, reversing: Speed | None
) -> Speed | None:
    """Each of these speeds counts in its own mode alone."""
    if mode == Mode.SH:
        return shunting
    if mode == Mode.SR:
        return staff_responsible
    return reversing if mode == Mode.RV else None


reading(
    "3.11.7.1.1",
    problem="A mode profile may give several areas of one mode, each with a speed of its own.",
    choice="The nearest area's speed holds at once. Each other holds from its start up to the next one's.",
    why="The mode is never without a speed, and the train brakes in time for a slower area.",
)


@rule(
    "3.11.7.1",
    "3.11.7.1.1",
    "4.4.8.1.1",
    "4.4.8.3.1",
    "4.4.10.1.2",
    "4.4.10.3.1",
    "4.4.11.1.3",
    "4.4.11.3.1",
    "4.4.18.3.1",
)
def mode_restrictions(
    mode: Mode, values: NationalValues, profile: Profile[ModeArea], given: Speed | None
) -> Iterator[Restriction]:
    """The speed of the mode all along the track: that of its areas if it has any."""
    areas = [each for each in profile.segments if each.value.mode == mode]
    if not areas:
        yield ceiling(mode_speed(mode, values, given))
        return
    borders = [-UNLIMITED, *(each.start for each in areas[1:]), UNLIMITED]
    for area, start, end in zip(areas, borders, borders[1:], strict=False):
        yield Restriction(start, max(end, area.end), mode_speed(mode, values, area.value.speed))


@rule("4.4.19.1.4")
def limited_supervision_speed(
    values: NationalValues, profile: Profile[ModeArea], min_front: Metres, max_front: Metres
) -> Speed:
    """The speed of the mode that is supervised here: the lowest one wherever the front end may be."""
    return min(
        each.speed
        for each in mode_restrictions(Mode.LS, values, profile, None)
        if each.start <= max_front and min_front < each.end
    )


reading(
    "3.11.7.1.1",
    problem="Entering Shunting deletes the mode profile (4.10.1.3), which holds the speed for that mode.",
    choice="The speed of an area whose acknowledgement window the train has reached lasts through SH and PS.",
    why="Else it could never apply. Shunting selected further in rear keeps to the national value.",
)


@rule("3.11.7.1.1")
def shunting_speed(
    mode: Mode, kept: Speed | None, profile: Profile[ModeArea], max_safe_front: Metres
) -> Speed | None:
    """The trackside's speed for the shunting that goes on, or that could begin here."""
    if mode in (Mode.SH, Mode.PS):
        return kept
    for area in profile.segments:
        if area.value.mode == Mode.SH and max_safe_front >= area.start - area.value.acknowledgement_length:
            return area.value.speed
    return None


@rule("3.11.10.1")
def override_speed(override_active: bool, level: Level | None, values: NationalValues) -> Speed:
    """While the override is active its national value restricts the train, except under a national system."""
    return values.v_nvsupovtrp if override_active and level != Level.NTC else UNLIMITED
