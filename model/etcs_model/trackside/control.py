"""Checking the traffic controller's commands, and carrying them out."""

from etcs_model.trackside import commands, packets
from etcs_model.trackside.checks import check_stretch, require, require_known
from etcs_model.trackside.commands import Command
from etcs_model.trackside.description import MAIN, Tsr
from etcs_model.trackside.engineering import Engineering
from etcs_model.trackside.lineside import Lineside
from etcs_model.trackside.permanent_way import Body
from etcs_model.trackside.rbc.centre import Rbc
from etcs_model.trackside.restrictions import Restrictions
from etcs_model.trackside.route_setting import RouteSetting
from etcs_model.trackside.telegrams import hex_digits
from etcs_spec.language.record import Record
from etcs_spec.trackside.equipment import Equipment
from etcs_spec.trackside.exchange import AuthorityPermission
from etcs_spec.trackside.routes import RouteKind

ForSignal = commands.SetRoute | commands.CancelRoute | commands.SetAutomatic | commands.SetLeu
ForTrain = (
    commands.EmergencyStop
    | commands.RevokeEmergencyStop
    | commands.ShortenAuthority
    | commands.PermitAuthority
    | commands.SendMessage
)
_TEXT_M = 1000
_MOST_BITS = 8000


class Control:
    """The controller's desk."""

    def __init__(
        self,
        plan: Engineering,
        setting: RouteSetting,
        lineside: Lineside,
        tsrs: Restrictions,
        rbcs: dict[int, Rbc],
        trains: dict[str, Body],
    ) -> None:
        self._plan, self._layout, self._setting, self._lineside = plan, plan.layout, setting, lineside
        self._tsrs, self._rbcs, self._trains = tsrs, rbcs, trains
        self._signals = {post.name: number for number, post in enumerate(plan.layout.posts) if post.beyond}

    def check(self, command: Command) -> None:
        """Refuse a command that no state of this line would allow."""
        if isinstance(command, ForSignal):
            require_known(command.signal, self._signals, "signal", "signal")
            signal = self._signals[command.signal]
            if isinstance(command, commands.SetRoute) and command.via not in (None, MAIN):
                reached = {track for route in self._layout.routes_from[signal] for track in route.via}
                require(
                    command.via in reached, "via", f"no route from {command.signal} leads into this track"
                )
            if isinstance(command, commands.SetLeu):
                require(signal in self._lineside.leus, "signal", "has no LEU, since it is not in level 1")
        elif isinstance(command, commands.ImposeTsr):
            check_stretch(self._layout.line, command, "")
        elif isinstance(command, ForTrain):
            require(self._rbcs, "do", "needs an RBC, and the line has no level 2 or 3")
            if isinstance(command, commands.SendMessage):
                self._content(command, 0)

    def carry_out(self, command: Command) -> bool:
        """Check a command and do it. False if it cannot be done now."""
        self.check(command)
        if isinstance(command, ForTrain):
            return self._for_train(command)
        if isinstance(command, commands.ImposeTsr):
            tsr = Tsr(
                from_m=command.from_m, to_m=command.to_m, speed_kmh=command.speed_kmh, name=command.name
            )
            return self._tsrs.impose(command.name, tsr)
        if isinstance(command, commands.RevokeTsr):
            return self._tsrs.revoke(command.name)
        self._for_signal(command, self._signals[command.signal])
        return True

    def _for_signal(self, command: ForSignal, signal: int) -> None:
        match command:
            case commands.SetRoute(via=via, kind=kind):
                route = self._layout.route_towards(signal, (via,) if via else ())
                self._setting.request(signal, route, RouteKind(kind), self._trains.values())
            case commands.CancelRoute():
                self._setting.cancel(signal, self._trains.values())
            case commands.SetAutomatic(automatic=automatic):
                self._setting.automatic[signal] = automatic
            case commands.SetLeu(state=state):
                self._lineside.switch(signal, Equipment(state))

    def _for_train(self, command: ForTrain) -> bool:
        body = self._trains.get(command.train)
        engine = body.mobile.engine if body else None
        if engine is None:
            return False
        if isinstance(command, commands.PermitAuthority):
            for each in self._rbcs.values():
                each.receive(AuthorityPermission(engine, command.permitted))
            return True
        talking = [rbc for rbc in self._rbcs.values() if rbc.books.session(engine)]
        rbc = max(talking, key=lambda each: each.books.train(engine).in_charge, default=None)
        if rbc is None:
            return False
        match command:
            case commands.EmergencyStop(stop_at_m=at):
                return rbc.emergency_stop(engine, at)
            case commands.RevokeEmergencyStop():
                return rbc.revoke_emergency_stops(engine)
            case commands.ShortenAuthority(to_m=eoa):
                return rbc.shorten(engine, eoa)
            case commands.SendMessage():
                train = rbc.books.train(engine)
                run = int(train.front) - train.lrbg.at if train.lrbg else 0
                return rbc.send(engine, self._content(command, max(0, run)))

    def _content(self, command: commands.SendMessage, run: int) -> tuple[Record, ...] | str:
        """A text is shown at once, and for a kilometre."""
        given = bool(command.text or command.packets)
        require(given != (command.hex is not None), "hex", "give either hex, or a text or packets")
        if command.hex is not None:
            return hex_digits(command.hex, "hex")
        content = packets.raw_packets(command.packets, self._plan.language, "packets")
        if command.text:
            content += (packets.plain_text(command.text, 0, min(run + _TEXT_M, packets.UNBOUNDED), False),)
        bits = sum(packets.bits_of(each, self._plan.language) for each in content)
        require(bits <= _MOST_BITS, "packets", "do not fit into one message")
        return content
