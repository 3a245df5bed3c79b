"""Real EVCs on a simulated trackside, each with an obedient driver who also heeds the lineside signals."""

import math

import msgspec

from etcs_model.codec import Kind, decode
from etcs_model.interfaces.inputs import BaliseTelegram, Cab, Inputs, LoopMessage, TrainSignals
from etcs_model.onboard.evc import Evc
from etcs_model.trackside.commands import Command
from etcs_model.trackside.description import LineDescription
from etcs_model.trackside.world import World
from etcs_model.train.desk import Desk
from etcs_model.train.drivers import Controls, Driver
from etcs_model.train.dynamics import Dynamics
from etcs_model.train.odometer import Sensors
from etcs_model.train.vehicle import Vehicle
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Mode, SystemVersion

CYCLE_MS = 500
BY_SIGHT = (Mode.SR, Mode.OS, Mode.SH, Mode.UN, Mode.SN)


def world_of(misplaced=None, **keys):
    return World(msgspec.convert(keys, LineDescription), misplaced)


class Unit:
    def __init__(self, world, name, engine, front, track, via, integrity, config):
        vehicle = Vehicle(cycle_ms=CYCLE_MS, traction_mps2=1.0, length_m=100)
        self.name, self.integrity = name, integrity
        world.add_train(name, front, vehicle.length_m, vehicle.antenna_m, track, via)
        installed = vehicle.config(world.national_systems, 0.0)
        self.evc = Evc(msgspec.structs.replace(installed, nid_engine=engine, **config))
        self.dynamics = Dynamics(vehicle, world.terrain, front)
        self.sensors = Sensors(front, None)
        self.desk = Desk(world.level_at(front), vehicle.train_data(), world.rbc_at(front))
        self.controls = Controls(Driver.OBEDIENT, vehicle)
        self.out = None
        self.actions = []
        self.held = False
        self.lose = set()
        """The next message with each of these numbers is lost."""
        self.states, self.braked, self.heard, self.said = [], [], [], []

    @property
    def front(self):
        return self.dynamics.state.front_m

    @property
    def speed(self):
        return self.dynamics.state.speed_mps

    @property
    def mode(self):
        return self.out and self.out.mode

    @property
    def eoa(self):
        """On the line's axis, as the EVC holds it."""
        supervision = self.out and self.out.supervision
        if not supervision or supervision.eoa_m is None:
            return None
        return round(self.front + supervision.eoa_m - self.out.position.front_m)

    def numbers(self, messages):
        return [message.header["NID_MESSAGE"] for message in messages]

    def _drive(self, world):
        sight = world.sight(self.name)
        extension = sight.proceed and abs(sight.signal_m - (self.eoa or -1000)) < 20
        effort = self.controls.effort(self.out, self.speed, self.dynamics.gravity, extension)
        room = min(sight.stop_m, sight.train_m) - self.front - 20
        if self.held or (self.mode in BY_SIGHT and room < self.speed**2 + 2 * self.speed):
            effort = -math.inf
        self.dynamics.advance(effort, self.out.train, CYCLE_MS / 1000)

    def _carried(self, primitives, version, log):
        for primitive in primitives:
            if bits := getattr(primitive, "hex", None):
                message = decode(Kind.RADIO, bits, version)
                if message.header["NID_MESSAGE"] in self.lose:
                    self.lose.remove(message.header["NID_MESSAGE"])
                    continue
                log.append(message)
            yield primitive

    def step(self, world, time_ms):
        actions, self.actions = tuple(self.actions), []
        if self.out:
            self._drive(world)
            actions += self.desk.act(time_ms, self.out.mode, self.out.dmi)
        balises = tuple(
            BaliseTelegram(time_ms, self.sensors.odometer(each.position_m + 3), each.hex)
            for each in world.move(self.name, self.front)
        )
        loop = world.loop_message(self.name)
        version = SystemVersion(*map(int, world.line.system_version.split(".")))
        sent = tuple(self._carried(self.out.radio if self.out else (), version, self.said))
        self.out = self.evc.step(
            Inputs(
                time_ms=time_ms,
                odometry=self.sensors.odometry(self.dynamics.state),
                train=TrainSignals(cab=Cab.A, controller=Controller.FORWARD, integrity=self.integrity),
                balises=balises,
                loops=(LoopMessage(time_ms, loop),) if loop else (),
                radio=tuple(self._carried(world.exchange(self.name, sent), version, self.heard)),
                driver=actions,
            )
        )
        state = f"{self.out.level.level if self.out.level else '-'} {self.mode}"
        if self.mode not in (Mode.NP, Mode.SB):
            if state not in self.states[-1:]:
                self.states.append(state)
            if self.out.train.service_brake or self.out.train.emergency_brake:
                self.braked.append(round(self.front))


class Railway:
    def __init__(self, misplaced=None, **keys):
        self.world = world_of(misplaced, **keys)
        self.units = []
        self.time_ms = self.engines = 0

    def add(self, name="A", front=0.0, track="main", via=(), integrity=True, **config):
        self.engines += 1
        self.units.append(Unit(self.world, name, self.engines, front, track, via, integrity, config))
        return self.units[-1]

    def remove(self, unit):
        self.units.remove(unit)
        self.world.remove_train(unit.name)

    def do(self, do, **keys):
        return self.world.command(msgspec.convert({"do": do, **keys}, Command))

    def run(self, seconds):
        for _ in range(int(seconds * 1000) // CYCLE_MS):
            self.time_ms += CYCLE_MS
            self.world.step(self.time_ms)
            for unit in self.units:
                unit.step(self.world, self.time_ms)
            assert not self.world.collisions()

    def until(self, condition, seconds=900):
        for _ in range(seconds * 1000 // CYCLE_MS):
            if condition():
                return
            self.run(CYCLE_MS / 1000)
        raise AssertionError([(u.name, round(u.front), u.eoa, u.states, u.braked[:1]) for u in self.units])

    def until_stopped(self, unit, beyond):
        self.until(lambda: unit.front > beyond and unit.speed == 0)

    def signal(self, name):
        return next(each for each in self.world.snapshot().signals if each.name == name)

    def routes(self):
        return {route.name: route for route in self.world.snapshot().routes}
