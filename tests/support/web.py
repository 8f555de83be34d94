"""Sites served on loopback, and Chromium driven by Playwright, with axe to judge each page."""

import os
import shutil
import threading
from contextlib import contextmanager

import pytest

LAPTOP = {"width": 1280, "height": 720}
PHONE = {"width": 375, "height": 667}
_PATIENCE = 60_000  # Milliseconds, ample for a busy machine.


@contextmanager
def serving(site, **settings):
    """The address of a Flask site, which waitress runs in a thread meanwhile."""
    from autograder.web.server import Server

    server = Server(site, **settings)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield server.url
    finally:
        server.stop()
        thread.join(10)


def chromium_path():
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def launched():
    """Skips the test if there is no browser, unless AUTOGRADER_REQUIRE_BROWSER is set."""
    if not chromium_path():
        give_up = pytest.fail if os.environ.get("AUTOGRADER_REQUIRE_BROWSER") else pytest.skip
        give_up("chromium is not on PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=_PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def tab(browser, viewport=LAPTOP, **options):
    """A page with cookies of its own. A script error or a breach of the content policy fails."""
    faults = []

    def note_breach(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    with browser.new_context(viewport=viewport, **options) as context:
        context.set_default_timeout(_PATIENCE)
        context.on("weberror", lambda fault: faults.append(str(fault.error)))
        context.on("console", note_breach)
        yield context.new_page()
    assert not faults, faults


def assert_accessible(page):
    from axe_playwright_python.sync_playwright import Axe

    found = Axe().run(page)
    assert not found.violations_count, f"{page.url}\n{found.generate_report()}"


def open_alone(page, path, text, width=1100):
    """Opens a file of this text. Gives a list that gathers its complaints and other requests."""
    path.write_text(text, encoding="utf-8")
    faults, own = [], (path.as_uri(), "data:", "blob:")
    page.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
    page.on("console", lambda message: faults.append(message.text))
    page.set_viewport_size({"width": width, "height": 900})
    page.goto(path.as_uri())
    return faults


def texts(page, selector):
    """The text of each element that is on show."""
    shown = "all => all.filter(one => one.checkVisibility()).map(one => one.textContent)"
    return page.locator(selector).evaluate_all(shown)
