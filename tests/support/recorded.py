"""A recorded line for tests."""

from etcs_model.scenario.line import Line
from etcs_spec.vocabulary import Level, LevelChoice
from support.composing import Group, call_rbc, radio_network


def work_site() -> Line:
    """A train enters a level 2 area, passes a work site at the foot of a hill and stops at a station."""
    places = (50, 150, 350, 800, 1600, 2400, 3200, 4000, 4800, 5600, 6400, 7000, 7400)
    groups = [Group(number, at) for number, at in enumerate(places, start=1)]
    network, call, announcement, _, hill, _, warning, *_ = groups
    speeds = {0: 100, 1000: 130, 5200: 110, 6400: 80}
    gradients = {0: 0, 1200: 4, 1900: 12, 2700: 0, 3000: -14, 3900: -5, 4700: 0, 5600: 3, 6500: 0}
    end = 7600

    packets = {
        network: [radio_network(0x001FFF)],
        call: [call_rbc(1, "100")],
        warning: [warning.text("Work site ahead", start=3400, end=4500)],
    }
    entry = announcement.message(
        3,
        400,
        announcement.authority(eoa=5000, danger_point=5100),
        announcement.level_border(800, Level.L2, acknowledge_from=600),
        announcement.linking(groups),
        announcement.speeds(speeds, end),
        announcement.gradients(gradients, end),
    )
    extension = hill.message(
        3,
        1700,
        hill.authority(eoa=7200, danger_point=7300),
        hill.speed_restriction(1, start=4200, end=4500, kmh=60),
    )
    return Line(
        name="work site",
        level=LevelChoice(Level.L0),
        balises=tuple(balise for group in groups for balise in group.balises(*packets.get(group, ()))),
        radio=(entry, extension),
    )
