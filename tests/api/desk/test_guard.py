"""Who is refused, and what a request cannot do."""

import pytest

ROOT = "http://127.0.0.1:8001"
_TASKS = ["", "add", "review", "collect", "describe", "state", "static/desk.js"]


@pytest.mark.parametrize("path", _TASKS)
def test_a_page_needs_the_whole_secret(curator, path):
    secret = curator.secret
    assert curator.get(path).status_code == 200
    for start in ("", "/wrong", f"/{secret[:-1]}", f"/{secret}x", "/σ"):
        answer = curator.get(f"{ROOT}{start}/{path}")
        assert (answer.status_code, "secret is missing" in answer.text, secret in answer.text) == (403, True, False)


@pytest.mark.parametrize("origin", ["https://example.org", "http://127.0.0.1:8000", "http://localhost:8001", "null"])
@pytest.mark.parametrize("method", ["GET", "POST", "OPTIONS"])
def test_another_origin_is_refused_even_with_the_secret(curator, origin, method):
    answer = curator.request(method, "review", headers={"Origin": origin})
    assert (answer.status_code, "another origin" in answer.text) == (403, True)
    assert "access-control-allow-origin" not in answer.headers


@pytest.mark.parametrize("site", ["cross-site", "same-site"])
def test_a_link_or_image_on_another_site_is_refused_though_it_names_no_origin(curator, site):
    request = curator.build_request("GET", "", headers={"Sec-Fetch-Site": site})
    del request.headers["Origin"]
    assert curator.send(request).status_code == 403


def test_a_change_must_name_its_origin(curator):
    request = curator.build_request("POST", "review", data={"verdict": "again"})
    del request.headers["Origin"]
    assert curator.send(request).status_code == 403


@pytest.mark.parametrize("host", ["example.org", "example.org:8001", "127.0.0.1:8002", "localhost.example.org:8001"])
def test_another_host_is_refused_even_with_the_secret(curator, host):
    answer = curator.get("", headers={"Host": host, "Origin": f"http://{host}"})
    assert (answer.status_code, "another host" in answer.text) == (403, True)


def test_localhost_is_this_host(curator):
    assert curator.get("", headers={"Host": "localhost:8001", "Origin": "http://localhost:8001"}).status_code == 200


def test_pages_are_not_framed_cached_or_named_to_other_sites(curator):
    headers = curator.get("").headers
    assert "frame-ancestors 'none'" in headers["content-security-policy"]
    assert (headers["referrer-policy"], headers["cache-control"]) == ("same-origin", "no-store")


@pytest.mark.parametrize("content", [b"x" * (2**20 + 1), iter([b"x" * 2**19] * 3)], ids=["stated", "unstated"])
def test_an_upload_is_bounded_and_leaves_nothing(curator, monkeypatch, content):
    folder = curator.desk.uploads.path(curator.upload("a.csv", b"title\nA").rpartition("/")[2]).parents[1]
    before = set(folder.iterdir())
    monkeypatch.setattr(curator.desk.uploads, "most_mb", 1)
    answer = curator.post("add/file?name=large.csv", content=content)
    assert (answer.status_code, "desk_upload_mb" in answer.text) == (413, True)
    assert set(folder.iterdir()) <= before


def test_only_the_latest_uploads_are_kept(curator):
    addresses = [curator.upload("a.csv", b"title\nA") for _ in range(5)]
    assert [curator.get(address).status_code for address in addresses] == [404, 200, 200, 200, 200]


def test_a_form_is_bounded(curator):
    answer = curator.post("collect", data={"query": "x" * 300_000})
    assert (answer.status_code, "max_request_kb" in answer.text) == (413, True)


@pytest.mark.parametrize(
    ("given", "kept"), [("../../a.csv", "a.csv"), ("C:\\x\\a.csv", "a.csv"), ("..", "records"), ("a\0\n.csv", "a.csv")]
)
def test_the_name_of_an_upload_is_never_a_path(curator, given, kept):
    token = curator.upload(given, b"title\nA").rpartition("/")[2]
    assert curator.desk.uploads.path(token).parts[-2:] == (token, kept)


def test_the_name_of_a_profile_is_never_a_path(curator, tmp_path):
    (tmp_path / "mine.toml").write_text('extends = "dc"')
    for name in (tmp_path / "mine.toml", tmp_path / "mine"):
        assert "no profile named" in curator.get("describe/form", params={"profile": str(name)}).text
        assert "no profile named" in curator.post(curator.upload("a.csv", b"title\nA"), data={"base": str(name)}).text
