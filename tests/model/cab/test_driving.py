"""A person drives in a real Chromium.

The session runs at top speed up to each moment of interest and pauses there, so the page is judged on that
very cycle however slow the machine is.
"""

import re

import pytest

from etcs_model.interfaces.driver import EnterDriverId, EnterRbcContact, EnterRunningNumber
from etcs_model.trackside.commands import SetRoute
from etcs_spec.supervision.states import SupervisionStatus
from etcs_spec.vocabulary import Mode
from support.cab import GREY, ORANGE, RED, Cab
from support.live import Served

MARKUP = '<img src=x onerror="document.title=1"><b>Slow</b> &amp;'
LEVEL_1 = {
    "version": 1,
    "line": {
        "length_m": 2000,
        "level": 1,
        "speed_kmh": 40,
        "signals": [{"at_m": 120}, {"at_m": 1000, "automatic": False}],
        "texts": [{"from_m": 600, "to_m": 800, "text": MARKUP, "acknowledge": True}],
    },
    "trains": [{"front_m": 100, "length_m": 100}],
}
LEVEL_2 = {"version": 1, "line": {"length_m": 3000, "level": 2}, "trains": [{}, {"start_s": 20_000}]}


def status_is(status):
    return lambda cycle: cycle.outputs.dmi.status is status


def mode_is(mode):
    return lambda cycle: cycle.outputs.mode is mode


def test_a_mission_from_its_start_through_overspeed_and_trip_to_recovery(page):
    with Served(LEVEL_1, speed=2) as live:
        cab = Cab(page, live)
        expect = cab.expect

        cab.touch("4", "1", "Field Driver ID", "Level 1", "Field Level")
        expect(cab.button("Start")).to_be_disabled()
        cab.touch("Train data", "PASS 3", "Field Train category", "9", "5", "Field Length (m)")
        cab.touch("Entry complete", "Field Validation", "7", "7", "Field Train running number", "Start")
        cab.touch("Acknowledge staff responsible")
        expect(page.locator("#note")).to_contain_text("Hold this button")
        cab.hold("Acknowledge staff responsible")
        cab.shows_mode("SR")
        driver, _, train, number = cab.entries
        assert (driver, number) == (EnterDriverId("41"), EnterRunningNumber("77"))
        assert (train.length_m, train.nc_cdtrain, train.nc_train, train.brake_percentage) == (95, 3, 4, 135)

        cab.pause()
        cab.set_lever(100)
        live.run_until(lambda cycle: cycle.outputs.mode is Mode.FS and cycle.outputs.dmi.speed_kmh > 30)
        cab.shows_mode("FS")
        expect(page.locator("#speed-digits")).to_have_text("31")
        expect(page.locator("#pointer")).to_have_attribute("fill", GREY)
        expect(page.locator("#planning .profile").first).to_be_attached()

        live.run_until(status_is(SupervisionStatus.OVERSPEED))
        expect(page.locator("#gauge .excess")).to_have_attribute("fill", ORANGE)
        expect(page.locator("#pointer")).to_have_attribute("fill", ORANGE)
        assert "warning" not in cab.sounds()

        live.run_until(status_is(SupervisionStatus.WARNING))
        expect(page.locator(".screen")).to_have_attribute("data-status", "warning")
        expect(page.locator("#speed-digits")).to_have_text("45")  # Just over 40 km/h and dV_warning.
        expect(page.locator("#pointer")).to_have_attribute("fill", ORANGE)
        expect(cab.symbol("brake")).to_have_count(0)

        live.run_until(status_is(SupervisionStatus.INTERVENTION))
        expect(page.locator("#pointer")).to_have_attribute("fill", RED)
        expect(page.locator("#gauge .excess")).to_have_attribute("fill", RED)
        expect(cab.symbol("brake")).to_be_visible()
        expect(page.get_by_text("Service brake")).to_have_class(re.compile(r"\bon\b"))

        cab.set_lever(0)
        live.run_until(lambda cycle: cycle.outputs.dmi.texts)
        expect(page.locator("#texts p > :last-child")).to_have_text(MARKUP)
        expect(page.locator("#texts p > * > *")).to_have_count(0)
        cab.touch_and_step("Acknowledge text")
        expect(cab.button("Acknowledge text")).to_have_count(0)
        assert page.title() == "Cab · etcs-spec"

        cab.set_lever(-50)
        live.run_until(lambda cycle: cycle.outputs.dmi.speed_kmh < 10)
        cab.set_lever(0)  # It creeps past the signal at stop, under the release speed.
        live.run_until(mode_is(Mode.TR))
        cab.shows_mode("TR")
        expect(page.locator("#texts")).to_contain_text("Unauthorized passing of EOA / LOA")
        expect(page.locator("#pointer")).to_have_attribute("fill", RED)

        live.run_until(lambda cycle: cycle.outputs.dmi.acknowledge)
        cab.resume()
        cab.touch("Acknowledge train trip")
        cab.shows_mode("PT")
        page.keyboard.press("r")
        cab.pause()
        cab.set_lever(25)
        live.run_until(lambda cycle: cycle.truth.front_m < 990)
        cab.set_lever(-100)
        live.run_until(lambda cycle: not cycle.truth.speed_mps)
        live.call(lambda: live.session.simulation.world.command(SetRoute(signal="S2")))
        cab.resume()
        cab.touch("Forward F", "Main", "Start")
        cab.hold("Acknowledge staff responsible")
        cab.shows_mode("SR")
        expect(page.locator("#ahead")).to_contain_text("S2 at proceed")

        page.keyboard.press("a")
        expect(page.locator("#effort")).to_have_text("Automatic")
        recovered = live.run_until(mode_is(Mode.FS))
        cab.shows_mode("FS")
        assert recovered.eoa_m == pytest.approx(2000, abs=1)
        assert "info" in cab.sounds()


