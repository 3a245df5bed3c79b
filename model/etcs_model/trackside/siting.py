"""Where the balise groups of a line lie, and the orders that they always give."""

from bisect import bisect_left, insort
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, pairwise
from typing import TypeAlias

from etcs_model.trackside import packets
from etcs_model.trackside.checks import require
from etcs_model.trackside.description import MAIN, BaliseGroup, Text
from etcs_model.trackside.layout import Layout, Post, Zone
from etcs_model.trackside.national import national_packets
from etcs_spec.language.record import Record
from etcs_spec.language.versions import Language
from etcs_spec.vocabulary import EQUIPPED_LEVELS, Level

BALISE_PITCH_M = 3
CALL_M = 1500
"""How far before its area trains are told to call an RBC."""
_HOME_M = 50
_BEFORE_MARKER_M = 50
_BEFORE_SIGNAL_M = 150
"""A group this close to a level 1 signal lets the on-board work out a release speed that is of use."""
_ROOM_M = 30
"""A group of eight balises fits into this."""
_ANNOUNCEMENT_M, _ACKNOWLEDGEMENT_M = 600, 300
_LATE_BY_M = 100
"""An announced border lies this far beyond the true one, so that the border's own group is read first."""
_MAX_GROUPS = 16_000

Order: TypeAlias = Callable[[int], Record]
"""A packet, given where the first balise of its group lies."""


class Site:
    """The place of a group while the line is being engineered."""

    def __init__(self, track: str, at: int, place: str, given: BaliseGroup | None = None) -> None:
        self.track, self.at, self.place, self.given = track, at, place, given
        self.name = given.name if given else None
        self.nid_bg = given.nid_bg if given else None
        self.ends_at_signal = False
        """If so, `at` is its last balise and not its first."""
        self.repeats: int | None = None
        """The signal whose LEU switches it."""
        self.orders: list[Order] = []

    def add(self, *fixed: Record) -> None:
        """Add packets that hold no distance."""
        self.orders += [partial(_fixed, each) for each in fixed]

    def takes(self, order: Order) -> bool:
        """Whether an order may be added: a group has one packet of a type."""
        shares = self.given is None and (self.repeats is None or self.ends_at_signal)
        return shares and all(
            each(self.at)["NID_PACKET"] != order(self.at)["NID_PACKET"] for each in self.orders
        )


def _fixed(content: Record, origin: int) -> Record:
    return content


def _text(text: Text, origin: int) -> Record:
    start = max(origin, text.from_m)
    return packets.plain_text(text.text, start - origin, max(0, text.to_m - start), text.acknowledge)


def _loop_marker(nid_loop: int, start: int, end: int, origin: int) -> Record:
    distance = max(0, start - origin)
    return packets.packet(
        134, NID_LOOP=nid_loop, D_LOOP=distance, L_LOOP=end - start, Q_LOOPDIR=1, Q_SSCODE=0
    )


def announcement(zone: Zone, origin: int) -> Record:
    """Packet 41 for the border into a zone."""
    distance = max(0, int(zone.start) + _LATE_BY_M - origin)
    return packets.level_order(zone.choice, distance, _ACKNOWLEDGEMENT_M + _LATE_BY_M)


def _position(site: Site) -> int:
    return site.at


