"""The suite `evc`: journeys from power-on. Their expectations are the journeys' own, never our outputs."""

from collections.abc import Iterator, Mapping, Sequence

from msgspec import structs

from etcs_model.bench import packets
from etcs_model.scenario.trace.changes import as_document, change, lasting
from etcs_proofs.journeys import Journey, journeys, ways
from etcs_proofs.journeys.expectations import Expectation
from etcs_proofs.journeys.rig import Rig
from etcs_proofs.vectors.format import Basis, Document, Step, Vector
from etcs_proofs.vectors.suites.citing import readings_on
from etcs_proofs.vectors.suites.pacing import PatientRig
from etcs_spec.supervision.ceiling import ceiling_limits
from etcs_spec.units import kmh
from etcs_spec.vocabulary import Level, Mode

MODE_CLAUSES = ("4.6.2", "4.6.3")
_GRACE_MS = 1000
_SPEED_KMH = 0.5
_CEILINGS_KMH = (40, 120, 160)


def _claims(wanted: Expectation) -> Document:
    radio = {"sent": wanted.sent, "unsent": wanted.unsent}
    offers = {"includes": wanted.offered, "excludes": wanted.withheld}
    claims: Document = {
        "mode": {"sequence": wanted.modes} if wanted.modes else wanted.mode,
        "level.level": wanted.level,
        "dmi.acknowledge": wanted.acknowledge,
        "dmi.enter": wanted.enter,
        "dmi.offered": {claim: [choice] for claim, choice in offers.items() if choice} or None,
        "dmi.notices": wanted.notice and {"ever_includes": [wanted.notice]},
        "radio": {claim: numbers for claim, numbers in radio.items() if numbers} or None,
        "train.emergency_brake": wanted.emergency_brake,
    }
    claims = {name: claim for name, claim in claims.items() if claim is not None}
    if wanted.braking:
        claims["train"] = {"any_set": ["service_brake", "emergency_brake"]}
    elif wanted.braking is not None:
        claims |= {"train.service_brake": False, "train.emergency_brake": False}
    if wanted.position_known is not None:
        claims |= {"position": {"any_set": ["lrbg"]}} if wanted.position_known else {"position.lrbg": None}
    return as_document(claims)


def _steps(rig: Rig, more: Mapping[int, Document]) -> Iterator[Step]:
    expected, held = {each.cycle: _claims(each) for each in rig.expectations}, Document()
    for cycle, inputs in enumerate(rig.inputs[: max(expected) + 1]):
        document = as_document(inputs)
        time_ms, expect = document.pop("time_ms"), expected.get(cycle, {}) | more.get(cycle, {})
        yield Step(time_ms=time_ms, inputs=change(held, document), expect=expect)
        held = lasting(document)


def _freedom(steps: Sequence[Step]) -> Iterator[str]:
    names = {name for step in steps for name in step.expect}
    if any(each["primitive"] == "data_indication" for step in steps for each in step.inputs.get("radio", ())):
        yield "The on-board clock may have any origin: the checker fits the RBC's time stamps to it."
    if "radio" in names:
        yield "Messages are counted over a stretch of cycles. Their order, and other messages, are free."
    if "train" in names:
        yield "Either brake will do."


def of_run(
    name: str, clauses: tuple[str, ...], hunts: str, rig: Rig, more: Mapping[int, Document] | None = None
) -> Vector:
    """What a rig has played, as a vector. `more` holds further expectations, by cycle."""
    steps = tuple(_steps(rig, more or {}))
    return Vector(
        id=f"evc/{name}",
        suite="evc",
        subject=name.partition("/")[0],
        clauses=clauses,
        hunts=" ".join(hunts.split()),
        basis="own",
        freedom=tuple(_freedom(steps)),
        # The modes that are expected follow from 4.6.3 as it is printed, too.
        readings=readings_on(clause for clause in clauses if clause not in MODE_CLAUSES),
        needs=tuple(steps[-1].expect),
        tolerances={name: _SPEED_KMH for step in steps for name in step.expect if name.endswith("_kmh")},
        tolerance_ms=_GRACE_MS,
        config=as_document(rig.config),
        steps=steps,
    )


def basis_of(journey: Journey) -> Basis:
    """The mode that a transition's journey expects is that of table 4.6.2."""
    return "table" if journey.condition else "own"


def of_journey(journey: Journey) -> Vector:
    """A journey as a vector."""
    journey.script(rig := PatientRig())
    vector = of_run(journey.id.replace(".", "/", 1), journey.clauses, journey.hunts, rig)
    return structs.replace(vector, basis=basis_of(journey))


def _overspeed(level: Level, limit_kmh: int) -> Vector:
    """The train speeds up to the last whole m/s below each intervention limit, and to the first above."""
    rig, limits = PatientRig(), ceiling_limits(kmh(limit_kmh))
    ways.reach(rig, Mode.SR, level)
    track = packets.plain_track(limit_kmh)
    if rig.by_radio:
        rig.cross()
        rig.send(3, packets.radio_authority(25_000), *track)
    else:
        rig.cross(packets.balise_authority(25_000), *track)
    rig.expect(mode=Mode.FS)
    more = {len(rig.inputs) - 1: {"dmi.permitted_kmh": limit_kmh}}
    for mps, claims in (
        (int(limits.sbi), {"braking": False}),
        (int(limits.sbi) + 1, {"braking": True}),
        (int(limits.ebi) + 1, {"emergency_brake": True}),
    ):
        rig.reach(mps)
        rig.expect(**claims)
    hunts = f"Over a line speed of {limit_kmh} km/h, a brake is commanded too early or too late."
    return of_run(f"ceiling/{level.name}-{limit_kmh}", ("3.13.10.3.3", "3.13.9.2.3"), hunts, rig, more)


def vectors() -> Iterator[Vector]:
    """Each mode transition by each condition, each step of the procedures, and the ceiling limits."""
    yield from map(of_journey, journeys())
    yield from (_overspeed(level, limit) for level in (Level.L1, Level.L2) for limit in _CEILINGS_KMH)
