"""Reading the site's pages in tests."""

from collections import defaultdict, deque
from pathlib import Path
from urllib.parse import parse_qs, urldefrag, urljoin

import lxml.html
from starlette.testclient import TestClient

from api.app import create_app
from graphstore.search.works import Selection
from ontology.terms import KINDS
from tests.support import column

NODE = Path(__file__).resolve().parents[2] / "node"
_RDF = (".ttl", ".jsonld", ".rdf", ".nt")
_PER_SHAPE = 3
SCRIPTED = "Water <script>window.ran = 1</script> in <img src=x onerror=window.ran=1> wells"


class Site(TestClient):
    def __init__(self, catalog):
        super().__init__(create_app(catalog), headers={"Accept": "text/html"})
        self.catalog, self.snapshot = catalog, catalog.snapshot()

    def page(self, path, status=200, **options):
        response = self.get(path if path.startswith("/") else f"/{path}", **options)
        assert response.status_code == status, (path, response.text[-2000:])
        return lxml.html.fromstring(response.text)

    def path(self, kind, name):
        """The path of the entity that goes by this name."""
        if kind == "works":
            return "works/" + self.snapshot.works.page(Selection(name)).hits[0].id
        return self.snapshot.names.suggest(kind, name)[0]

    def one_of_each_kind(self):
        types = {**KINDS, "details": "tsr:Evidence", "concepts": KINDS["fields"]}.values()
        return [column(self.catalog, f"SELECT ?node {{ ?node a {type} }}")[0] for type in types]


def texts(page, xpath):
    return [" ".join(node.text_content().split()) for node in page.xpath(xpath)]


def section(page, heading):
    (found,) = page.xpath("//section[h2[normalize-space() = $name] or div/h2[normalize-space() = $name]]", name=heading)
    return found


def href(page, text):
    return page.xpath(".//a[starts-with(normalize-space(), $text)]/@href", text=text)[0]


def facts(node):
    return {texts(row, "dt")[0]: texts(row, "dd") for row in node.xpath(".//dl/div")}


def rows(table):
    return [texts(row, "*") for row in table.xpath("tbody/tr")]


def titles(page):
    return texts(page, "//*[@id='works']//article/h3")


def crawl(site, start="/"):
    """Follow every link within the site. Gives the status of each address, and the fragments that lead nowhere.

    Filters combine without end, so a `nofollow` link is fetched but not read. Of those, and of the links to RDF,
    a few of each shape are fetched: they differ only in an id.
    """
    statuses, ids, fragments, read = {}, {}, set(), {start}
    waiting, leaves = deque([start]), defaultdict(set)
    while waiting:
        response = site.get(address := waiting.popleft(), follow_redirects=False)
        statuses[address] = response.status_code
        if not response.headers.get("content-type", "").startswith("text/html"):
            continue
        page = lxml.html.fromstring(response.text)
        ids[address] = set(page.xpath("//@id"))
        for element, _, link, _ in page.iterlinks():
            if not link.startswith(("/", "#")):
                assert "://" in link, (address, link)
                continue
            target, fragment = urldefrag(urljoin(address, link))
            fragments |= {(target, fragment)} if fragment else set()
            path, _, query = target.partition("?")
            if element.get("rel") == "nofollow" or path.endswith(_RDF):
                leaves[tuple(path.split("/")[:-1][:3]), Path(path).suffix, *parse_qs(query)].add(target)
            elif target not in read:
                read.add(target)
                waiting.append(target)
    for leaf in {leaf for alike in leaves.values() for leaf in sorted(alike)[:_PER_SHAPE]} - read:
        statuses[leaf] = site.get(leaf, follow_redirects=False).status_code
    return statuses, {(target, name) for target, name in fragments if target in ids and name not in ids[target]}
