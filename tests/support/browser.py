"""Headless Chromium, driven with real mouse and key events over its debugging pipe."""

import base64
import json
import os
import shutil
import subprocess
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pytest

_FLAGS = (
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
)  # fmt: skip
# Chromium reads commands on descriptor 3 and answers on 4.
_PIPED = 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1'
_PATIENCE = 300  # Seconds, after which a browser that hangs is ended.


class Browser:
    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self.process, self.count, self.unread = process, 0, b""
        self.session: dict[str, str] = {}
        self.events: list[dict[str, Any]] = []
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")

    def call(self, method: str, **params: Any) -> dict[str, Any]:
        assert self.process.stdin
        self.count += 1
        command = {"id": self.count, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        while (message := self._next()).get("id") != self.count:
            pass
        assert "error" not in message, message
        return dict(message["result"])

    def wait_for(self, event: str, **params: Any) -> None:
        while not any(params.items() <= seen.items() for seen in self.seen(event)):
            self._next()

    def seen(self, event: str) -> list[dict[str, Any]]:
        return [message["params"] for message in self.events if message["method"] == event]

    def open(self, page: Path, width: int = 1100) -> None:
        size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **size)
        self.events.clear()
        self.call("Page.navigate", url=page.as_uri())
        self.wait_for("Page.loadEventFired")

    def value(self, script: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def texts(self, selector: str) -> list[str]:
        """The text of each element that is on show."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return list(self.value(f"{found}.filter(e => e.checkVisibility()).map(e => e.textContent)"))

    def click(self, selector: str) -> None:
        x, y = self.value(
            f"{{const e = document.querySelector({json.dumps(selector)});"
            "e.scrollIntoView({block: 'center'}); const r = e.getBoundingClientRect();"
            "[r.x + r.width / 2, r.y + r.height / 2]}"
        )
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def type(self, selector: str, text: str) -> None:
        self.click(selector)
        self.call("Input.insertText", text=text)

    def faults(self) -> list[Any]:
        """Script errors, complaints in the console, and requests for anything but the page."""
        requests = [sent["request"]["url"] for sent in self.seen("Network.requestWillBeSent")]
        outside = [url for url in requests[1:] if not url.startswith("data:")]
        return [*self.seen("Runtime.exceptionThrown"), *self.seen("Log.entryAdded"), *outside]

    def printed(self) -> bytes:
        return base64.b64decode(self.call("Page.printToPDF")["data"])

    def _next(self) -> dict[str, Any]:
        assert self.process.stdout
        while b"\0" not in self.unread:
            more = self.process.stdout.read(2**20)
            assert more, "Chromium has stopped"
            self.unread += more
        text, _, self.unread = self.unread.partition(b"\0")
        message = dict(json.loads(text))
        if "method" in message:
            self.events.append(message)
        return message


@contextmanager
def chromium(profile: Path) -> Iterator[Browser]:
    """Skips the test if there is no browser, unless AUTOGRADER_REQUIRE_BROWSER is set."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program or os.name != "posix":
        give_up = pytest.fail if os.environ.get("AUTOGRADER_REQUIRE_BROWSER") else pytest.skip
        give_up("chromium is not on PATH, or this system cannot pipe to it")
    flags = [*_FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
    command = ["sh", "-c", _PIPED, "sh", str(program), *flags]
    with subprocess.Popen(command, 0, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        watchdog = threading.Timer(_PATIENCE, process.kill)
        watchdog.start()
        try:
            yield Browser(process)
        finally:
            process.terminate()
            process.wait()
            watchdog.cancel()