def test_level_2_by_keyboard_with_a_refused_entry_then_override_and_shunting(page):
    with Served(LEVEL_2, speed=3) as live:
        cab = Cab(page, live)
        expect, keys = cab.expect, page.keyboard

        cab.window("Driver ID")
        keys.type("Ada7x")  # The desk's keys A and D belong to the field now.
        keys.press("Backspace")
        keys.press("Enter")
        cab.window("Level")
        keys.press("Enter")
        cab.touch("Enter RBC data", "Entry complete", "Train data", "Field Length (m)", "0")
        cab.touch("Field Length (m)", "Entry complete", "Field Validation")
        expect(page.locator("#note")).to_contain_text("length_m must be from 1 to 4095")
        cab.touch("Field Length (m)", "8", "Field Length (m)", "Entry complete", "Field Validation")
        cab.window("Train running number")
        keys.press("Enter")
        expect(cab.button("Start")).to_be_enabled()
        expect(cab.symbol("connection_up")).to_be_visible()
        assert cab.entries[0] == EnterDriverId("Ada7")
        [rbc] = (entry for entry in cab.entries if isinstance(entry, EnterRbcContact))
        assert rbc == live.session.simulation.world.rbc_at(live.train.last.truth.front_m)

        cab.touch("Close", "Data view")
        expect(cab.window("Data view (1/2)")).to_contain_text(re.compile(r"Ada7.*Length \(m\)8Brake"))
        cab.touch("Close", "Override")
        cab.pause()  # The override runs out.
        cab.touch_and_step("EOA")
        cab.shows_mode("SR")
        expect(cab.symbol("override")).to_be_visible()
        cab.resume()
        expect(page.locator("#gauge .permitted")).to_have_count(0)
        cab.touch("Show speed limits")
        expect(page.locator("#gauge .permitted")).to_have_count(1)

        cab.touch("Main")
        cab.hold("Shunting")
        cab.shows_mode("SH")
        cab.touch("Main")
        cab.hold("Exit Shunting")
        cab.window("Driver ID")
        expect(cab.button("Field Driver ID")).to_have_text("Ada7")

        cab.touch("Desk open D")
        expect(page.locator(".screen")).to_be_hidden()
        page.get_by_role("link", name="Train B").click()
        expect(page.locator("#guide")).to_contain_text("yet to come onto the line")
    expect(page.locator("#note")).to_contain_text("No connection")
