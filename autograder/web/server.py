"""Running a site under waitress, which logs no addresses and works on Windows too."""

import errno
import logging
import socket
import threading
from contextlib import suppress
from typing import Any

from flask import Flask
from waitress import wasyncore
from waitress.server import create_server

from autograder.base.errors import InputError

LOOPBACK = "127.0.0.1"
_LONGEST_WAIT = 0.2  # Seconds between looks at whether to stop.


class Server:
    """Listens from the moment it is made. Port 0 takes any free one. `settings` are waitress's."""

    def __init__(self, site: Flask, host: str = LOOPBACK, port: int = 0, **settings: Any) -> None:
        # Waitress warns whenever a request waits for a thread, which is no fault.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        listener = _listener(host, port)
        self.host, self.port = host, int(listener.getsockname()[1])
        # Waitress stores a whole request before Flask sees it. The margin lets Flask be the one
        # to refuse a file that is a little too large, in words.
        settings.setdefault("max_request_body_size", 2 * site.config["MAX_CONTENT_LENGTH"])
        self._stopping = threading.Event()
        self._connections: dict[int, Any] = {}
        self._waitress: Any = create_server(
            site, map=self._connections, sockets=[listener], ident="", **settings
        )

    @property
    def url(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"http://{host}:{self.port}"

    def run(self) -> None:
        """Answer requests until Ctrl+C, or until another thread calls `stop`."""
        try:
            with suppress(KeyboardInterrupt):
                while not self._stopping.is_set():
                    wasyncore.loop(_LONGEST_WAIT, use_poll=True, map=self._connections, count=1)
        finally:
            self._waitress.task_dispatcher.shutdown()
            wasyncore.close_all(self._connections)

    def stop(self) -> None:
        self._stopping.set()


def _listener(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"there is no port {port}. Choose one from 1024 to 65535.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"port {port} is in use by another program. Close that, or choose another port."
            ) from None
        if error.errno == errno.EACCES:
            raise InputError(
                f"this account may not use port {port}. Choose one from 1024 to 65535."
            ) from None
        raise InputError(
            f'"{host}" is not an address of this computer. Check it, or leave it out.'
        ) from None
