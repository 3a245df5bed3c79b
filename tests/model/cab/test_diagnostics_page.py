"""The diagnostic page in a real Chromium."""

import re

from playwright.sync_api import expect

from support.live import Served

MARKUP = "<img src=x>"
SCENARIO = {
    "version": 1,
    "line": {
        "length_m": 3000,
        "level": 2,
        "signals": [{"at_m": 200}, {"at_m": 1500, "name": MARKUP}],
        "texts": [{"from_m": 100, "to_m": 900, "text": MARKUP}],
    },
}


def test_an_operator_stops_a_train_and_then_scrubs_through_its_trace(page, tmp_path):
    def click(name):
        page.get_by_role("button", name=name, exact=True).click()

    def logged(text):
        return page.locator("#log li", has_text=text).first

    page.set_viewport_size({"width": 1400, "height": 900})
    with Served(SCENARIO, paused=True, driver="obedient") as live:
        live.run_until(lambda cycle: cycle.truth.front_m > 120)
        page.goto(live.url)
        page.get_by_role("link", name="Diagnostics").click()
        expect(page.locator("#line .authority text")).to_have_text("EOA 3,000 m")
        expect(page.locator("#curves .limit.ebi")).to_have_attribute("d", re.compile(r"^M[\d. L]+$"))
        logged(re.compile(r"packets?.* 72")).click()
        expect(page.locator("#decoded tr", has_text="X_TEXT")).to_contain_text(MARKUP)

        signal = page.locator("#line .signal", has_text=MARKUP)
        signal.click()
        click("Cancel route")
        expect(logged("cancel route")).to_contain_text(MARKUP)
        live.run_until(lambda cycle: cycle.eoa_m < 2000)
        expect(signal).to_have_class("signal stop")
        assert page.locator("img").count() == 0

        page.select_option("#fault", "Repeat it")
        click("Inject")
        click("Emergency stop")
        expect(logged("emergency stop: train A")).to_be_visible()
        live.run_until(lambda cycle: cycle.outputs.mode == "PT")
        expect(page.locator("#last-mode")).to_contain_text("TR → PT")
        expect(page.locator("#last-brake")).to_contain_text("4.4.13.1.2")
        with page.expect_download() as download:
            page.get_by_role("link", name="Download trace").click()
        download.value.save_as(tmp_path / "run.jsonl")

        cut_off = (tmp_path / "run.jsonl").read_bytes()[:-30]
        page.set_input_files(
            "#file", {"name": f"{MARKUP}.jsonl", "mimeType": "text/plain", "buffer": cut_off}
        )
        expect(page.get_by_role("alert")).to_contain_text(
            re.compile(rf"{MARKUP}\.jsonl: line \d+: .* cut off")
        )
        page.set_input_files("#file", tmp_path / "run.jsonl")
        expect(page.locator("#about")).to_contain_text("The replay is identical.")
        expect(page.locator("#last-mode")).to_contain_text("NP → SB")
        page.locator("#scrub").press("End")
        expect(page.locator("#last-mode")).to_contain_text("TR → PT")
        page.locator("#last-brake .link").click()
        expect(page.locator("#last-mode")).to_contain_text("FS → TR")
        click("Back")
        expect(page.locator("#last-mode")).to_contain_text("→ FS")
        expect(page.locator("#last-brake")).to_contain_text("none so far")
        click("Play")
        expect(page.locator("#last-brake")).to_contain_text("emergency stop")
