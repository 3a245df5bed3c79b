"""Level 1: what the LEU of each signal makes its balises, its loop and its radio infill unit say."""

from collections.abc import Iterator, Sequence

from etcs_model.codec import Kind, encode
from etcs_model.trackside import packets
from etcs_model.trackside.description import Tsr
from etcs_model.trackside.engineering import FURTHEST_M, Authority, Engineering, Group, borders, restrictions
from etcs_model.trackside.interlocking import Interlocking
from etcs_model.trackside.layout import Layout, Route
from etcs_model.trackside.restrictions import Restrictions
from etcs_model.trackside.siting import Siting
from etcs_model.trackside.telegrams import MAX_BALISES, check_apart, laid, shared_out, telegrams
from etcs_spec.language.composition import optional_packets
from etcs_spec.language.message_numbers import FromTrack
from etcs_spec.language.record import Message, Record, record
from etcs_spec.language.values import m_version
from etcs_spec.notation import implements
from etcs_spec.position.consistency import ALWAYS_FITS
from etcs_spec.trackside.equipment import EQUIPMENT, Equipment, repeats_the_signal, status
from etcs_spec.trackside.exchange import HeldRoute
from etcs_spec.trackside.routes import Aspect, RouteKind
from etcs_spec.vocabulary import Medium

_COUNTERS = 253
_SPARE_TSRS = 3
"""A switchable group has room for so many TSRs beyond those of the line."""
_DEFAULT = packets.packet(254)


def _stop_orders(shown: Aspect) -> tuple[Record, Record]:
    """Packets 132 and 137, for trains in Shunting and in Staff Responsible."""
    go = shown is not Aspect.STOP
    return packets.packet(132, Q_ASPECT=go), packets.packet(137, Q_SRSTOP=go)


def _straight_on(layout: Layout, first: Route, length: int) -> Iterator[Route]:
    """A route, and the straight ones after it up to a length."""
    route = first
    yield route
    while route.end < first.start + length and layout.routes_from[route.exit]:
        route = layout.routes_from[route.exit][0]
        yield route


def engineered(layout: Layout) -> Engineering:
    """A line with its groups, each with as many balises as its fullest message needs."""
    siting = Siting(layout, Engineering(layout, ()).language)
    draft = Engineering(layout, [laid(site, 0) for site in siting.sites])
    lineside = Lineside(draft, Interlocking(layout), Restrictions(layout.line))
    groups = [
        laid(site, lineside.balises_needed(g)) for site, g in zip(siting.sites, draft.groups, strict=True)
    ]
    check_apart(siting.sites, groups)
    return Engineering(layout, groups)


