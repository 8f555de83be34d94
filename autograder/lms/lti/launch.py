"""Proving that a launch comes from the LMS, now, and for the browser that began it.

The library checks the token's signature, expiry, client and deployment. It never uses a nonce
up, so the logins that are under way are kept here, and each is good for one launch.
"""

import secrets
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qs, urlencode, urlsplit

from pylti1p3.cookie import CookieService
from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.exception import LtiException
from pylti1p3.lineitem import LineItem
from pylti1p3.message_launch import MessageLaunch
from pylti1p3.request import Request
from pylti1p3.session import SessionService

from autograder.lms.lti.registration import LmsSession, Platform
from autograder.lms.lti.users import LmsUser

LOGIN_LASTS = 600  # Seconds.
_MOST_LOGINS = 10_000
_LONGEST_HINT = 2_000
_KEYS_LAST, _KEYS_REST = 3600, 5  # Seconds until the LMS's keys must, and may, be fetched again.
_CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
_GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
_CHOOSING = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
_LEARNER = ("http://purl.imsglobal.org/vocab/lis/v2/membership#Learner", "Learner")


class LaunchError(Exception):
    """Its text is safe to show, and is meant for the instructor."""


@dataclass(frozen=True)
class Login:
    """`hints` are what the LMS sent, which it needs back."""

    state: str
    nonce: str
    hints: Mapping[str, str]
    began: float


class Launch(MessageLaunch[Any, Any, Any, Any]):
    """One token from the LMS. Only `Launches.finish` gives one out, once it is proved."""

    def __init__(self, launches: "Launches", token: str) -> None:
        unused: dict[str, Any] = {
            "session_service": SessionService(Request()),  # type: ignore[abstract]
            "cookie_service": CookieService(),  # type: ignore[abstract]
        }
        super().__init__(None, launches.platform.tool, **unused)
        self._launches, self._token = launches, token
        # An LMS whose clock is a second ahead would otherwise be refused now and then.
        options: Any = {"verify_aud": False, "verify_iat": False, "require": ["exp"]}
        self.set_auto_validation(False).set_jwt_verify_options(options)

    def _get_request_param(self, key: str) -> str:
        return self._token

    def fetch_public_key(self, key_set_url: str) -> Any:
        return self._launches.keys(key_set_url, self._jwt["header"].get("kid"))

    @property
    def claims(self) -> Mapping[str, Any]:
        return self.get_launch_data()

    def claim(self, name: str) -> Mapping[str, Any]:
        return self.claims.get(_CLAIM + name) or {}

    @property
    def is_student(self) -> bool:
        return any(role in _LEARNER for role in self.claims[_CLAIM + "roles"])

    @property
    def assignment(self) -> str:
        """The code that the activity carries, as a custom parameter or in its address."""
        query = parse_qs(urlsplit(self.claims.get(_CLAIM + "target_link_uri", "")).query)
        return str(self.claim("custom").get("assignment") or query.get("assignment", [""])[0])

    @property
    def user(self) -> LmsUser:
        claims = self.claims
        known = {
            "number": self.claim("lis").get("person_sourcedid"),
            "username": self.claim("ext").get("user_username"),
            "email": claims.get("email"),
        }
        return LmsUser(
            platform=claims["iss"],
            subject=str(claims["sub"]),
            name=str(claims.get("name") or ""),
            # Canvas sends the name of a variable, such as $Person.sourcedId, that has no value.
            identifiers={k: str(v) for k, v in known.items() if v and not str(v).startswith("$")},
            line_item=str((claims.get(_GRADES) or {}).get("lineitem") or ""),
        )

    def activity(self, url: str, title: str, code: str, out_of: float) -> tuple[str, str]:
        """For an instructor who is adding the homework: where to post it, and the signed token."""
        resource = DeepLinkResource().set_url(url).set_title(title)
        resource.set_custom_params({"assignment": code})
        if out_of:
            resource.set_lineitem(LineItem().set_score_maximum(out_of).set_label(title))
        back = str(self.claims[_CHOOSING]["deep_link_return_url"])
        return back, self.get_deep_link().get_response_jwt([resource])


class Launches:
    """A restart forgets the logins under way, so nothing from before it can be replayed."""

    def __init__(self, platform: Platform, launch_url: str) -> None:
        self.platform, self.launch_url = platform, launch_url
        self._logins: dict[str, Login] = {}
        self._keys: dict[str, Any] = {"keys": []}
        self._keys_fetched = self._keys_tried = -float("inf")
        self._lock, self._fetching = threading.Lock(), threading.Lock()

    def begin(self, given: Mapping[str, str]) -> Login:
        client = self.platform.registration.get_client_id()
        if given.get("iss") != self.platform.issuer or given.get("client_id", client) != client:
            raise LaunchError("the issuer or the client id is not the one that is registered.")
        hints = {key: given[key] for key in ("login_hint", "lti_message_hint") if given.get(key)}
        if "login_hint" not in hints or max(map(len, hints.values())) > _LONGEST_HINT:
            raise LaunchError("the login hint is missing or too long.")
        login = Login(secrets.token_hex(16), secrets.token_hex(16), hints, time.monotonic())
        with self._lock:
            if len(self._logins) >= _MOST_LOGINS:
                del self._logins[next(iter(self._logins))]
            self._logins[login.state] = login
        return login

    def under_way(self, state: str) -> Login:
        login = self._logins.get(state)
        if login is None or time.monotonic() - login.began > LOGIN_LASTS:
            raise LaunchError("this launch has been used already, or has expired.")
        return login

    def address_for(self, login: Login) -> str:
        """Where the browser asks the LMS for its token."""
        registration = self.platform.registration
        query = {
            "scope": "openid",
            "response_type": "id_token",
            "response_mode": "form_post",
            "prompt": "none",
            "client_id": registration.get_client_id(),
            "redirect_uri": self.launch_url,
            "state": login.state,
            "nonce": login.nonce,
            **login.hints,
        }
        url = str(registration.get_auth_login_url())
        return f"{url}{'&' if '?' in url else '?'}{urlencode(query)}"

    def finish(self, state: str, token: str) -> Launch:
        with self._lock:
            login = self.under_way(state)
            del self._logins[state]
        launch = Launch(self, token)
        try:
            launch.validate_jwt_format().validate_registration().validate_jwt_signature()
            launch.validate_deployment().validate_message()
        except LtiException as error:
            raise LaunchError(f"the LMS's token was refused: {str(error)[:200]}") from None
        except LaunchError:
            raise
        except Exception:  # The library trips in many ways over a token of the wrong shape.
            raise LaunchError("the token is malformed, or is from another LMS.") from None
        if launch.claims.get("nonce") != login.nonce:
            raise LaunchError("the token was made for another launch.")
        return launch

    def keys(self, url: str, wanted: object) -> Mapping[str, Any]:
        """Fetched again when the LMS changes its key, but never at a stranger's pace."""
        with self._fetching:
            now, known = time.monotonic(), [key.get("kid") for key in self._keys["keys"]]
            if now - self._keys_fetched < _KEYS_LAST and wanted in known:
                return self._keys
            if now - self._keys_tried > _KEYS_REST:
                try:
                    with LmsSession() as session:
                        self._keys = {"keys": [dict(k) for k in session.get(url).json()["keys"]]}
                    self._keys_fetched = now
                except (OSError, ValueError, LookupError, TypeError):
                    raise LaunchError(f"the LMS's keys could not be fetched from {url}.") from None
                finally:
                    self._keys_tried = time.monotonic()
            return self._keys if now - self._keys_fetched < _KEYS_LAST else {"keys": []}
