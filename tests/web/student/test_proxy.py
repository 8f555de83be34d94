"""The set-up in docs/hosting.md, run as written but on loopback, where nginx is installed."""

import os
import re
import shutil
import socket
import ssl
import subprocess
import time
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode
from urllib.request import urlopen

import pytest

from tests.support.online import SQUARE_KEY, Live, homework
from tests.support.web import serving

NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
DOC = Path(__file__).parents[3] / "docs" / "hosting.md"
AROUND = """daemon off; master_process off; pid nginx.pid; error_log error.log; events {{}}
http {{ access_log access.log; client_body_temp_path .; proxy_temp_path .;
fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .; {server} }}"""
CERTIFICATE = (
    "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=loopback "
    "-addext subjectAltName=IP:127.0.0.1 -keyout privkey.pem -out fullchain.pem"
)

pytestmark = pytest.mark.skipif(not (NGINX and shutil.which("openssl")), reason="it needs nginx")


def configure(home, upstream):
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    server = re.search(r"```nginx\n(.*?)```", DOC.read_text(encoding="utf-8"), re.DOTALL)[1]
    for written, here in (
        ("listen 443", f"listen 127.0.0.1:{port}"),
        ("/etc/ssl/truss", str(home)),
        ("http://127.0.0.1:8000", upstream),
    ):
        assert written in server
        server = server.replace(written, here)
    (home / "nginx.conf").write_text(AROUND.format(server=server), encoding="utf-8")
    subprocess.run(CERTIFICATE.split(), cwd=home, check=True, capture_output=True)
    return f"https://127.0.0.1:{port}"


def test_a_student_checks_through_the_proxy_and_no_link_is_logged(tmp_path):
    site = Live(homework(tmp_path))
    link, form = f"/hw4{site.links['ann']}", {"sheet": site.course.key("ann")["sheet"]}

    def fetched(path, data=None):
        trusting = ssl.create_default_context(cafile=tmp_path / "fullchain.pem")
        with urlopen(url + path, data, context=trusting) as reply:
            return reply.read().decode()

    def once_up(path):
        for _ in range(300):
            try:
                return fetched(path)
            except URLError:
                time.sleep(0.05)
        pytest.fail((tmp_path / "error.log").read_text())

    proxy = None
    try:
        with serving(site.site, url_prefix="/hw4") as upstream:
            url = configure(tmp_path, upstream)
            proxy = subprocess.Popen([NGINX, "-p", tmp_path, "-c", "nginx.conf", "-e", "error.log"])
            page = once_up(link)
            assert ".entry" in fetched(re.search('stylesheet" href="(.*?)"', page)[1])
            action = re.findall('action="(.*?)#', page)[1]
            assert "12 out of 12" in fetched(action, urlencode(form | SQUARE_KEY).encode())
        with pytest.raises(HTTPError, match="502"):  # Which nginx would log, with the address.
            fetched(link)
    finally:
        if proxy:
            proxy.terminate()
            proxy.wait()
    assert not any(link[-32:] in log.read_text() for log in tmp_path.glob("*.log"))
