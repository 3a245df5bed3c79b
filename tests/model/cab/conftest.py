"""A page of the cab in a real Chromium."""

import pytest

from support.live import PATIENCE_S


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
