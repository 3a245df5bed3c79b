"""A whole trackside, built from a line description, for any number of trains."""

from collections.abc import Mapping
from functools import partial
from itertools import combinations
from math import isfinite

from etcs_model.interfaces.driver import EnterRbcContact
from etcs_model.interfaces.euroradio import ConnectRequest, FromEuroRadio, ToEuroRadio
from etcs_model.trackside import snapshot
from etcs_model.trackside.checks import check_description, check_layout, require, require_known
from etcs_model.trackside.commands import Command
from etcs_model.trackside.control import Control, ForSignal, ForTrain
from etcs_model.trackside.description import MAIN, LineDescription
from etcs_model.trackside.far_rbcs import FarRbcs
from etcs_model.trackside.interlocking import Interlocking
from etcs_model.trackside.layout import Layout
from etcs_model.trackside.lineside import Lineside, engineered
from etcs_model.trackside.network import Network, Subscriber
from etcs_model.trackside.packets import rbc_number, riu_number
from etcs_model.trackside.permanent_way import Balise, Body, PermanentWay, Sight
from etcs_model.trackside.rbc.centre import Rbc
from etcs_model.trackside.restrictions import Restrictions
from etcs_model.trackside.riu import Riu
from etcs_model.trackside.route_setting import RouteSetting
from etcs_model.trackside.signs import Sign, speed_signs
from etcs_model.trackside.snapshot import Snapshot, TrainView
from etcs_model.trackside.terrain import Terrain
from etcs_spec.trackside.exchange import (
    FromRbc,
    RouteRelease,
    TrainCharacteristics,
    TrainPosition,
    tells_interlocking,
)
from etcs_spec.trackside.routes import RouteState
from etcs_spec.units import Metres
from etcs_spec.vocabulary import LevelChoice, split_id

__all__ = ["Balise", "Sight", "Snapshot", "World"]

_ROUTE_SETTING_MS = 1000
_LOOP_MS = 500


