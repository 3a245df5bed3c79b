"""Invalid data is shown to the driver, who can confirm it without typing it again."""

import pytest

from etcs_model.interfaces.driver import EnterLevel
from etcs_model.interfaces.inputs import Cab
from etcs_spec.driver.dialogue import Entry
from etcs_spec.vocabulary import Level
from support.bench import Bench, full_supervision
from support.missions import CONTACT, DRIVER_ID, RUNNING_NUMBER, awakened

pytestmark = pytest.mark.clauses("5.4.3.2", "5.4.3.3")


def test_unknown_data_has_nothing_to_revalidate():
    dmi = Bench().wait().dmi
    assert (dmi.enter, dmi.to_revalidate) == (Entry.DRIVER_ID, ())


def test_the_driver_id_and_the_running_number_of_the_last_mission():
    bench = full_supervision()
    assert bench.signal(cab=None).dmi.to_revalidate == ()
    assert bench.signal(cab=Cab.A).dmi.to_revalidate == (DRIVER_ID, RUNNING_NUMBER)
    assert bench.step(DRIVER_ID).dmi.to_revalidate == (RUNNING_NUMBER,)
    assert bench.step(RUNNING_NUMBER).dmi.to_revalidate == ()


def test_the_level_and_the_rbc_after_a_cold_movement():
    bench = awakened(Level.L2)
    assert bench.out.dmi.to_revalidate == ()
    assert bench.step(DRIVER_ID).dmi.to_revalidate == (EnterLevel(Level.L2),)
    assert bench.step(EnterLevel(Level.L2)).dmi.to_revalidate == (CONTACT,)
    bench.step(CONTACT)
    assert (bench.wait(1).dmi.to_revalidate, len(bench.messages(157))) == ((), 1)
