"""What both sites share."""

from urllib.request import urlopen

import pytest
from flask import render_template_string

from autograder.base.errors import InputError
from autograder.web.server import Server
from autograder.web.site import new_site
from tests.support.web import assert_accessible, serving, tab

PAGE = """<!DOCTYPE html><html lang="en"><title>Trial</title><main><h1>{{ name }}</h1>%s</main>"""


def site_with(extra=""):
    site = new_site(1000)
    site.get("/")(lambda: render_template_string(PAGE % extra, name="<b>Ada\x00"))
    return site


def test_a_page_is_escaped_and_locked_down():
    with serving(site_with()) as url, urlopen(url) as answer:
        assert url.startswith("http://127.0.0.1:")
        assert "<h1>&lt;b&gt;Ada\ufffd</h1>" in answer.read().decode()
        assert "default-src 'none'; script-src 'self';" in answer.headers["Content-Security-Policy"]
        assert answer.headers["Cache-Control"] == "no-store"


def test_a_port_in_use_is_named():
    with serving(site_with()) as url:
        port = int(url.rpartition(":")[2])
        with pytest.raises(InputError, match=f"port {port} is in use"):
            Server(site_with(), port=port)


def test_the_browser_runs_no_inline_script_and_the_checks_can_fail(browser):
    faulty = site_with("<script>document.title = 'ran'</script><input>")
    breach = pytest.raises(AssertionError, match="Content Security")
    with serving(faulty) as url, breach, tab(browser) as page:
        page.goto(url)
        assert page.title() == "Trial"
        with pytest.raises(AssertionError, match="label"):
            assert_accessible(page)