class World:
    """Call `step` once a cycle, and `move`, `loop_message` and `exchange` for each train.

    It is deterministic plain data: a `copy.deepcopy` goes on identically. `misplaced` moves balise groups,
    by name, away from where the linking and the RBC take them to be.
    """

    def __init__(self, line: LineDescription, misplaced: Mapping[str, float] | None = None) -> None:
        check_description(line)
        self.line, self._layout = line, Layout(line)
        layout = self._layout
        check_layout(layout)
        plan = engineered(layout)
        self.groups = plan.groups
        for name in misplaced or ():
            require_known(name, (group.name for group in plan.groups), "balise group", "misplaced")
        self.terrain = Terrain([(float(start), float(slope)) for start, slope in plan.slopes])
        self.national_systems = tuple(
            sorted({z.choice.nid_ntc for z in layout.zones if z.choice.nid_ntc is not None})
        )
        self._tsrs = Restrictions(line)
        self._interlocking = Interlocking(layout)
        self._lineside = Lineside(plan, self._interlocking, self._tsrs)
        self._way = PermanentWay(plan, self._interlocking, self._lineside, misplaced or {})
        self._setting = RouteSetting(layout, self._interlocking, self._way)
        numbers = dict.fromkeys(zone.rbc for zone in layout.zones if zone.rbc is not None)
        self.rbcs = {number: Rbc(number, plan, self._tsrs) for number in numbers}
        subscribers: dict[str, Subscriber] = {rbc_number(number): rbc for number, rbc in self.rbcs.items()}
        for riu in dict.fromkeys(signal.riu for signal in line.signals if signal.riu is not None):
            subscribers[riu_number(riu)] = Riu(riu, plan, self._lineside)
        self._network = Network(subscribers)
        self._trains: dict[str, Body] = {}
        self._control = Control(plan, self._setting, self._lineside, self._tsrs, self.rbcs, self._trains)
        self._time_ms = self._setting_due_ms = 0
        self.far_rbcs: FarRbcs | None = None

    def level_at(self, place: Metres) -> LevelChoice:
        """The level of the line at a position."""
        return self._layout.zone_at(place).choice

    def rbc_at(self, place: Metres) -> EnterRbcContact:
        """What a driver enters to call the RBC of a position, or the next one ahead."""
        zones = self._layout.zones[self._layout.zone_number(place) :]
        rbc = next((zone.rbc for zone in zones if zone.rbc is not None), None)
        return EnterRbcContact() if rbc is None else EnterRbcContact(self.line.nid_c, rbc, rbc_number(rbc))

    def is_clear(self, from_m: Metres, to_m: Metres, track: str = MAIN) -> bool:
        """Whether a train can be put on a stretch: none is there, and none may be on its way there."""
        layout, interlocking = self._layout, self._interlocking
        last = layout.section_at(track, to_m)
        for section in (*layout.leading_to(last, track, from_m), last):
            if any(body.front > from_m and body.rear < to_m for body in self._way.trains_in(section)):
                return False
            if (number := interlocking.holder[section]) is not None:
                behind = (self._way.trains_in(each) for each in layout.routes[number].sections)
                coming = any(body.front <= from_m for bodies in behind for body in bodies)
                if coming or interlocking.lockings[number].state is not RouteState.USED:
                    return False
        return True

    def add_train(
        self,
        name: str,
        front_m: Metres = 0.0,
        length_m: Metres = 200.0,
        antenna_m: Metres = 3.0,
        track: str = MAIN,
        via: tuple[str, ...] = (),
    ) -> None:
        """Put a train on the line. Automatic route setting sends it into the tracks of `via`."""
        layout = self._layout
        require(name not in self._trains, "name", "is that of another train")
        require_known(track, (MAIN, *layout.tracks), "track", "track")
        for each in via:
            require_known(each, (MAIN, *layout.tracks), "track", "via")
        own = layout.tracks.get(track)
        on_track = (
            own.from_m < front_m <= own.to_m if own else isfinite(front_m) and front_m <= self.line.length_m
        )
        require(on_track, "front_m", f"is not on the track {track!r}")
        require(length_m > 0, "length_m", "must be positive")
        body = self._trains[name] = Body(name, front_m, length_m, antenna_m, tuple(via))
        self._way.place(body, track)
        for each in via:
            self._prepare_points(body, each)
        self._interlocking.step(self._time_ms / 1000)

    def remove_train(self, name: str) -> None:
        """Take a train off the line."""
        body = self._trains.pop(name)
        self._network.cut_off(body.mobile)
        self._way.lift(body)
        if self.far_rbcs is not None:
            self.far_rbcs.remove(name)
        if body.mobile.engine is not None:
            for rbc in self.rbcs.values():
                rbc.deregister(body.mobile.engine)

    def set_length(self, name: str, length_m: Metres) -> None:
        """Make a train longer or shorter at its rear."""
        require(length_m > 0, "length_m", "must be positive")
        body = self._trains[name]
        body.length = length_m
        self._way.move(body, body.front)

    def part(self, name: str, wagons: str, length_m: Metres) -> None:
        """Leave the last metres of a train where they are, as a train of their own."""
        body = self._trains[name]
        front = body.rear + length_m
        sections = (self._layout.sections[each] for each in reversed(body.path))
        track = next((section.track for section in sections if section.start < front), MAIN)
        self.add_train(wagons, min(front, self.line.length_m), length_m, track=track)
        self.set_length(name, body.length - length_m)

    def step(self, time_ms: int) -> None:
        """Run the interlocking, route setting, the RBCs and the radio infill units."""
        self._time_ms = time_ms
        interlocking = self._interlocking
        if time_ms >= self._setting_due_ms:
            self._setting_due_ms = time_ms + _ROUTE_SETTING_MS
            interlocking.step(time_ms / 1000)
            self._setting.step(self._trains.values())
        if self.far_rbcs is not None:
            told, interlocking.outbox = interlocking.outbox, []
            for message in self.far_rbcs.step(time_ms, told):
                interlocking.receive(message)
        self._carry_messages()
        self._network.step(time_ms)
        self._carry_messages()

    def move(self, name: str, front_m: Metres) -> tuple[Balise, ...]:
        """Move a train's front end, and give the balises that its antenna has passed, in that order."""
        body = self._trains[name]
        low, high = body.quiet
        if low < front_m < high or front_m == body.front:
            body.front = front_m
            return ()
        return self._way.move(body, front_m)

    def loop_message(self, name: str) -> str | None:
        """The message of the loop under a train's antenna, twice a second."""
        body = self._trains[name]
        if body.loop is None or self._time_ms < body.loop_due_ms or body.loop in self._lineside.straddled:
            return None
        body.loop_due_ms = self._time_ms + _LOOP_MS
        return self._lineside.loop_message(body.loop)

    def exchange(self, name: str, sent: tuple[ToEuroRadio, ...]) -> tuple[FromEuroRadio, ...]:
        """Take the primitives that a train has sent, and give those that have come for it."""
        body = self._trains[name]
        mobile = body.mobile
        far: tuple[FromEuroRadio, ...] = ()
        if self.far_rbcs is not None:
            sent, far = self.far_rbcs.exchange(name, sent, mobile.covered)
        if not (sent or mobile.inbox or mobile.failing_at):
            return far
        return far + self._network.exchange(mobile, sent, partial(self._dialled, body))

    def set_coverage(self, name: str, covered: bool) -> None:
        """Start or end a radio outage of a train."""
        mobile = self._trains[name].mobile
        mobile.covered = covered
        if not covered:
            self._network.cut_off(mobile)

    def check(self, command: Command) -> None:
        """Refuse a command that names what the line does not have."""
        self._control.check(command)

    def command(self, command: Command) -> bool:
        """Carry out a command. False if it cannot be done now, as for a train that no RBC talks to."""
        done = self._control.carry_out(command)
        if self.far_rbcs is None or isinstance(command, ForSignal):
            return done
        passed_on = self.far_rbcs.command(command)
        return passed_on if isinstance(command, ForTrain) else done

    def sight(self, name: str) -> Sight:
        """What the driver of a train sees."""
        return self._way.sight(self._trains[name])

    def signs(self, name: str) -> tuple[Sign, ...]:
        """The speed signs that the driver of a train must heed."""
        return speed_signs(self.line, self._tsrs.in_force.values(), self._trains[name])

    def collisions(self) -> tuple[tuple[str, str], ...]:
        """The pairs of trains that are on the same piece of track."""
        pairs = set()
        for body in self._trains.values():
            section = body.path[-1]
            if len(sharing := self._way.trains_in(section)) > 1:
                start, end = self._layout.sections[section].start, self._layout.sections[section].end
                for one, other in combinations(sharing, 2):
                    if max(one.rear, other.rear, start) < min(one.front, other.front, end):
                        pairs.add((min(one.name, other.name), max(one.name, other.name)))
        return tuple(sorted(pairs))

    def snapshot(self) -> Snapshot:
        """Signals, routes, points, trains, authorities and TSRs as they are."""
        layout, bodies = self._layout, self._trains.values()
        return Snapshot(
            signals=tuple(snapshot.signals(layout, self._interlocking, self._lineside)),
            routes=tuple(snapshot.routes(layout, self._interlocking)),
            points=tuple(snapshot.points(layout, self._interlocking)),
            trains=tuple(
                TrainView(b.name, layout.sections[b.path[-1]].track, b.front, b.rear) for b in bodies
            ),
            authorities=tuple(snapshot.authorities(self.rbcs.values(), bodies)),
            tsrs=tuple(self._tsrs.in_force.values()),
        )

    def _prepare_points(self, body: Body, track: str) -> None:
        """Throw the points into a track for a train that is put between them and their signal."""
        if (own := self._layout.tracks.get(track)) and own.from_m >= body.front:
            first = self._layout.section_at(track, own.from_m)
            toe = self._layout.sections[first].before[0]
            if self._interlocking.holder[toe] is None:
                self._interlocking.throw(toe, first)

    def _dialled(self, body: Body, request: ConnectRequest) -> str | None:
        """Whom a call reaches: by its number, by the identity called, or by where the caller is."""
        if request.number in self._network.subscribers:
            return request.number
        if request.called is None:
            return self.rbc_at(body.front).number
        nid_c, nid_rbc = split_id(request.called)
        return rbc_number(nid_rbc) if nid_c == self.line.nid_c else None

    def _carry_messages(self) -> None:
        interlocking, rbcs = self._interlocking, self.rbcs.values()
        busy = True
        while busy:
            busy = False
            if interlocking.outbox:
                told, interlocking.outbox = interlocking.outbox, []
                for rbc in rbcs:
                    for message in told:
                        rbc.receive(message)
            for rbc in rbcs:
                if rbc.books.outbox:
                    busy = True
                    for answer in rbc.told():
                        self._deliver(rbc, answer)

    def _deliver(self, sender: Rbc, message: FromRbc) -> None:
        if isinstance(message, RouteRelease):
            self._interlocking.receive(message)
        elif not isinstance(message, TrainCharacteristics):
            for rbc in self.rbcs.values():
                if rbc is not sender:
                    rbc.receive(message)
            if isinstance(message, TrainPosition):
                level = self.level_at(message.min_front).level
                if not message.routes or tells_interlocking("train_position", level):
                    self._interlocking.receive(message)
