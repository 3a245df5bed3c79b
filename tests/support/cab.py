"""A driver's hands and eyes on the cab's page."""

import re
from concurrent.futures import Future

from etcs_model.interfaces.driver import Acknowledge, Select
from support.live import PATIENCE_S

# Table 4 of the DMI specification.
WHITE, GREY, MEDIUM_GREY, DARK_GREY, YELLOW, ORANGE, RED = (
    f"#{red:02x}{green:02x}{blue:02x}"
    for red, green, blue in (
        (255, 255, 255),
        (195, 195, 195),
        (150, 150, 150),
        (85, 85, 85),
        (223, 223, 0),
        (234, 145, 0),
        (191, 0, 2),
    )
)

LISTEN = "window.sounds = []; document.addEventListener('sound', (event) => sounds.push(event.detail))"


class Cab:
    def __init__(self, page, live):
        from playwright.sync_api import expect

        self.page, self.live, self.expect = page, live, expect
        self.entries = []
        """The data that has reached the EVC."""
        live.call(lambda: live.session.watchers.append(self._note_entries))
        page.add_init_script(LISTEN)
        page.goto(live.url)

    def _note_entries(self, cycles):
        actions = self.live.train.last.inputs.driver
        self.entries += [action for action in actions if not isinstance(action, Select | Acknowledge)]

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def symbol(self, name):
        return self.page.get_by_role("img", name=name, exact=True)

    def window(self, title):
        window = self.page.get_by_role("dialog", name=title, exact=True)
        self.expect(window).to_be_visible()
        return window

    def shows_mode(self, mode):
        self.expect(self.page.locator("#B7 svg")).to_have_attribute("aria-label", mode)

    def sounds(self):
        return self.page.evaluate("sounds")

    def touch(self, *names):
        for name in names:
            self.button(name).click()

    def touch_and_step(self, name):
        self.touch(name, "Step")

    def hold(self, name):
        self.expect(self.button(name)).to_be_enabled()
        self.button(name).hover()
        self.page.mouse.down()
        self.expect(self.button(name)).to_have_class(re.compile("armed"))
        self.page.mouse.up()

    def pause(self):
        self.touch("Pause")
        self.expect(self.button("Resume")).to_be_visible()

    def resume(self):
        self.touch("Resume")
        self.expect(self.button("Pause")).to_be_visible()

    def set_lever(self, percent):
        """By its keys, from the middle. It returns when the train has it."""
        there = Future()

        def look():
            if self.live.train.lever == percent / 100 and not there.done():
                there.set_result(None)

        self.live.call(lambda: self.live.session.listeners.append(look))
        for key in ["c", *["ArrowUp" if percent > 0 else "ArrowDown"] * (abs(percent) // 25)]:
            self.page.keyboard.press(key)
        there.result(PATIENCE_S)
