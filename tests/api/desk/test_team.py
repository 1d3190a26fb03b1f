"""The desk behind a real nginx, set up as the manual shows."""

import contextlib
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import httpx
import pytest

from graphstore import Catalog
from tests.support import TESSERA, free_port, tessera

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("nginx"), reason="nginx is not installed")]
SECRET = "a-constructed-secret-of-some-length"
MANUAL = (Path(__file__).parents[3] / "docs/desk.md").read_text()


@contextlib.contextmanager
def started(command, url, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            while process.poll() is None:
                with contextlib.suppress(httpx.ConnectError):
                    httpx.get(url, timeout=120)
                    break
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def team(demo, tmp_path_factory):
    folder, (own, outer) = tmp_path_factory.mktemp("team"), (free_port(), free_port())
    catalog, url = Catalog(shutil.copytree(demo.directory, folder / "data")), f"http://127.0.0.1:{outer}/desk/"
    location = (
        re.search(r"```nginx\n(.*?)```", MANUAL, re.DOTALL)[1].replace("8001", str(own)).replace("THE-SECRET", SECRET)
    )
    (folder / "curators.htpasswd").write_text("".join(f"{name}:{{PLAIN}}word\n" for name in ("ana", "tomé", "eve")))
    kept = "".join(
        f"{kind}_temp_path {folder}/{kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}}"
        f"http {{ access_log off; {kept} server {{ listen 127.0.0.1:{outer}; {location} }} }}"
    )
    settings = {"TESSERA_DESK_URL": url, "TESSERA_DESK_CURATORS": "ana, tomé", "TESSERA_DESK_PROXY_SECRET": SECRET}
    desk = [TESSERA, "desk", "--port", str(own), "--data", str(catalog.directory)]
    with (
        started(desk, f"http://127.0.0.1:{own}/", env=os.environ | settings),
        started(["nginx", "-e", "stderr", "-c", str(folder / "nginx.conf")], url),
    ):
        yield catalog, url, f"http://127.0.0.1:{own}/desk/"


def signed_in(url, name):
    headers = {"Origin": url.removesuffix("/desk/"), "Accept": "text/html"}
    return httpx.Client(base_url=url, auth=(name, "word"), headers=headers, follow_redirects=True, timeout=120)


def test_two_curators_who_answer_one_pair_get_one_decision_and_a_notice(team):
    catalog, url, _ = team
    first, second = catalog.review(limit=2)
    with signed_in(url, "ana") as ana, signed_in(url, "tomé") as tome:
        assert "answered already" not in ana.post("review", data={"verdict": "same", "a": first.a, "b": first.b}).text
        late = tome.post("review", data={"verdict": "different", "a": first.a, "b": first.b})
        assert "answered already" in late.text and "ana:" in late.text
        tome.post("review", data={"verdict": "different", "a": second.a, "b": second.b}).raise_for_status()
        assert "tomé" in ana.get("decisions").text
        assert 'lang="el"' in ana.get("", params={"lang": "el"}).text[:50] and 'lang="en"' in tome.get("").text[:50]
    Catalog(catalog.directory, settings={"lock_timeout": 300}).desk.review.publish()
    assert [(one.curator, one.verdict) for one in catalog.decisions()] == [("ana", "same"), ("tomé", "different")]
    assert [one.curator for one in catalog.snapshot().decisions] == ["", ""]


def test_a_forged_header_an_unlisted_name_and_another_origin_are_refused(team):
    _, url, direct = team
    forged = {"X-Tessera-Curator": "ana"}
    for headers in (forged, forged | {"X-Tessera-Secret": SECRET[:-1]}, forged | {"X-Tessera-Secret": ""}):
        assert "only through the library's proxy" in httpx.get(direct, headers=headers).text
    assert httpx.get(url, headers=forged).status_code == 401
    with signed_in(url, "eve") as eve, signed_in(url, "ana") as ana:
        assert "not among the curators" in eve.get("", headers=forged).text
        for method in ("GET", "POST"):
            answer = ana.request(method, "review", headers={"Origin": "https://example.org"})
            assert (answer.status_code, "another origin" in answer.text) == (403, True)
        del ana.headers["Origin"]
        assert ana.post("review", data={"verdict": "again"}).status_code == 403
        assert ana.get("state", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "script"}).status_code == 403
        assert ana.get("", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}).status_code == 200


def test_without_a_whole_setting_the_desk_stays_on_loopback(tmp_path):
    assert "127.0.0.1 alone" in tessera("desk", "--host", "127.0.0.2", data=tmp_path).stderr
    half = {"TESSERA_DESK_URL": "https://example.org/desk/", "TESSERA_DESK_CURATORS": "ana"}
    assert "needs desk_url, desk_curators, and a desk_proxy_secret" in tessera("desk", data=tmp_path, env=half).stderr