class Siting:
    """The sites of a line: those it lists, those its signals and borders need, and those that fill gaps."""

    def __init__(self, layout: Layout, language: Language) -> None:
        self._layout, self._line, self._language = layout, layout.line, language
        self._national = national_packets(self._line)
        self._by_track: dict[str, list[Site]] = {name: [] for name in (MAIN, *layout.tracks)}
        self._places = {id(signal): f"signals[{n}]" for n, signal in enumerate(self._line.signals)}
        for index, given in enumerate(self._line.balise_groups):
            site = self._lay(Site(given.track, given.at_m, f"balise_groups[{index}]", given))
            site.add(*packets.raw_packets(given.packets, language, f"{site.place}.packets"))
        for number, post in enumerate(layout.posts):
            if post.beyond:
                self._equip_signal(number, post)
        if layout.zones[0].choice.level in EQUIPPED_LEVELS or self._national:
            self._home()
        self._give_orders()
        self._fill_gaps()
        self.sites = sorted((site for on in self._by_track.values() for site in on), key=_position)
        require(len(self.sites) <= _MAX_GROUPS, "balise_spacing_m", f"gives over {_MAX_GROUPS} groups")
        self._identify()

    def _lay(self, site: Site) -> Site:
        insort(self._by_track[site.track], site, key=_position)
        return site

    def _near(self, track: str, at: int) -> list[Site]:
        """The sites that leave no room for another at a position."""
        sites = self._by_track[track]
        first = bisect_left(sites, at - _ROOM_M + 1, key=_position)
        candidates = sites[first : bisect_left(sites, at + 2 * _ROOM_M, key=_position)]
        return [site for site in candidates if site.at < at + _ROOM_M * (1 + site.ends_at_signal)]

    def _has_room(self, track: str, at: int) -> bool:
        layout = self._layout
        own = layout.tracks.get(track)
        start, end = (own.from_m, own.to_m) if own else (0, self._line.length_m)
        crossed = range(layout.section_at(track, at), layout.section_at(track, at + _ROOM_M))
        forks = any(len(layout.sections[number].after) > 1 for number in crossed)
        return start < at <= end - _ROOM_M and not forks and not self._near(track, at)

    def _order(self, track: str, wanted: int, order: Order, place: str) -> None:
        """Give an order at a position or, failing that, as little before it as there is room."""
        for at in (*range(wanted, max(0, wanted - 1000), -10), *range(max(10, wanted), wanted + 1000, 10)):
            if self._has_room(track, at):
                self._lay(Site(track, at, place))
            site = next((near for near in self._near(track, at) if near.at <= at and near.takes(order)), None)
            if site:
                site.orders.append(order)
                return
        require(False, place, "there is no room for the balise group that this needs")

    def _order_on_every_track(self, wanted: int, order: Order, place: str) -> None:
        wanted = max(_HOME_M, wanted)
        self._order(MAIN, wanted, order, place)
        for track in self._line.tracks:
            if track.from_m < wanted < track.to_m + _ROOM_M and track.rejoins:
                self._order(track.name, min(wanted, track.to_m - _ROOM_M), order, place)

    def _home(self) -> None:
        sites = self._by_track[MAIN]
        first = sites[0] if sites and sites[0].at < _HOME_M + 2 * _ROOM_M else None
        if first is None:
            self._lay(Site(MAIN, _HOME_M, "national_values")).add(*self._national)
        elif not first.ends_at_signal:
            first.add(*self._national)

    def _equip_signal(self, number: int, post: Post) -> None:
        signal, place = post.given, self._places.get(id(post.given), "signal_spacing_m")
        before, zone = self._layout.zone_at(post.at - 1), self._layout.zone_at(post.at)
        switchable = Level.L1 in (before.choice.level, zone.choice.level)
        own = packets.raw_packets(signal.packets, self._language, f"{place}.packets")
        if switchable or before is not zone:
            site = self._lay(Site(signal.track, post.at, place))
            site.ends_at_signal, site.repeats = True, number if switchable else None
            site.add(*self._national, *self._border_orders(before, zone))
        elif own or (zone.rbc is not None and self._has_room(signal.track, post.at - _BEFORE_MARKER_M)):
            site = self._lay(Site(signal.track, max(1, post.at - _BEFORE_MARKER_M), place))
        else:
            return
        site.name = post.name
        site.add(*own)
        for at in signal.infill_at_m:
            self._lay(Site(signal.track, at, f"{place}.infill_at_m")).repeats = number

    def _border_orders(self, before: Zone, zone: Zone) -> Iterator[Record]:
        if before.choice != zone.choice:
            yield packets.level_order(zone.choice, packets.NOW, 0)
        if zone.rbc is not None and before.rbc is None:
            yield packets.session_order(self._line.nid_c, zone.rbc, establish=True)
        elif zone.rbc is not None and before.rbc != zone.rbc:
            yield packets.handover_order(self._line.nid_c, zone.rbc, 0)

    def _give_orders(self) -> None:
        for before, zone in pairwise(self._layout.zones):
            border, earliest = int(zone.start), int(max(0, before.start)) + 2 * _ROOM_M
            announced = max(earliest, border - _ANNOUNCEMENT_M)
            if before.choice != zone.choice:
                self._order_on_every_track(announced, partial(announcement, zone), "areas")
            if zone.rbc is not None and before.rbc is None:
                call = partial(_fixed, packets.session_order(self._line.nid_c, zone.rbc, establish=True))
                for at in {max(earliest, border - CALL_M), announced}:
                    self._order_on_every_track(at, call, "areas")
        for number, post in enumerate(self._layout.posts):
            if (start := post.given.loop_from_m) is not None:
                marker = partial(_loop_marker, number, start, post.at)
                place = f"{self._places[id(post.given)]}.loop_from_m"
                self._order(post.given.track, self._after_last_signal(post.given.track, start), marker, place)
        for index, text in enumerate(self._line.texts):
            self._order_on_every_track(text.from_m - _ROOM_M, partial(_text, text), f"texts[{index}]")

    def _after_last_signal(self, track: str, at: int) -> int:
        """Just before a position, but not before a signal that stands there."""
        signals = [
            site.at for site in self._near(track, at - _ROOM_M) if site.ends_at_signal and site.at <= at
        ]
        return max((at - _ROOM_M, *signals))

    def _fill_gaps(self) -> None:
        for name, sites in self._by_track.items():
            own = self._layout.tracks.get(name)
            start, end = (own.from_m, own.to_m) if own else (0, self._line.length_m)
            wanted = [start + _ROOM_M] if own else []
            if own is None:
                wanted += [track.from_m + _ROOM_M for track in self._line.tracks]
            for at in [site.at - _BEFORE_SIGNAL_M for site in sites if site.ends_at_signal]:
                self._fill(name, at)
            for last, following in pairwise((start, *(site.at for site in sites), end)):
                parts = -(-(following - last) // self._line.balise_spacing_m)
                wanted += [last + (following - last) * part // parts for part in range(1, parts)]
            for at in (*wanted, end - 4 * _ROOM_M):
                self._fill(name, at)

    def _fill(self, track: str, at: int) -> None:
        if self._layout.zone_at(at).choice.level in EQUIPPED_LEVELS and self._has_room(track, at):
            self._lay(Site(track, at, "balise_spacing_m"))

    def _identify(self) -> None:
        given = {site.nid_bg for site in self.sites}
        numbers = (number for number in count(1) if number not in given)
        names: set[str] = set()
        for site in sorted(self.sites, key=lambda each: each.name is None):
            require(site.name not in names, f"{site.place}.name", "is that of another signal or group")
            name = site.name or f"B{site.at}" + ("" if site.track == MAIN else f" on {site.track}")
            while name in names:
                name += "'"
            site.name = name
            names.add(name)
        for site in self.sites:
            site.nid_bg = next(numbers) if site.nid_bg is None else site.nid_bg
