"""A fuzzer's bytes, read as a series of choices: of values, of edits to a document, and of packets."""

import copy
import math

from msgspec import inspect

from etcs_spec.language.layout import Field, Layout
from etcs_spec.language.record import Record
from etcs_spec.language.versions import END_OF_INFORMATION

NUMBERS = (0, 1, -1, 2, 3, 7, 31, 32, 100, 255, 256, 600, 1000, 4095, 16383, 32767, 2**24, 10**6, 10**9)
ODD_NUMBERS = (0.5, 1e-9, 5e-324, -0.0, -1e9, 1e308, math.inf, math.nan, 2**53, 2**64, -(2**64), 10**400)
WORDS = ("", " ", "0", "-1", "1e999", "ff", "x" * 300, "é", "\u0130", "²", "\0", "\n", "\ud800", "../a", "A")
OTHERS = (None, True, False, [], {}, [[]], [{}], [0], [0, 0], [""], {"": 0})


class Choices:
    """Once the bytes are used up, each choice is the first."""

    def __init__(self, data: bytes):
        self.rest = data

    def take(self, count):
        taken, self.rest = self.rest[:count], self.rest[count:]
        return taken

    def below(self, bound):
        return int.from_bytes(self.take(((bound - 1).bit_length() + 7) // 8)) % bound

    def one_of(self, options):
        return options[self.below(len(options))]


def _slots(node):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(value, dict | list):
            yield from _slots(value)


def edited(document, choices, donors=()):
    """A copy with up to four values changed, dropped, repeated, or taken from itself or from `donors`."""
    document = copy.deepcopy(document)
    for _ in range(4):
        if not choices.rest or not (slots := list(_slots(document))):
            break
        node, key = choices.one_of(slots)
        match choices.below(9):
            case 0 | 1:
                node[key] = choices.one_of(NUMBERS)
            case 2:
                node[key] = choices.one_of(ODD_NUMBERS)
            case 3:
                node[key] = choices.one_of(WORDS)
            case 4:
                node[key] = copy.deepcopy(choices.one_of(OTHERS))
            case 5:
                del node[key]
            case 6 if isinstance(node, list):
                node.insert(choices.below(len(node)), copy.deepcopy(node[key]))
            case 7 if isinstance(node[key], float | int) and abs(node[key]) < 1e9:
                node[key] += choices.below(256) - 128
            case _:
                _graft(node, key, choices.one_of((document, *donors)), choices)
    return document


def _graft(node, key, donor, choices):
    """Take what the donor has under a key of this name, or all the keys of a table that has one."""
    if alike := [(other, name) for other, name in _slots(donor) if name == key]:
        other, name = copy.deepcopy(choices.one_of(alike))
        if isinstance(node, dict) and choices.below(2):
            node.update(other)
        else:
            node[key] = other[name]


def of_type(kind, choices):
    """A plain value that JSON can hold, for a type of msgspec. It need not be within the type's range."""
    match kind:
        case inspect.UnionType():
            return of_type(choices.one_of(kind.types), choices)
        case inspect.StructType():
            given = (each for each in kind.fields if each.required or choices.below(3) == 1)
            tag = {kind.tag_field: kind.tag} if kind.tag_field else {}
            return tag | {each.encode_name: of_type(each.type, choices) for each in given}
        case inspect.VarTupleType():
            return [of_type(kind.item_type, choices) for _ in range(choices.one_of((1, 1, 1, 2, 3, 40)))]
        case inspect.TupleType():
            return [of_type(each, choices) for each in kind.item_types]
        case inspect.EnumType():
            return choices.one_of(list(kind.cls)).value
        case inspect.BoolType():
            return bool(choices.below(2))
        case inspect.IntType():
            return choices.one_of((*NUMBERS, 2**53, 2**64, -(2**63)))
        case inspect.FloatType():
            return choices.one_of((*NUMBERS, 0.5, 1e-9, 5e-324, 1e308, -1e308))
        case inspect.StrType():
            return choices.one_of(("1", "1" * 17, "€", *(each for each in WORDS if each != "\ud800")))
    return None


class _Drawing:
    """A channel that gives values which the language allows: small, extreme, special or any."""

    def __init__(self, choices, language, fixed):
        self.choices, self.variables, self.fixed = choices, language.variables, fixed

    def value(self, field: Field, given: Record):
        choices, variable = self.choices, self.variables[field.name]
        if field.key in self.fixed:
            return self.fixed[field.key]
        if field.body is not None:
            return choices.below(4) if field.body else 0
        way, normal = choices.below(8), variable.normal
        if variable.special and (way == 7 or not normal):
            return choices.one_of(list(variable.special))
        if not normal:
            return 0
        count = normal[-1] - normal[0] + 1
        return normal[-1] if way == 6 else normal[0] + choices.below(count if way == 5 else min(count, 256))

    def rest(self, given, stated_length):
        return "1" * self.choices.below(20)


def drawn(layout: Layout, language, choices, **fixed):
    """A header or a packet."""
    return layout.walk(_Drawing(choices, language, {"NID_PACKET": layout.number, "L_PACKET": 0} | fixed))


def drawn_packets(numbers, language, choices):
    """Up to four different packets out of some, all valid for both directions."""
    layouts = [each for n in sorted(numbers) if n != END_OF_INFORMATION and (each := language.packet(n))]
    count = min(len(layouts), 1 + choices.below(4))
    return [drawn(layouts.pop(choices.below(len(layouts))), language, choices, Q_DIR=2) for _ in range(count)]
