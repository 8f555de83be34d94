"""A mock LMS on loopback. It signs and checks tokens with PyJWT alone, as LTI 1.3 specifies."""

import json
import time
from functools import cache
from urllib.parse import urlencode

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from flask import Flask, abort, render_template_string, request

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
SCORE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership#"
_POSTING = """<form method="post" action="{{ to }}">
<input name="state" value="{{ state }}"><input name="id_token" value="{{ token }}"></form>
<script>document.forms[0].submit()</script>"""


@cache
def key(name):
    return rsa.generate_private_key(65537, 2048)


class MockLms:
    """Set `url` once it is served, and `tool_keys` and `code` once the tool is made."""

    def __init__(self):
        self.url = self.code = self.tool_keys = None
        self.scores, self.down, self.kid = [], False, "first"
        self.site = site = Flask(__name__)
        site.config["MAX_CONTENT_LENGTH"] = 100_000
        site.add_url_rule("/keys", view_func=self._keys)
        site.add_url_rule("/auth", view_func=self._auth)
        site.add_url_rule("/course", view_func=self._course)
        site.add_url_rule("/token", view_func=self._token, methods=["POST"])
        site.add_url_rule("/items/7/scores", view_func=self._score, methods=["POST"])

    def registration(self):
        return (
            f'issuer = "{self.url}"\nclient_id = "truss"\ndeployments = [1]\n'
            f'login_url = "{self.url}/auth"\ntoken_url = "{self.url}/token"\n'
            f'keys_url = "{self.url}/keys"\n'
        )

    def token(self, sent_nonce, user="ann", role="Learner", signer=None, **changed):
        claims = {
            "iss": self.url,
            "aud": "truss",
            "sub": f"user-{user}",
            "name": user.title(),
            "nonce": sent_nonce,
            "iat": int(time.time()) + 2,  # Its clock is a little fast.
            "exp": int(time.time()) + 60,
            CLAIM + "version": "1.3.0",
            CLAIM + "message_type": "LtiResourceLinkRequest",
            CLAIM + "deployment_id": "1",
            CLAIM + "resource_link": {"id": "3"},
            CLAIM + "roles": [ROLE + role],
            CLAIM + "lis": {"person_sourcedid": user},
            CLAIM + "custom": {"assignment": self.code},
            "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint": {
                "scope": [SCORE],
                "lineitem": f"{self.url}/items/7?type=1",
            },
        }
        claims = {name: value for name, value in (claims | changed).items() if value is not None}
        return jwt.encode(claims, key(signer or self.kid), "RS256", {"kid": self.kid})

    def _keys(self):
        public = json.loads(jwt.algorithms.RSAAlgorithm.to_jwk(key(self.kid).public_key()))
        return {"keys": [public | {"kid": self.kid, "alg": "RS256"}]}

    def _course(self):
        login = (
            f"{request.args['tool']}/lti/login?{urlencode({'iss': self.url, 'login_hint': 'ann'})}"
        )
        return render_template_string('<iframe src="{{ login }}" height=600></iframe>', login=login)

    def _auth(self):
        given = request.args
        token = self.token(given["nonce"], given["login_hint"])
        values = {"to": given["redirect_uri"], "state": given["state"], "token": token}
        return render_template_string(_POSTING, **values)

    def _token(self):
        public = jwt.PyJWK(self.tool_keys["keys"][0])
        signed = request.form["client_assertion"]
        claims = jwt.decode(signed, public, ["RS256"], audience=f"{self.url}/token")
        assert (claims["sub"], request.form["scope"]) == ("truss", SCORE)
        return {"access_token": "granted", "expires_in": 3600}

    def _score(self):
        if self.down:
            abort(503)
        assert request.headers["Authorization"] == "Bearer granted" and request.args["type"] == "1"
        assert request.mimetype == "application/vnd.ims.lis.v1.score+json"
        score = json.loads(request.data)
        assert score["gradingProgress"] == "FullyGraded" and score["timestamp"].endswith("+00:00")
        self.scores.append((score["userId"], score["scoreGiven"], score["scoreMaximum"]))
        return ""
