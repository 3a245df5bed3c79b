"""A real Chromium."""

import os
import shutil

import pytest

from support.live import PATIENCE_S

# The address bar is made of pages, which cost more than ours. This list replaces Playwright's own.
_UNWANTED = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,WebUIReloadButton,SpareRendererForSitePerProcess,"
    "MediaRouter,DialMediaRouteProvider,OptimizationHints,Translate,HttpsUpgrades,PaintHolding"
)
_FLAGS = ["--disable-gpu", "--disable-software-rasterizer", f"--disable-features={_UNWANTED}"]


@pytest.fixture(scope="module")
def browser():
    """Playwright holds this thread's event loop: a module that uses it cannot call `asyncio.run`."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on the PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=1000 * PATIENCE_S)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=_FLAGS)
        yield launched
        launched.close()


@pytest.fixture
def page(browser, monkeypatch):
    """It fails its test on a script error, a breach of the content policy, or a request to elsewhere."""
    monkeypatch.setattr("etcs_model.cab.sockets._FRAME_GAP_S", 0.2)  # Painting is most of a test's work.
    context = browser.new_context(viewport={"width": 1040, "height": 680}, reduced_motion="reduce")
    context.set_default_timeout(1000 * PATIENCE_S)
    opened, faults = context.new_page(), []
    opened.on("pageerror", lambda error: faults.append(error.stack))
    opened.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    opened.on("request", lambda it: it.url.startswith("http://127.0.0.1:") or faults.append(it.url))
    yield opened
    context.close()
    assert not faults
