"""The monitors, on a recorded run of a bench whose odometer is exact."""

from etcs_model.train.dynamics import TrueState
from etcs_proofs.monitors import monitors


def complaints(inputs, outputs, watching=None):
    """What the monitors find. Give `watching` to go on with a run that they have seen the start of."""
    watching = watching or monitors()
    found = []
    for given, out in zip(inputs, outputs, strict=True):
        truth = TrueState(given.odometry.odometer.nominal_m, given.odometry.speed_mps)
        found += filter(None, (monitor(given, out, truth) for monitor in watching))
    return found
