"""Well-formed but arbitrary inputs, from the end of a journey on."""

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from etcs_model.bench import packets
from etcs_model.codec import Kind, encode, strategies
from etcs_model.interfaces import driver
from etcs_model.interfaces.euroradio import DisconnectIndication, RegisterIndication
from etcs_model.interfaces.inputs import Cab, ColdMovement, LoopMessage, OutsideTrainData
from etcs_model.interfaces.outputs import EventKind
from etcs_proofs.monitors import monitors
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.language.composition import is_from_train
from etcs_spec.language.versions import CURRENT
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import VERSION_2_0, Level, Mode, SystemVersion
from support.bench import CONNECTION, TRAIN
from support.missions import CONTACT, DRIVER_ID, RUNNING_NUMBER
from support.watching import complaints

VERSIONS = st.sampled_from([VERSION_2_0, VERSION_2_0, SystemVersion(1, 0), SystemVersion(1, 1)])
FROM_RBC = st.sampled_from([number for number in CURRENT.messages if not is_from_train(number)])
ACTIONS = st.one_of(
    st.builds(driver.Select, st.sampled_from(Choice)),
    st.builds(driver.Acknowledge, st.sampled_from(Acknowledgement)),
    st.builds(driver.EnterLevel, st.sampled_from(Level), st.sampled_from([None, 1, 2])),
    st.sampled_from([DRIVER_ID, RUNNING_NUMBER, CONTACT, TRAIN, driver.EnterAdhesion(True)]),
    st.builds(driver.EnterSrLimits, st.floats(0, 700), st.floats(0, 1e5)),
    st.builds(
        driver.EnterTrainData,
        length_m=st.floats(0, 5000),
        max_speed_kmh=st.floats(0, 700),
        brake_percentage=st.none() | st.floats(0, 300),
    ),
)
SIGNALS = {
    "cab": st.sampled_from([None, *Cab]),
    "controller": st.sampled_from(Controller),
    "cold_movement": st.sampled_from(ColdMovement),
    "train_data": st.builds(OutsideTrainData, length_m=st.floats(0, 5000), m_axleloadcat=st.integers(0, 12)),
    **dict.fromkeys(
        ("powered", "sleeping", "passive_shunting", "non_leading", "integrity", "service_brake_failed"),
        st.booleans(),
    ),
}


class Surroundings(RuleBasedStateMachine):
    def __init__(self, starts):
        super().__init__()
        self.starts, self.monitors, self.seen = starts, monitors(), 0

    @initialize(data=st.data())
    def travel(self, data):
        self.rig = self.starts[data.draw(st.sampled_from(list(self.starts)))].run()

    @rule(
        telegram=VERSIONS.flatmap(lambda v: strategies.telegrams(version=v).map(lambda t: (v, t))),
        reverse=st.booleans(),
        linked=st.booleans(),
    )
    def group(self, telegram, reverse, linked):
        version, message = telegram
        self.rig.cross(*message.packets, version=version, reverse=reverse, linked=linked)

    @rule(message=strategies.telegrams())
    def stray_balise(self, message):
        self.rig.step(balises=(encode(Kind.BALISE, message),))

    @rule(message=strategies.telegrams(Kind.LOOP))
    def loop(self, message):
        self.rig.step(loops=(LoopMessage(self.rig.time_ms, encode(Kind.LOOP, message)),))

    @rule(message=FROM_RBC.flatmap(strategies.radio_messages))
    def radio(self, message):
        """With a time stamp and an LRBG that let it through to the filters."""
        variables = {k: v for k, v in message.header.values.items() if k not in ("T_TRAIN", "NID_LRBG")}
        self.rig.send(variables.pop("NID_MESSAGE"), *message.packets, **variables)

    @rule(
        length=st.integers(0, 400),
        mode=st.sampled_from([None, Mode.OS, Mode.LS, Mode.SH]),
        at=st.integers(0, 60),
    )
    def authority(self, length, mode, at):
        self.rig.authorise(*([packets.mode_areas((mode, at, 50, 30))] if mode else []), length=length)

    @rule(level=st.sampled_from(Level), border=st.none() | st.integers(0, 30))
    def level_order(self, level, border):
        self.rig.tell(packets.level_order(border, level))

    @rule(news=st.sampled_from([DisconnectIndication(CONNECTION), RegisterIndication(False)]))
    def radio_trouble(self, news):
        self.rig.step(radio=(news,))

    @rule(actions=st.lists(ACTIONS, min_size=1, max_size=2))
    def act(self, actions):
        self.rig.step(*actions)

    @rule(data=st.data())
    def follow_the_display(self, data):
        dmi = self.rig.stop().dmi
        if dmi.acknowledge:
            self.rig.acknowledge()
        elif dmi.offered:
            self.rig.select(data.draw(st.sampled_from(dmi.offered)))

    @rule(data=st.data(), name=st.sampled_from(list(SIGNALS)))
    def signal(self, data, name):
        self.rig.signal(**{name: data.draw(SIGNALS[name])})

    @rule(tripped=st.booleans(), available=st.booleans())
    def national_system(self, tripped, available):
        self.rig.national_says(tripped=tripped, available=available)

    @rule(mps=st.integers(-4, 15), seconds=st.integers(0, 10))
    def move(self, mps, seconds):
        self.rig.reach(mps)
        self.rig.wait(seconds)

    @invariant()
    def nothing_is_wrong(self):
        rig = self.rig
        assert rig.noted(EventKind.INTERNAL_ERROR) == []
        assert complaints(rig.inputs[self.seen :], rig.outputs[self.seen :], self.monitors) == []
        self.seen = len(rig.inputs)
