"""Juridical messages as strings of 0 and 1, cut by the widths in SUBSET-027 and not by our layouts."""

from msgspec import structs

from support.bench import CONFIG, Bench, full_supervision

HEADER_BITS = 8 + 11 + 16 + 22 + 75 + 10 + 128 + 24 + 7 + 3 + 4


def bits(*fields):
    """Pairs of a value and its width."""
    return "".join(f"{value:0{width}b}" for value, width in fields)


def of_hex(digits):
    return f"{int(digits, 16):0{4 * len(digits)}b}"


def padded(content):
    """The content of a message, with the zeros up to its last whole byte."""
    return content + "0" * (-(HEADER_BITS + len(content)) % 8)


def body(*fields, then=""):
    return padded(bits(*fields) + (then and of_hex(then)))


class Tape:
    """Stands in for the EVC of a bench, and keeps the juridical messages."""

    def __init__(self, evc):
        self.evc, self.messages = evc, []

    def step(self, inputs):
        outputs = self.evc.step(inputs)
        self.messages += map(of_hex, outputs.juridical)
        return outputs

    def whole(self, number):
        return [message for message in self.messages if int(message[:8], 2) == number]

    def __getitem__(self, number):
        """What follows the header in each message of one kind."""
        return [message[HEADER_BITS:] for message in self.whole(number)]

    def last_bitset(self, number, width):
        """The numbers, from 1, of the bits that are set."""
        return {place for place, bit in enumerate(reversed(self[number][-1][:width]), 1) if bit == "1"}


def recording(**changes):
    return structs.replace(CONFIG, juridical_recording=True, **changes)


def _taped(bench):
    bench.evc = Tape(bench.evc)
    return bench, bench.evc


def switched_off(**changes):
    return _taped(Bench(recording(**changes)))


def under_way(*content, **options):
    return _taped(full_supervision(*content, config=recording(), **options))
