"""Outside data, a browser, seeded property tests, and the gathering of evidence for `etcs report`."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from etcs_trace.evidence import plugin

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=HealthCheck,
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_configure(config):
    plugin.register(config)


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds the SRS and the reference data."""
    if not SHARED.is_dir():
        reason = "the SRS and the reference data are not in ../shared"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return SHARED


@pytest.fixture(scope="module")
def browser():
    """Playwright holds this thread's event loop: a module that uses it cannot call `asyncio.run`."""
    from support.chromium import launched_browser

    yield from launched_browser()
