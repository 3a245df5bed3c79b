"""Which new movement authority is taken, and what it does to the stored one."""

from msgspec import structs

from etcs_spec.authority.authority import Authority, Protection, Timer, settled
from etcs_spec.authority.timers import stopped, taken_over
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.notation import reading, rule
from etcs_spec.track.description import StaticSpeed
from etcs_spec.track.profile import Profile
from etcs_spec.track.quantities import beyond
from etcs_spec.units import Metres, PerMille

reading(
    "3.7.2.3",
    problem="An MA's full length runs from the front end to the SvL, but it may have no SvL, or none ahead.",
    choice="A limit of authority takes the place of the SvL. An MA ending behind the front end is covered.",
    why="3.7.2.2.1 leaves the track beyond an LOA to the trackside, and an MA that ends behind only stops.",
)


@rule("3.7.1.1", "3.7.2.3")
def is_covered(
    authority: Authority, front: Metres, speeds: Profile[StaticSpeed], gradients: Profile[PerMille]
) -> bool:
    """Speed and gradient must be known without a gap from the estimated front end to the SvL."""
    end = authority.furthest
    return end < front or (speeds.covers(front, end) and gradients.covers(front, end))


reading(
    "3.8.3.8",
    problem="The MA of a signal at danger comes with a trip order, which the override can inhibit.",
    choice="It is stored only in the modes that supervise an MA, where the train is tripped at once.",
    why="In Staff Responsible it would lead to Full Supervision, and to the trip that was overridden.",
)


@rule("3.8.3.8")
def is_stored(trip_order: bool, authority_supervised: bool) -> bool:
    """An MA that comes with a trip order gives no authority to a train that has none."""
    return authority_supervised or not trip_order


reading(
    "3.8.5.1",
    problem="Infill replaces the MA beyond the next main signal, which the stored MA may not reach.",
    choice="An infill MA whose reference lies beyond the stored SvL or LOA is rejected.",
    why="Nothing authorises the train to run over the track between the two.",
)


@rule("3.8.5.1")
def infill_joins(stored: Authority | None, reference: Metres) -> bool:
    """An infill MA continues a stored one that reaches its reference."""
    return stored is not None and reference <= stored.furthest


@rule("3.8.5.1", "3.8.5.1.2")
def updated(
    stored: Authority | None,
    new: Authority,
    infill_from: Metres | None,
    min_safe_front: Metres,
    max_safe_front: Metres,
) -> Authority:
    """A new MA replaces the stored one whole or, as infill, from a new section at the next main signal."""
    sections = new.sections
    if stored is not None and infill_from is not None:
        sections = (*(each for each in stored.sections if each.start < infill_from), *sections)
    return structs.replace(
        new,
        sections=tuple(stopped(each, min_safe_front) for each in sections),
        end_timer=taken_over(new.end_timer, stored.end_timer if stored else None, max_safe_front),
        overlap_timer=taken_over(new.overlap_timer, stored.overlap_timer if stored else None, max_safe_front),
    )


@rule("3.8.5.1.3", "3.8.5.1.4", "3.8.5.2.4")
def is_shortening(former_svl: Metres | None, new_svl: Metres | None) -> bool:
    """An MA shortens the former one if it has a closer SvL, or any SvL after a limit of authority."""
    if new_svl is None:
        return False
    return former_svl is None or new_svl < former_svl


def _shifted_timer(timer: Timer | None, shift: Metres) -> Timer | None:
    return timer and structs.replace(timer, start_location=beyond(timer.start_location, shift))


def _shifted_protection(protection: Protection | None, shift: Metres) -> Protection | None:
    return protection and structs.replace(protection, location=beyond(protection.location, shift))


@rule("3.8.5.2")
def repositioned(authority: Authority, group: Metres, section_end: Metres) -> Authority:
    """The section in which the group lies gets a new end. All that counts from there moves with it."""
    passed = tuple(each for each in authority.sections if each.start <= group)
    later = authority.sections[len(passed) :]
    shift = section_end - (later[0].start if later else authority.eoa)
    moved = (
        structs.replace(each, start=beyond(each.start, shift), timer_stop=beyond(each.timer_stop, shift))
        for each in later
    )
    return settled(
        authority,
        eoa=beyond(authority.eoa, shift),
        sections=(*passed, *moved),
        end_timer=_shifted_timer(authority.end_timer, shift),
        danger_point=_shifted_protection(authority.danger_point, shift),
        overlap=_shifted_protection(authority.overlap, shift),
        overlap_timer=_shifted_timer(authority.overlap_timer, shift),
    )


reading(
    "3.8.5.2",
    problem="Repositioning changes the current section, but the MA may have been withdrawn to before it.",
    choice="It counts only while the group lies in a section of the stored MA.",
    why="Otherwise it would give back an authority that a time-out or a brake reaction took away.",
)


@rule("3.8.5.2", "3.8.5.2.2")
def may_reposition(authority: Authority, group: Metres, announced: bool) -> bool:
    """Only a group that linking announced for it repositions, and only a section that it lies in."""
    return announced and any(each.start <= group for each in authority.sections) and group <= authority.eoa


reading(
    "3.8.5.2",
    problem="Repositioning can lengthen an MA, but 3.7.2.3 asks for speed and gradient only with a new one.",
    choice="It is rejected unless both are known over the track that it adds.",
    why="The train would otherwise run with no line speed, and brake on a gradient that it does not know.",
)


@rule("3.7.2.3", "3.8.5.2")
def stays_described(
    former: Authority, new: Authority, speeds: Profile[StaticSpeed], gradients: Profile[PerMille]
) -> bool:
    """Repositioning may always shorten an MA, and lengthen it as far as the track is described."""
    return new.furthest <= former.furthest or is_covered(new, former.furthest, speeds, gradients)


reading(
    "3.8.6.1",
    problem="The proposed MA may have a mode profile, and it is not said whether the start of an area, which "
    "would be supervised as an EOA, has a part in its indication limit.",
    choice="It has, even if the stored MA has the same area.",
    why="The train grants only what it need not brake for yet. If it refuses, it keeps an MA that is valid.",
)


@rule("3.8.6.1")
def shortening_answer(granted: bool) -> int:
    """The message that tells the RBC whether its shorter MA was taken."""
    return FromTrain.SHORTENING_GRANTED if granted else FromTrain.SHORTENING_REJECTED