class Lineside:
    """Telegrams are written when a train is there to read them, and kept until something changes."""

    def __init__(self, plan: Engineering, interlocking: Interlocking, tsrs: Restrictions) -> None:
        self._plan, self._layout, self._interlocking, self._tsrs = plan, plan.layout, interlocking, tsrs
        self._borders = borders(plan.layout)
        self.leus = dict.fromkeys(plan.at_signal, Equipment.NOT_ACTIVATED)
        self._written: dict[int, tuple[object, tuple[str, ...]]] = {}
        self._looped: dict[int, tuple[object, str]] = {}
        self.straddled: set[int] = set()
        """The signals that a train is passing. Their loops and radio infill are silent: the train has put
        them to stop, and must not be told so before its antenna has read their balises."""
        self._counter = 0
        for signal in self.leus:
            self.switch(signal, Equipment.ACTIVATED)

    @implements("EURO-INTERLOCKING:4.2.2.3.4", "EURO-INTERLOCKING:4.2.2.3.5")
    def switch(self, signal: int, wanted: Equipment) -> None:
        """Fail, switch off or activate an LEU. To be activated, a faulty one is first repaired."""
        for state in (Equipment.NOT_ACTIVATED, wanted) if wanted is Equipment.ACTIVATED else (wanted,):
            if fired := EQUIPMENT.fire(self.leus[signal], status(state)):
                self.leus[signal] = fired.row.target

    def telegrams(self, group: Group) -> tuple[str, ...]:
        """What each balise of a group sends."""
        if group.hex:
            return group.hex
        authority = None if group.repeats is None else self._authority(group.repeats)
        key = None if group.repeats is None else (authority, self._tsrs.revision)
        written = self._written.get(group.nid_bg)
        if written is None or written[0] != key:
            self._counter = (self._counter + 1) % _COUNTERS
            counter = ALWAYS_FITS if group.repeats is None else self._counter
            written = key, telegrams(self._plan, group, self._fitted(group, authority), counter)
            self._written[group.nid_bg] = written
        return written[1]

    def loop_message(self, signal: int) -> str:
        """What the loop of a signal sends."""
        key = (self._authority(signal), self._tsrs.revision)
        if signal not in self._looped or self._looped[signal][0] != key:
            version, nid_c = m_version(self._plan.version), self._layout.line.nid_c
            header = record(Q_UPDOWN=1, M_VERSION=version, Q_MEDIA=1, NID_C=nid_c, NID_LOOP=signal)
            self._looped[signal] = key, encode(Kind.LOOP, Message(header, self.infill(signal) or (_DEFAULT,)))
        return self._looped[signal][1]

    @implements("SUBSET-046:5.4.1.5")
    def infill(self, signal: int) -> tuple[Record, ...]:
        """Packet 136, and what infill may repeat of a signal's group. Nothing if its LEU has failed."""
        authority = self._authority(signal)
        return () if authority is None else (self._reference(signal), *self._repeated(signal, authority))

    def balises_needed(self, group: Group) -> int:
        """How many balises a group needs, for the longest authority over each route of its signal."""
        if group.repeats is None:
            return self._count(self._contents(group, None))
        line, counts = self._layout.line, []
        spare = [packets.restriction(0, 0, Tsr(from_m=0, to_m=1, speed_kmh=5))] * _SPARE_TSRS
        for first in self._layout.routes_from[group.repeats]:
            chain = [
                r
                for r in _straight_on(self._layout, first, line.authority_m)
                if r is first or r.end <= self._plan.furthest(group.at)
            ]
            held = tuple(
                HeldRoute(r.number, RouteKind.ON_SIGHT if r is chain[-1] else RouteKind.NORMAL) for r in chain
            )
            authority = Authority(held, chain[-1].end, 0, 1, chain[-1].exit)
            counts.append(self._count(self._contents(group, authority, spare)))
        return max(counts)

    def _count(self, balises: list[list[Record]] | None) -> int:
        return MAX_BALISES + 1 if balises is None else len(balises)

    @implements("3.8.3.7", "EURO-INTERLOCKING:5.1.4.1", "EURO-INTERLOCKING:5.1.5.2")
    def _authority(self, signal: int) -> Authority | None:
        """Over the routes whose signals are off. At stop it ends at the signal. A failure gives none."""
        if not repeats_the_signal(self.leus[signal]):
            return None
        interlocking, post = self._interlocking, self._layout.posts[signal]
        furthest = self._plan.furthest(self._plan.at_signal[signal].at)
        routes: list[HeldRoute] = []
        while (route := interlocking.open_route(signal)) and interlocking.aspect(signal) is not Aspect.STOP:
            if routes and (route.end > furthest or route.start >= post.at + self._layout.line.authority_m):
                break
            routes.append(HeldRoute(route.number, interlocking.lockings[route.number].kind))
            signal = route.exit
            if routes[-1].kind is not RouteKind.NORMAL:
                break
        return self._over(tuple(routes), signal)

    def _over(self, routes: tuple[HeldRoute, ...], signal: int) -> Authority:
        if routes:
            last = self._layout.routes[routes[-1].route]
        else:
            leading = self._layout.routes_over[self._layout.section_at(*self._place(signal))]
            last = max(leading, key=lambda route: self._interlocking.lockings[route.number].has_overlap)
        told = self._interlocking.information(last)
        origin = self._layout.routes[routes[0].route].start if routes else last.end
        if last.end > origin + FURTHEST_M:
            return Authority(routes, int(origin) + FURTHEST_M, 0)
        return Authority(routes, last.end, int(told.danger_point), int(told.overlap), last.exit)

    def _place(self, signal: int) -> tuple[str, int]:
        post = self._layout.posts[signal]
        return post.given.track, post.at

    def _reference(self, signal: int) -> Record:
        return packets.packet(136, Q_NEWCOUNTRY=0, NID_BG=self._plan.at_signal[signal].nid_bg)

    def _told(self, signal: int, authority: Authority) -> Iterator[Record]:
        main = self._plan.at_signal[signal]
        yield self._plan.movement_authority(main.at, authority, level_1=True)
        if authority.routes:
            yield from self._plan.description(main.at, main.track, authority, self._borders, main.at)
            yield from restrictions(self._tsrs.in_force, main.at, authority.svl)
            yield from map(packets.revocation, self._tsrs.revoked_between(main.at, authority.svl))

    def _repeated(self, signal: int, authority: Authority) -> list[Record]:
        allowed = optional_packets(FromTrack.INFILL_AUTHORITY, Medium.RIU, self._plan.language) | {12}
        return [each for each in self._told(signal, authority) if each["NID_PACKET"] in allowed]

    def _contents(
        self, group: Group, authority: Authority | None, spare: Sequence[Record] = ()
    ) -> list[list[Record]] | None:
        language, signal = self._plan.language, group.repeats
        if signal is None:
            return shared_out(group.packets, language)
        if authority is None:
            stop = () if group.is_infill else _stop_orders(Aspect.STOP)
            return shared_out((*group.packets, _DEFAULT, *stop), language)
        if group.is_infill:
            return shared_out((*self._repeated(signal, authority), *spare), language, self._reference(signal))
        orders = (
            *_stop_orders(Aspect.PROCEED if authority.routes else Aspect.STOP),
            *self._infill_order(group, signal, authority),
        )
        return shared_out((*group.packets, *self._told(signal, authority), *orders, *spare), language)

    def _fitted(self, group: Group, authority: Authority | None) -> list[list[Record]]:
        """If TSRs have made the message too long, the authority is shortened, at worst to none."""
        while self._count(balises := self._contents(group, authority)) > group.balises and authority:
            fewer = authority.routes[:-1]
            authority = self._over(fewer, 0) if fewer else None
        return balises or []

    @implements("SUBSET-046:5.1.1.1", "SUBSET-046:5.1.1.2")
    def _infill_order(self, group: Group, signal: int, authority: Authority) -> Iterator[Record]:
        """Call the next radio infill unit if its area starts in this block, or else hang up."""
        layout, nid_c = self._layout, self._layout.line.nid_c
        if not authority.routes:
            return
        first = layout.routes[authority.routes[0].route]
        for route in _straight_on(layout, first, layout.line.authority_m):
            ahead = layout.posts[route.exit].given
            if ahead.riu is not None:
                start = group.at if ahead.riu_from_m is None else ahead.riu_from_m
                if route is first or (ahead.riu_from_m is not None and start < first.end):
                    yield packets.infill_area(
                        nid_c, ahead.riu, start - group.at, self._plan.at_signal[route.exit].nid_bg
                    )
                    return
                break
        own = layout.posts[signal].given
        if own.riu is not None:
            yield packets.infill_area(nid_c, own.riu, (own.riu_to_m or 0) - group.at, None)
