import pytest

from tests.support.web import launched, tab


@pytest.fixture(scope="session")
def browser():
    with launched() as chromium:
        yield chromium


@pytest.fixture
def page(browser):
    with tab(browser) as opened:
        yield opened
