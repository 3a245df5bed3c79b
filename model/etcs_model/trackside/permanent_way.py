"""Where trains truly are: the sections under them, and the balises and loops that their antennas pass."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping

from msgspec import Struct

from etcs_model.trackside.engineering import Engineering, Group
from etcs_model.trackside.interlocking import Interlocking
from etcs_model.trackside.lineside import Lineside
from etcs_model.trackside.network import Mobile
from etcs_model.trackside.siting import BALISE_PITCH_M
from etcs_spec.trackside.authority import KEEP_OFF
from etcs_spec.trackside.routes import Aspect
from etcs_spec.units import UNLIMITED, Metres

_SIGHT_M = 30_000


class Balise(Struct, frozen=True):
    """A balise that an antenna has passed. `index` is its N_PIG."""

    position_m: Metres
    hex: str
    group: str
    index: int


class Sight(Struct, frozen=True):
    """What lies ahead of a driver. A position is infinite where there is no such thing."""

    signal_m: Metres
    signal: str | None
    proceed: bool
    stop_m: Metres
    """The first signal at stop, or the end of the track."""
    train_m: Metres
    """The rear of the next train, if it is before `stop_m` or just beyond."""


class Body:
    """A train on the rails. `path` holds the sections from the start of the line to its front end."""

    def __init__(
        self, name: str, front: Metres, length: Metres, antenna: Metres, via: tuple[str, ...]
    ) -> None:
        self.name, self.front, self.length, self.antenna, self.via = name, front, length, antenna, via
        self.path: list[int] = []
        self.rear_index = 0
        self.quiet: tuple[Metres, Metres] = (UNLIMITED, -UNLIMITED)
        """Between these positions of its front end, it meets nothing."""
        self.latched: dict[int, tuple[str, ...]] = {}
        """The message of each group that it has begun to pass, which does not change under it."""
        self.passing: tuple[Metres, str | None, bool] = (-UNLIMITED, None, False)
        """The last level 1 signal that its front end has passed, and whether that was off."""
        self.loop: int | None = None
        self.loop_due_ms = 0
        self.mobile = Mobile()

    @property
    def rear(self) -> Metres:
        """Its rear end."""
        return self.front - self.length


class PermanentWay:
    """Moves trains over the sections as the points lie, and tells the interlocking."""

    def __init__(
        self,
        plan: Engineering,
        interlocking: Interlocking,
        lineside: Lineside,
        misplaced: Mapping[str, float],
    ) -> None:
        self._plan, self._layout = plan, plan.layout
        self._sections, self._interlocking, self._lineside = plan.layout.sections, interlocking, lineside
        self._on: list[list[Body]] = [[] for _ in self._sections]
        self._balises: list[list[tuple[Metres, int, int]]] = [[] for _ in self._sections]
        """By section: the position of each balise, the NID_BG of its group and its N_PIG."""
        for group in plan.groups:
            for index in range(group.balises):
                at = group.at + index * BALISE_PITCH_M + misplaced.get(group.name, 0.0)
                self._balises[self._layout.section_at(group.track, at)].append((at, group.nid_bg, index))
        for balises in self._balises:
            balises.sort()
        self._loops: dict[int, tuple[Metres, int]] = {}
        """By section: where the loop in it starts, and its signal."""
        for number, post in enumerate(self._layout.posts):
            if (start := post.given.loop_from_m) is not None:
                last = self._layout.section_at(post.given.track, post.at)
                for section in (*self._layout.leading_to(last, post.given.track, start + 1), last):
                    self._loops[section] = start, number

    def place(self, body: Body, track: str) -> None:
        """Put a train on a track."""
        last = self._layout.section_at(track, body.front)
        body.path = [*self._layout.leading_to(last, track, -UNLIMITED), last]
        body.rear_index = self._index_at(body, body.rear)
        for index in range(body.rear_index, len(body.path)):
            self._on[body.path[index]].append(body)
            self._interlocking.enter(body.path[index], body.rear - KEEP_OFF)
        self._look_around(body)

    def lift(self, body: Body) -> None:
        """Take a train off the line."""
        for section in body.path[body.rear_index :]:
            self._leave(body, section)

    def move(self, body: Body, front: Metres) -> tuple[Balise, ...]:
        """Move a train, and give the balises that its antenna passes."""
        start, end = body.front - body.antenna, front - body.antenna
        passed = tuple(self._passed(body, end, start))[::-1] if end < start else ()
        body.front = front
        self._move_front(body)
        if end > start:
            passed = tuple(self._passed(body, start, end, forwards=True))
        self._move_rear(body)
        self._look_around(body)
        return passed

    def trains_in(self, section: int) -> list[Body]:
        """The trains that are in a section."""
        return self._on[section]

    def ahead(self, body: Body) -> Iterator[int]:
        """The sections from a train's front end on, as the points lie."""
        section: int | None = body.path[-1]
        while section is not None and self._sections[section].start < body.front + _SIGHT_M:
            yield section
            section = self._interlocking.onward[section]

    def sight(self, body: Body) -> Sight:
        """The signals and the train ahead. A level 1 signal is ahead until the antenna has passed it."""
        passing = body.front - body.antenna <= body.passing[0] < body.front
        first = body.passing if passing else (UNLIMITED, None, False)
        stop = train = UNLIMITED
        for number in self.ahead(body):
            section = self._sections[number]
            for other in self._on[number]:
                if other.front > body.front:
                    train = min(train, max(other.rear, section.start))
            if stop < UNLIMITED:
                break
            if section.post is not None:
                seen = self._seen(section.post)
                first = seen if first[1] is None else first
                stop = UNLIMITED if seen[2] else seen[0]
        return Sight(*first, stop, train)

    def _seen(self, signal: int) -> tuple[Metres, str, bool]:
        post = self._layout.posts[signal]
        return post.at, post.name, self._interlocking.aspect(signal) is not Aspect.STOP

    def _index_at(self, body: Body, place: Metres) -> int:
        index = len(body.path) - 1
        while index and self._sections[body.path[index]].start >= place:
            index -= 1
        return index

    def _enter(self, body: Body, section: int) -> None:
        self._on[section].append(body)
        self._interlocking.enter(section)

    def _leave(self, body: Body, section: int) -> None:
        self._on[section].remove(body)
        self._interlocking.leave(section)
        self._clear_signal(section)

    def _clear_signal(self, section: int) -> None:
        if (signal := self._sections[section].post) is not None:
            self._lineside.straddled.discard(signal)

    def _move_front(self, body: Body) -> None:
        path = body.path
        while body.front > (section := self._sections[path[-1]]).end:
            # The signal goes back to stop only when the antenna, too, is past its balises.
            if section.post is not None and (group := self._plan.at_signal.get(section.post)):
                self._latch(body, group)
                body.passing = self._seen(section.post)
                self._lineside.straddled.add(section.post)
            onward = self._interlocking.onward[path[-1]]
            if onward is None:
                break
            path.append(onward)
            self._enter(body, onward)

    def _move_rear(self, body: Body) -> None:
        path, rear_index = body.path, self._index_at(body, body.rear)
        while body.rear_index > rear_index:
            body.rear_index -= 1
            self._enter(body, path[body.rear_index])
        while body.rear_index < rear_index:
            self._leave(body, path[body.rear_index])
            body.rear_index += 1
        while body.front <= self._sections[path[-1]].start:
            self._leave(body, path.pop())
            body.latched.clear()
            self._clear_signal(path[-1])

    def _latch(self, body: Body, group: Group) -> tuple[str, ...]:
        if group.nid_bg not in body.latched:
            body.latched[group.nid_bg] = self._lineside.telegrams(group)
        return body.latched[group.nid_bg]

    def _passed(self, body: Body, start: Metres, end: Metres, forwards: bool = False) -> Iterator[Balise]:
        for section in body.path[max(0, self._index_at(body, start) - 1) :]:
            for at, nid_bg, index in self._balises[section]:
                if start < at <= end:
                    group = self._plan.by_identity[nid_bg]
                    yield Balise(at, self._latch(body, group)[index], group.name, index)
                    if not forwards or index == group.balises - 1:
                        del body.latched[nid_bg]

    def _look_around(self, body: Body) -> None:
        """Find how far the train can move either way before anything happens."""
        antenna = body.front - body.antenna
        under = body.path[self._index_at(body, antenna)]
        section, balises = self._sections[under], self._balises[under]
        marks = [section.start, section.end]
        index = bisect_right(balises, antenna, key=_place)
        marks += [at for at, _, _ in balises[max(0, index - 1) : index + 1]]
        start, signal = self._loops.get(under, (UNLIMITED, None))
        body.loop = signal if antenna >= start else None
        marks = [mark + body.antenna for mark in (*marks, start)]
        first, last = self._sections[body.path[-1]], self._sections[body.path[body.rear_index]]
        marks += [first.start, first.end, last.start + body.length, last.end + body.length]
        low = max(mark for mark in (*marks, -UNLIMITED) if mark <= body.front + 1e-6)
        high = min(mark for mark in (*marks, UNLIMITED) if mark >= body.front - 1e-6)
        body.quiet = low + 1e-6, high - 1e-6


def _place(balise: tuple[Metres, int, int]) -> Metres:
    return balise[0]
