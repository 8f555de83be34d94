"""Property tests are seeded and untimed, so that a run is the same on any machine."""

import pytest
from hypothesis import HealthCheck, settings

from tests.support.web import launched, tab

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--cases", help="a folder of NAME.toml trusses with published NAME.json answers"
    )
    parser.addoption("--asks", help="likewise, with the published answers by field id")


@pytest.fixture(scope="session")
def browser():
    with launched() as chromium:
        yield chromium


@pytest.fixture
def page(browser):
    with tab(browser) as opened:
        yield opened
