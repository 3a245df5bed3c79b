"""Starting the system's Chromium."""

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


def launched_browser():
    """Yields it once, and then closes it."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if chromium is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on the PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=1000 * PATIENCE_S)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=_FLAGS)
        yield launched
        launched.close()
