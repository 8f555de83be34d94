"""The file that says which LMS may launch the homework, and the key that signs what we send it.

It is apart from any issued folder, so that one registration serves every week's homework.
"""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import requests
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from pylti1p3.registration import Registration
from pylti1p3.tool_config.dict import ToolConfDict

from autograder.base.errors import InputError, at
from autograder.base.files import write_whole
from autograder.base.keys import NAMES, TEXT, Entries, Key, Keys
from autograder.base.resources import TEMPLATES
from autograder.base.text import read_bytes, read_toml
from autograder.course.online.links import is_private

_PATIENCE = 10  # Seconds to wait for the LMS.
_KEYS: Keys = {
    "issuer": Key("The LMS's name for itself, which Moodle calls the Platform ID.", TEXT),
    "client_id": Key("The id that the LMS gave this tool.", TEXT),
    "deployments": Key("The deployment ids that the LMS gave it.", NAMES, "deployment-id"),
    "login_url": Key("The LMS's authentication request URL.", TEXT),
    "token_url": Key("The LMS's access token URL.", TEXT),
    "keys_url": Key("The LMS's public keyset URL.", TEXT),
    "audience": Key("The LMS's OAuth2 audience, which only Brightspace gives.", TEXT),
}


class LmsSession(requests.Session):
    """The library would wait for ever for an LMS that does not answer."""

    def request(self, *given: Any, **options: Any) -> requests.Response:
        options["timeout"] = _PATIENCE
        return super().request(*given, **options)


@dataclass(frozen=True)
class Platform:
    """One LMS, as the library knows it."""

    issuer: str
    tool: ToolConfDict

    @property
    def registration(self) -> Registration:
        found: Registration = self.tool.find_registration_by_issuer(self.issuer)
        return found


def read_platform(path: Path, site: str) -> Platform:
    """If there is no such file, it writes one to fill in, and says so as an error."""
    if not path.exists():
        starter = (TEMPLATES / "web" / "lti-registration.txt").read_text(encoding="utf-8")
        write_whole(path, starter.replace("{site}", site).encode())
        raise InputError(
            f"there was no {path}, so it has been written. It lists what to tell your LMS. "
            "Fill in what the LMS tells you in return, then run this again."
        )
    tables = read_toml(path)
    with at(path):
        entries = Entries(tables, _KEYS)
        issuer, settings = _given(entries, "issuer"), _settings(entries)
    tool = ToolConfDict({issuer: settings})  # type: ignore[dict-item]
    private, public = _key_pair(path.with_suffix(".pem"))
    tool.set_private_key(issuer, private)
    tool.set_public_key(issuer, public)
    return Platform(issuer, tool)


def _settings(entries: Entries) -> dict[str, object]:
    client, deployments = _given(entries, "client_id"), entries.names("deployments")
    if not any(deployments):
        raise InputError('"deployments" is empty. Copy the deployment id from your LMS.')
    return {
        "client_id": client,
        "deployment_ids": list(deployments),
        "auth_login_url": _address(entries, "login_url"),
        "auth_token_url": _address(entries, "token_url"),
        "key_set_url": _address(entries, "keys_url"),
        "auth_audience": entries.text("audience") or None,
    }


def _given(entries: Entries, key: str) -> str:
    if not entries.text(key):
        raise InputError(f'"{key}" is empty. Copy it from your LMS. {_KEYS[key].meaning}')
    return entries.text(key)


def _address(entries: Entries, key: str) -> str:
    if not is_private(url := _given(entries, key)):
        raise InputError(f'{key}: "{url[:80]}" does not start with https://. Copy it whole.')
    return url


def _key_pair(path: Path) -> tuple[str, str]:
    """Made on first use, for its owner's eyes only."""
    pem = serialization.Encoding.PEM
    if not path.exists():
        new = rsa.generate_private_key(65537, 2048)
        text = new.private_bytes(
            pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
            file.write(text)
    private = read_bytes(path)
    try:
        key = serialization.load_pem_private_key(private, None)
    except (ValueError, TypeError):
        raise InputError(f"{path} is damaged. Delete it, and a new key is made.") from None
    public = key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo)
    return private.decode(), public.decode()
