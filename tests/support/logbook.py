"""One whole run, with what the EVC stored on the way. Places are on the line's axis."""

import copy
from collections import defaultdict

from etcs_model.codec import Kind, decode
from etcs_model.interfaces.euroradio import ConnectRequest, DataIndication, DataRequest
from etcs_model.interfaces.outputs import EventKind
from etcs_model.scenario import Journey
from etcs_model.scenario.summary import Observer
from etcs_spec.modes.stored_data import Data
from etcs_spec.vocabulary import VERSION_2_0

_SLOTS = ("static_speed", "gradient", "mode_profile", "national_values", "conditional_stops", "authority")


class Logbook:
    def __init__(self, line, version=VERSION_2_0, **options):
        self._version = version
        self.cycles, self.events, self.groups, self.lrbgs, self.restrictions = [], [], [], [], []
        self.history = defaultdict(list)
        """For some slots, each value that they held and what to add to its locations."""
        self.level_orders = {}
        self.national_values_changed_at = self.copy_at_midway = None
        self._seen_restrictions = set()
        journey, observer = Journey(line, **options), Observer(line.name)
        for cycle in journey:
            observer.see(cycle)
            self._note(cycle, journey.evc._store, journey.evc._position)
            if self.copy_at_midway is None and cycle.truth.front_m > (journey.start_m + journey.end_m) / 2:
                self.copy_at_midway = len(self.cycles) - 1, copy.deepcopy(journey.evc)
        self.summary = observer.summary()

    def _note(self, cycle, store, position):
        self.cycles.append(cycle)
        front = cycle.truth.front_m
        offset = front - cycle.outputs.position.front_m
        self.events += [(front, event) for event in cycle.outputs.events]
        if position.groups_passed > len(self.groups):
            self.groups.append(position.last_group)
        lrbg = cycle.outputs.position.lrbg
        if lrbg is not None and (not self.lrbgs or self.lrbgs[-1][0] != lrbg):
            self.lrbgs.append((lrbg, position.location(lrbg) + offset, position.direction(lrbg)))
        if cycle.outputs.events:
            self.level_orders[front] = store.level_order.value, offset
        for name in _SLOTS:
            value, history = getattr(store, name).value, self.history[name]
            if not history or value is not history[-1][0]:
                if name == "national_values" and len(history) == 1:
                    self.national_values_changed_at = front
                history.append((value, offset))
        for segment in store.slots[Data.TSR].value.segments:
            if segment not in self._seen_restrictions:
                self._seen_restrictions.add(segment)
                self.restrictions.append((segment.start + offset, segment.end + offset, segment.value))

    def at(self, place):
        """The first cycle in which the front end has reached a place."""
        return next(cycle for cycle in self.cycles if cycle.truth.front_m >= place - 1e-3)

    def last_stored(self, slot, place):
        """The last value that a profile held at a place."""
        for profile, offset in reversed(self.history[slot]):
            for segment in profile.segments:
                if segment.start <= place - offset < segment.end:
                    return segment.value
        return None

    def evaluated(self, kind, verdicts=(EventKind.ACCEPTED, EventKind.BUFFERED, EventKind.REJECTED)):
        """Where the front end was each time the filters judged a kind of information."""
        return [at for at, event in self.events if event.kind in verdicts and event.detail.split()[0] == kind]

    def accepted(self, kind):
        return self.evaluated(kind, [EventKind.ACCEPTED])

    def buffered(self, kind):
        return self.evaluated(kind, [EventKind.BUFFERED])

    def by_balise(self, place):
        return bool(self.at(place).inputs.balises)

    def received(self, nid_message):
        """Each such message to the train, with its cycle."""
        return self._messages(nid_message, DataIndication, lambda cycle: cycle.inputs.radio)

    def sent(self, nid_message):
        """Each such message from the train, with its cycle."""
        return self._messages(nid_message, DataRequest, lambda cycle: cycle.outputs.radio)

    def _messages(self, nid_message, kind, primitives):
        return [
            (cycle, decode(Kind.RADIO, primitive.hex, self._version))
            for cycle in self.cycles
            for primitive in primitives(cycle)
            if isinstance(primitive, kind) and int(primitive.hex[:2], 16) == nid_message
        ]

    def calls(self):
        return [(c, p) for c in self.cycles for p in c.outputs.radio if isinstance(p, ConnectRequest)]

    def requests(self, what):
        """Each cycle in which the display starts to ask for an acknowledgement."""
        pairs = zip(self.cycles, self.cycles[1:], strict=False)
        return [
            now for last, now in pairs if now.outputs.dmi.acknowledge == what != last.outputs.dmi.acknowledge
        ]

    def texts(self):
        """Each text that was shown, from where and to where."""
        shown, since = [], {}
        for cycle in self.cycles:
            for text in cycle.outputs.dmi.texts:
                since.setdefault(text, cycle.truth.front_m)
            for text in [text for text in since if text not in cycle.outputs.dmi.texts]:
                shown.append((text, since.pop(text), cycle.truth.front_m))
        return shown
