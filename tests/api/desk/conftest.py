import shutil
import time

import pytest
from lxml import html
from starlette.testclient import TestClient

from api.desk.app import create_app
from api.desk.guard import Local
from api.desk.server import opened


class Curator(TestClient):
    """A browser without scripts, at the address that the desk printed."""

    def __init__(self, desk):
        access = Local("a-constructed-secret", 8001)
        origin = "http://127.0.0.1:8001"
        headers = {"Origin": origin, "Accept": "text/html"}
        super().__init__(create_app(desk, access), access.address, headers=headers)
        self.secret = access.secret
        self.desk, self.catalog = desk, desk.catalog

    def upload(self, name, content):
        """Gives the address of the page of its columns."""
        answer = self.post("add/file", params={"name": name}, content=content)
        assert answer.status_code == 201, answer.text
        return f"http://127.0.0.1:8001{answer.text}"

    def submit(self, page, values, form=0):
        """Send a form of a page's content as it stands, but for `values`. Waits for any job that it starts."""
        found = html.fromstring(page.text).xpath("//main//form")[form]
        data = {}
        for control in found.xpath(".//input | .//select | .//textarea"):
            if control.get("type") == "checkbox" and not control.checked:
                continue
            data.setdefault(control.name, []).append(control.value or "")
        answer = self.post(page.url.join(found.get("action", "")), data=data | values)
        if "/jobs/" not in answer.url.path:
            return answer
        while not self.get(f"{answer.url.copy_with(fragment=None)}/progress").json()["ended"]:
            time.sleep(0.05)
        return self.get(answer.url)

    @staticmethod
    def read(page, path="//main"):
        return " | ".join(" ".join(found.text_content().split()) for found in html.fromstring(page.text).xpath(path))


@pytest.fixture(scope="session")
def curator(demo, tmp_path_factory):
    """At one desk on a copy of the sample, which the tests share and change."""
    with opened(shutil.copytree(demo.directory, tmp_path_factory.mktemp("desk") / "data"), lambda _: None) as desk:
        yield Curator(desk)
