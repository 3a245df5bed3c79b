"""Each target by name, with the inputs that the fuzzer starts from."""

import random
from collections.abc import Callable
from typing import NamedTuple

from fuzz import bits, documents


class Target(NamedTuple):
    check: Callable[[bytes], None]
    grow: Callable[[list[bytes]], list[bytes]]
    """Makes inputs, with the help of some random bytes."""

    def seeds(self, count):
        chance = random.Random(0)
        return self.grow([chance.randbytes(400) for _ in range(count)])


TARGETS = {
    "telegrams": Target(bits.telegrams, bits.telegram_seeds),
    "messages": Target(bits.messages, bits.message_seeds),
    "pasted": Target(documents.pasted, documents.pasted_seeds),
    "fields": Target(documents.fields, documents.field_seeds),
    "euroradio": Target(bits.euroradio_frames, bits.euroradio_seeds),
    "train-interface": Target(bits.train_interface_frames, bits.train_interface_seeds),
    "recordings": Target(documents.recordings, documents.recording_seeds),
    "traces": Target(documents.traces, documents.trace_seeds),
    "scenarios": Target(documents.scenarios, documents.scenario_seeds),
    "lines": Target(documents.lines, documents.line_seeds),
    "curves": Target(documents.curve_cases, documents.case_seeds),
    "vectors": Target(documents.vector_folders, documents.vector_seeds),
    "evc-bits": Target(bits.evc_raw_bits, bits.evc_raw_seeds),
    "evc-packets": Target(bits.evc_packets, list),
    "evc-inputs": Target(bits.evc_inputs, list),
}
