"""The journey on which every counter wraps around, judged by the bits that pass."""

from collections import defaultdict
from itertools import groupby, pairwise

import pytest

from etcs_model.codec import Kind, decode
from etcs_model.scenario import installed_monitors, load, run
from etcs_model.soak.wraps import wrap_scenario


@pytest.fixture(scope="module")
def journey():
    seen = defaultdict(list)

    def listen(inputs, outputs, truth):
        for balise in inputs.balises:
            if (counter := decode(Kind.BALISE, balise.hex).header["M_MCOUNT"]) != 255:
                seen["M_MCOUNT"].append(counter)

    summary = run(load(wrap_scenario()), monitors=[listen, *installed_monitors()])
    for way, messages in (("sent", summary.sent), ("received", summary.received)):
        for each in messages:
            message = decode(Kind.RADIO, each.hex)
            seen[f"T_TRAIN {way}"].append(message.header["T_TRAIN"])
            if each.nid_message == 147:
                seen["NID_EM"].append(message.header["NID_EM"])
            if each.nid_message == 158:
                seen["NID_TEXTMESSAGE"].append(message.header["NID_TEXTMESSAGE"])
            seen["NID_TSR"] += [packet["NID_TSR"] for packet in message.packets if packet["NID_PACKET"] == 65]
    return summary, {name: [value for value, _ in groupby(values)] for name, values in seen.items()}


def test_the_train_arrives_undisturbed(journey):
    summary, _ = journey
    assert (summary.violations, summary.arrived) == ([], True)
    assert all(event.done for event in summary.events)


@pytest.mark.parametrize(
    ("counter", "count", "values"), [("NID_EM", 20, 16), ("NID_TSR", 260, 255), ("NID_TEXTMESSAGE", 260, 256)]
)
def test_every_identity_is_used_and_used_again(journey, counter, count, values):
    seen = journey[1][counter]
    assert seen == [(seen[0] + turn) % values for turn in range(count)]


@pytest.mark.parametrize(
    ("counter", "top", "step"),
    [("M_MCOUNT", 252, 25), ("T_TRAIN sent", 2**32 - 2, 1000), ("T_TRAIN received", 2**32 - 2, 1000)],
)
def test_a_counter_falls_once_from_its_top_to_its_bottom(journey, counter, top, step):
    seen = journey[1][counter]
    [(last, first)] = [pair for pair in pairwise(seen) if pair[1] < pair[0]]
    assert top - step <= last <= top
    assert first <= step
