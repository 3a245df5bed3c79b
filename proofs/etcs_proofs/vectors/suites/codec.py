"""The suite `codec`. Bits and fields are both drawn from the layouts, and our decoder has no say."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from random import Random
from typing import NamedTuple, TypeAlias

from msgspec import structs

from etcs_model.codec.frame import HEADERS, USER_BITS, Kind
from etcs_proofs.vectors.format import Document, Step, Vector
from etcs_proofs.vectors.suites.citing import readings_on
from etcs_spec.language.composition import is_from_train, optional_packets, radio_peers
from etcs_spec.language.layout import OTHER_DATA, Field, Layout
from etcs_spec.language.record import Record
from etcs_spec.language.values import m_version, raw_value
from etcs_spec.language.variable import BCD, BITSET, Variable
from etcs_spec.language.versions import CURRENT, END_OF_INFORMATION, OLDER, Language
from etcs_spec.vocabulary import VERSION_2_0, Medium, SystemVersion

_VERSIONS = ((CURRENT, VERSION_2_0), (OLDER, SystemVersion(1, 1)))
_DRAWS, _MIXED = 60, 3
"""Of so many draws, the first few are kept, and each that has a field or boundary value not seen yet."""
_UNKNOWN_NUMBER = 250
_CONSISTENCY = "3.16.1.1"


class _Sent(NamedTuple):
    name: str
    raw: int
    bits: int
    place: str = ""


_Fields: TypeAlias = list[_Sent]
_Pick: TypeAlias = Callable[[Sequence[int]], int]


def boundaries(variable: Variable) -> list[int]:
    """The ends of a variable's range, and its special values."""
    if variable.unit == BCD:
        places = variable.bits // 4
        ends = [int(digits.ljust(places, "F"), 16) for digits in ("0", "9" * places)]
    else:
        ends = [variable.normal[0], variable.normal[-1]] if variable.normal else []
    return sorted({*ends, *(() if variable.unit == BITSET else variable.special)})


def _spare(variable: Variable) -> list[int]:
    """The lowest and the highest of those next to a valid value or to the end of the range."""
    near = {0, (1 << variable.bits) - 1, *(raw + side for raw in boundaries(variable) for side in (-1, 1))}
    spare = sorted(raw for raw in near if 0 <= raw < 1 << variable.bits and not variable.is_valid(raw))
    return sorted({*spare[:1], *spare[-1:]})


def _calling(fields: tuple[Field, ...], qualifier: str) -> set[int]:
    """For each condition on a qualifier, the lowest value that calls for its field."""
    return {min(values) for field in fields for name, values in field.conditions if name == qualifier}.union(
        *(_calling(field.body, qualifier) for field in fields if field.body)
    )


class _Drawing:
    """A channel that picks each value among the boundary values and one in between."""

    def __init__(
        self, language: Language, layout: Layout, chance: Random, pick: _Pick, fixed: dict[str, int]
    ) -> None:
        self._layout = layout
        self._variables, self._chance, self._pick, self._fixed = language.variables, chance, pick, fixed
        self.fields: _Fields = []

    def value(self, field: Field, given: Record) -> int:
        variable = self._variables[field.name]
        if field.name in self._fixed:
            raw = self._fixed[field.name]
        elif field.body is not None:
            raw = self._pick((0, 1, 2)) if field.body else 0
        else:
            between = variable.normal and variable.unit != BCD
            inner = [self._chance.randint(variable.normal[0], variable.normal[-1])] if between else []
            raw = self._pick(boundaries(variable) + inner + sorted(_calling(self._layout.fields, field.name)))
        self.fields.append(_Sent(field.name, raw, field.bits, field.id))
        return raw

    def rest(self, given: Record, stated_length: int) -> str:
        self.fields += [_Sent(OTHER_DATA, self._chance.randrange(256), 8) for _ in range(self._pick((0, 2)))]
        return ""


def _bits(fields: _Fields) -> str:
    return "".join(f"{field.raw:0{field.bits}b}" for field in fields)


def _hex(fields: _Fields, padding: str = "0") -> str:
    bits = _bits(fields)
    bits += padding * (-len(bits) % 8)
    return f"{int(bits, 2):0{len(bits) // 4}X}"


def _with(fields: _Fields, name: str, raw: int) -> _Fields:
    """With another value for the first field of a name."""
    at = next((n for n, field in enumerate(fields) if field.name == name), None)
    return [field._replace(raw=raw) if n == at else field for n, field in enumerate(fields)]


def _pairs(fields: _Fields) -> list[list[object]]:
    return [[field.name, field.raw] for field in fields]


