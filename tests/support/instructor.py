"""The instructor's app, used without a browser: each form is sent as its page's script sends it."""

import html
import re
import time
from contextlib import contextmanager
from io import BytesIO

from autograder.web.instructor.app import instructor_app
from tests.support.web import serving, tab

HOST = "127.0.0.1:8123"
ROSTER = "id,name,section\ns1,Ada One,Mon\ns2,Ben Two,Thu\ns3,<i>Cy</i> Three,Thu\n"
ASSIGNMENT = """# Kept as it is.
title = "Homework 1"
seed = "tests"
due = 2027-03-02 17:00:00  # Tuesday

[marking]
tolerance = "1%"

[[problem]]
use = "square.toml"
points = 10

[[problem]]
use = "square.toml"
points = 5
"""
# Example 6.1 of the unit-load text, with its loads: CD carries −15 kN and AC carries 5√2 kN.
SQUARE = """units = { length = "m", force = "kN" }
joints = { A = [0, 0], B = [0, 4], C = [4, 4], D = [4, 0] }
supports = { A = "pin", D = "roller" }
members = { AB = {}, BC = {}, CD = {}, DA = {}, AC = {} }
loads = { C = [5, -10] }
ask = [{ find = "forces", members = ["CD", "AC"] }]
"""
RIGHT = {"1:force:CD": "-15", "1:force:AC": "7.071", "2:force:CD": "-15", "2:force:AC": "7.071"}


class Visitor:
    def __init__(self, site, token):
        self.site, self.token, self.client = site, token, site.test_client()

    def request(self, method, address, **options):
        options.setdefault("base_url", f"http://{HOST}")
        return self.client.open(address, method=method, buffered=True, **options)

    def sign_in(self):
        return self.request("GET", f"/?token={self.token}")

    def text(self, address):
        """A page's words, without its markup."""
        answer = self.request("GET", address)
        assert answer.status_code == 200, answer.text
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", answer.text)).split())

    def stamp(self, address):
        return re.search(r'name="stamp" value="(\w*)"', self.request("GET", address).text)[1]

    def post(self, address, form=None, json=None):
        """The last reply, once any job has ended."""
        headers = {"Origin": f"http://{HOST}", "Accept": "application/json"}
        first = reply = self.request("POST", address, data=form, json=json, headers=headers).json
        while "job" in reply or "doing" in reply:
            time.sleep(0.01)
            reply = self.request("GET", first["job"]).json
        return reply

    def done(self, address, form=None, json=None):
        reply = self.post(address, form, json)
        assert "error" not in reply, reply
        return reply

    def refused(self, address, form=None, json=None):
        return self.post(address, form, json)["error"]

    def downloaded(self, address, form=None):
        return self.request("GET", self.done(address, form)["download"]).data


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def upload(name, content):
    return BytesIO(content.encode() if isinstance(content, str) else content), name


@contextmanager
def visiting(folder):
    with instructor_app(folder) as (site, token):
        visitor = Visitor(site, token)
        visitor.sign_in()
        yield visitor


@contextmanager
def browsing(browser, folder):
    """A tab that has opened the printed address. It agrees to whatever it is asked to confirm."""
    with instructor_app(folder) as (site, token), serving(site) as url:  # noqa: SIM117
        with tab(browser, base_url=url) as page:
            page.on("dialog", lambda dialog: dialog.accept())
            page.goto(f"/?token={token}")
            yield page


def button(page, name):
    return page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name))
