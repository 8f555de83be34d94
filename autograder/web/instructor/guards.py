"""Who may use the app: only this computer's browser, once it has been given the printed address."""

import hmac
import secrets
from dataclasses import dataclass, field

from flask import abort, redirect, request
from werkzeug.wrappers import Response

_OWN_NAMES = ("127.0.0.1", "localhost")
_READING = ("GET", "HEAD")


def _secret() -> str:
    return secrets.token_urlsafe(32)


@dataclass(frozen=True)
class Guard:
    """The `token` goes in the printed address, and is exchanged for the `cookie`.

    Both are new at each start, and neither is written anywhere.
    """

    token: str = field(default_factory=_secret)
    cookie: str = field(default_factory=_secret)

    def check(self) -> Response | None:
        """Runs before every request. Gives nothing if the request may go on."""
        _check_host()
        if request.endpoint == "static":
            return None
        if request.method in _READING and _same(request.args.get("token", ""), self.token):
            return self._signed_in()
        if not _same(request.cookies.get(_cookie_name(), ""), self.cookie):
            abort(
                403,
                "Open the address that the app printed in its window when it started. "
                "It is new each time, so that nobody else on this computer can see the grades.",
            )
        if request.method not in _READING and request.origin != f"http://{request.host}":
            abort(403, "That change was asked for by another site, so it was not made.")
        return None

    def _signed_in(self) -> Response:
        """The redirect takes the token out of the address bar."""
        response = redirect("/", 303)
        response.set_cookie(_cookie_name(), self.cookie, httponly=True, samesite="Lax")
        return response


def _check_host() -> None:
    """Another site can point a name of its own at this computer, and then pass for the app."""
    port = request.environ["SERVER_PORT"]
    suffix = "" if port == "80" else f":{port}"
    if request.headers.get("Host", "").lower() not in [name + suffix for name in _OWN_NAMES]:
        abort(403, "The app answers only at the address that it printed when it started.")


def _cookie_name() -> str:
    """A browser shares cookies between ports, and two folders may be open at once."""
    return f"autograder-{request.environ['SERVER_PORT']}"


def _same(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode())