class _Writer:
    """Makes the vectors of one system version."""

    def __init__(self, language: Language, version: SystemVersion, seed: int) -> None:
        self._language, self._version, self._seed = language, version, seed
        self._chance = Random()

    def _draw(self, layout: Layout, pick: _Pick | None = None, **fixed: int) -> _Fields:
        fixed = {"NID_PACKET": layout.number or 0, "NID_MESSAGE": layout.number or 0, **fixed}
        drawing = _Drawing(self._language, layout, self._chance, pick or self._chance.choice, fixed)
        layout.walk(drawing)
        return _with(drawing.fields, "L_PACKET", len(_bits(drawing.fields)))

    def _samples(self, layout: Layout, **fixed: int) -> list[_Fields]:
        """All lowest, all highest, and mixed. What is drawn depends on the seed and this layout alone."""
        self._chance.seed(f"{self._seed}/{self._version}/{layout.clause}")
        kept, seen = [], set[tuple[str, int | None]]()
        for n, pick in enumerate((min, max, *[None] * _DRAWS)):
            fields = self._draw(layout, pick, **fixed)
            news = {
                (field.place, field.raw if field.raw in boundaries(variable) else None)
                for field in fields
                if (variable := self._language.variables.get(field.name))
            } - seen
            if (news or n < 2 + _MIXED) and fields not in kept:
                kept.append(fields)
                seen |= news
        return kept

    def _vector(
        self, subject: str, name: str, clauses: Sequence[str], hunts: str, steps: list[Step]
    ) -> Vector:
        return Vector(
            id=f"codec/{subject}/{self._version}/{name}",
            suite="codec",
            subject=subject,
            clauses=tuple(dict.fromkeys(clauses)),
            hunts=hunts,
            basis="table",
            readings=readings_on(clauses, "etcs_spec.language"),
            needs=tuple(steps[0].expect),
            steps=tuple(steps),
        )

    def _step(self, context: Document, fields: _Fields, **expect: object) -> Step:
        padding = "1" if context.get("kind") in HEADERS else "0"
        inputs = {**context, "system_version": str(self._version), "hex": _hex(fields, padding)}
        return Step(inputs=inputs, expect=expect or {"valid": True, "fields": _pairs(fields)})

    def _refusal(self, context: Document, fields: _Fields, why: str, **expect: object) -> Step:
        return structs.replace(self._step(context, fields, valid=False, **expect), why=why)

    def _control(self, context: Document, fields: _Fields) -> Step:
        """Sound bits lead each vector of malformed ones, so that refusing everything passes none."""
        return self._step(context, fields, valid=True)

    def _family(
        self, subject: str, name: str, layout: Layout, context: Document, samples: list[_Fields]
    ) -> Iterator[Vector]:
        """The vectors of one layout: valid bits, each spare value, and too few bits."""
        title, clauses = layout.title, [layout.clause]
        hunts = f"A field of a wrong length, out of order or under a wrong condition in: {title}."
        yield self._vector(subject, name, clauses, hunts, [self._step(context, each) for each in samples])
        own = {f.name: each for each in samples for f in each if f.place.startswith(f"{layout.clause}/")}
        for variable in (self._language.variables[each] for each in own if each != "M_VERSION"):
            key, sound = variable.name, own[variable.name]
            steps = [self._control(context, sound)] + [
                self._refusal(context, _with(sound, key, raw), f"{key} = {raw} is spare", variable=key)
                for raw in _spare(variable)
            ]
            if steps[1:]:
                hunts = f"A spare value of {variable.name} is taken for a valid one in: {title}."
                cited = [*clauses, variable.clause, _CONSISTENCY]
                yield self._vector(subject, f"{name}/spare/{variable.name}", cited, hunts, steps)
        whole = self._control(context, samples[0])
        if cut := whole.inputs["hex"][:-2]:
            step = Step(inputs=whole.inputs | {"hex": cut}, expect={"valid": False}, why="a byte is cut off")
            hunts = f"Bits are read beyond the end of: {title}."
            yield self._vector(subject, f"{name}/cut", [*clauses, _CONSISTENCY], hunts, [whole, step])

    def _wrong_length(
        self, subject: str, name: str, layout: Layout, context: Document, fields: _Fields, length: str
    ) -> Vector:
        right = next(field.raw for field in fields if field.name == length)
        steps = [self._control(context, fields)] + [
            self._refusal(context, _with(fields, length, wrong), f"{length} is {wrong}, not {right}")
            for wrong in (right + 1, right - 1)
        ]
        hunts = f"{length} is not checked against the real length of: {layout.title}."
        return self._vector(subject, f"{name}/length", [layout.clause, _CONSISTENCY], hunts, steps)

    def _encoding(self, name: str, layout: Layout, kind: Kind, samples: list[_Fields]) -> Vector:
        context = {"kind": kind.value, "system_version": str(self._version)}
        steps = [
            Step(inputs=context | {"fields": _pairs(each)}, expect={"bits": _bits(each)})
            for each in samples[: 2 + _MIXED]
        ]
        hunts = f"A field is written with a wrong length or order of bits in: {layout.title}."
        return self._vector("encode", name, [layout.clause], hunts, steps)

    def _packets(self, from_train: bool) -> dict[int, Layout]:
        numbers = sorted(self._language.train_packets if from_train else self._language.track_packets)
        layouts = {number: self._language.packet(number, from_train=from_train) for number in numbers}
        return {number: layout for number, layout in layouts.items() if layout}

    def packets(self) -> Iterator[Vector]:
        for sender in ("track", "train"):
            for number, layout in self._packets(sender == "train").items():
                name, context, samples = f"{sender}/{number}", {"sender": sender}, self._samples(layout)
                yield from self._family("packet", name, layout, context, samples)
                yield self._encoding(name, layout, Kind.RADIO, samples)
                names = {field.name for field in layout.fields}
                if "L_PACKET" in names and OTHER_DATA not in names:
                    yield self._wrong_length("packet", name, layout, context, samples[1], "L_PACKET")

    def telegrams(self, kind: Kind) -> Iterator[Vector]:
        layout, context, packets = HEADERS[kind], {"kind": kind.value}, self._packets(False)
        fixed = {"Q_UPDOWN": 1, "M_VERSION": m_version(self._version), "Q_MEDIA": raw_value("Q_MEDIA", kind)}
        headers, end = self._samples(layout, **fixed), self._draw(packets.pop(END_OF_INFORMATION))
        yield from self._family("header", kind, layout, context, headers)
        yield self._encoding(kind, layout, kind, [header + end for header in headers])
        for number, packet in packets.items():
            fields = headers[number % len(headers)] + self._samples(packet)[-1] + end
            if len(_bits(fields)) > USER_BITS:
                fields = headers[0] + self._draw(packet, min) + end
            if Medium(kind) in packet.media:
                hunts = f"Packet {number} is refused or misread in a {layout.title.lower()}."
                step = self._step(context, fields)
                yield self._vector(
                    "message", f"{kind}/{number}", [layout.clause, packet.clause], hunts, [step]
                )
        default = self._draw(packets[254], min)
        unknown = headers[0] + _with(default, "NID_PACKET", _UNKNOWN_NUMBER) + end
        version_3 = _with(headers[0], "M_VERSION", m_version(SystemVersion(3, 0))) + end
        for name, clause, fields, why in (
            ("unknown", "3.17.3.11", unknown, f"packet {_UNKNOWN_NUMBER} is unknown"),
            ("endless", "7.4.4.1", headers[0] + default, "packet 255 is missing"),
            ("version", "3.17.3.3", version_3, "system version 3.0 is unknown"),
        ):
            steps = [self._control(context, headers[0] + default + end), self._refusal(context, fields, why)]
            hunts = f"It goes unnoticed that {why}."
            yield self._vector("message", f"{kind}/{name}", [clause, layout.clause], hunts, steps)

    def radio_messages(self) -> Iterator[Vector]:
        context = {"kind": Kind.RADIO.value}
        for number, layout in sorted(self._language.messages.items()):
            name, packets, headers = (
                f"radio/{number}",
                self._packets(is_from_train(number)),
                self._samples(layout),
            )
            choices = list(product(*layout.packets))

            def message(
                header: _Fields, numbers: Sequence[int], known: dict[int, Layout] = packets
            ) -> _Fields:
                fields = header + [field for each in numbers for field in self._draw(known[each])]
                return _with(fields, "L_MESSAGE", -(-len(_bits(fields)) // 8))

            samples = [message(header, choices[n % len(choices)]) for n, header in enumerate(headers)]
            yield from self._family("message", name, layout, context, samples)
            yield self._encoding(name, layout, Kind.RADIO, samples)
            yield self._wrong_length("message", name, layout, context, samples[0], "L_MESSAGE")
            allowed = {
                n for peer in radio_peers(number) for n in optional_packets(number, peer, self._language)
            }
            if options := sorted(allowed & packets.keys()):
                steps = [self._step(context, message(headers[0], (*choices[0], each))) for each in options]
                hunts = f"An optional packet is refused or misread in: {layout.title}."
                yield self._vector("message", f"{name}/optional", [layout.clause, "8.4.4.4"], hunts, steps)
            if layout.packets:
                bare = self._refusal(context, message(headers[0], ()), "a mandatory packet is missing")
                steps = [self._control(context, samples[0]), bare]
                hunts = f"It goes unnoticed that a mandatory packet is missing from: {layout.title}."
                yield self._vector("message", f"{name}/bare", [layout.clause, _CONSISTENCY], hunts, steps)


def vectors(seed: int) -> Iterator[Vector]:
    """Each header, packet and message of both system versions."""
    for language, version in _VERSIONS:
        writer = _Writer(language, version, seed)
        yield from writer.packets()
        yield from writer.telegrams(Kind.BALISE)
        yield from writer.telegrams(Kind.LOOP)
        yield from writer.radio_messages()
