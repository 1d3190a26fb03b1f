"""Every count on a page is a link, and the page that it leads to lists that many."""

import random
import re
from collections import defaultdict
from urllib.parse import parse_qs, urldefrag, urlsplit

import pytest

from tests.api.web.visiting import Site, href, texts

pytestmark = pytest.mark.slow

_COUNTS = (
    "//main//span[@class='count'][span]",
    "//main//a[@class='tally'][not(span)]",
    "//main//svg//title",
    "//main//ul[@class='figures']//b[contains(../@href, 'search') or contains(../@href, 'records=')]",
)
_UNLINKED = "//main//text()[not(ancestor::a or ancestor::*[@id='works']/div[@class='section-head'] or ancestor::pre)]"
_STARTS = (
    *("/", "/search", "/search?q=water&from=2012&to=2021", "/collections", "/persons", "/bodies", "/subjects"),
    *("/places", "/quality", "/analyse", "/analyse?by=year&by=department", "/analyse?by=advisor&by=year&q=water"),
    *("/trends", "/trends?by=department&since=2021&to=2023", "/reports/collections/years/"),
    "/reports/collections/goals/6?from=2019&to=2023&compare=collections/places/",
)


def first_number(text):
    found = re.search(r"\d[\d,]*", text)
    return int(found[0].replace(",", "")) if found else 0


def counts_of(page):
    """Each with the address that it leads to, or None."""
    for node in page.xpath("|".join(_COUNTS)):
        text = node.text_content().rpartition(": ")[2]
        if count := first_number(text):
            links = node.xpath("ancestor-or-self::a/@href")
            yield count, urldefrag(links[0]).url if links else None


def listed(site, address, expected):
    """How many the page says that it lists. Where they fit on it, that many must be there."""
    if address.startswith("/search?") and expected <= 60:  # its export is much quicker than its page
        return len(site.get(f"{address}&export=csl-json").json())
    page = site.page(address)
    (said,) = (
        texts(page, "//*[@id='records']/h2")
        or texts(page, "//p[@class='lead']/a[@class='tally']")
        or texts(page, "//*[@id='works']/div/h2")
    )
    entries = page.xpath("//*[@id='works']//article | //*[@id='records']/ul/li")
    assert len(entries) == first_number(said) or page.xpath("//*[@id='works' or @id='records']/nav[@class='pager']")
    return first_number(said)


def follow(site, pages_of_a_shape, counts_of_a_page):
    """The wrong counts, and how many were followed."""
    chance, waiting, read = random.Random(1), list(_STARTS), defaultdict(set)
    wrong, found = [], {}
    while waiting:
        page = site.page(address := waiting.pop())
        counts = sorted(set(counts_of(page)), key=str)
        wrong += [(address, count, "no link") for count, link in counts if link is None]
        wrong += [
            (address, t.strip(), "no link") for t in page.xpath(_UNLINKED) if re.search(r"(^|· )[\d,]+ works?\s*$", t)
        ]
        for count, link in chance.sample(counts, min(len(counts), counts_of_a_page)):
            if link and link not in found:
                found[link] = listed(site, link, count)
            wrong += [(address, count, link, found[link])] if link and found[link] != count else []
        links = sorted({urldefrag(link).url for link in page.xpath("//main//a/@href") if link.startswith("/")})
        for link in chance.sample(links, len(links)):
            steps, query = urlsplit(link).path.split("/")[1:], parse_qs(urlsplit(link).query)
            shape = (*steps[: 2 if steps[0] in ("collections", "reports") else 1], len(steps), steps[-1] == "")
            plain = query.keys() <= {"role"} and not re.search(r"\.(ttl|jsonld|rdf|nt|atom)$", steps[-1])
            if plain and link not in read[shape] and len(read[shape]) < pages_of_a_shape:
                read[shape].add(link)
                waiting.append(link)
    return wrong, len(found)


def test_the_numbers_of_the_demo(site):
    wrong, followed = follow(site, 1, 3)
    assert wrong == [] and followed > 70


@pytest.mark.long
def test_every_number_of_the_demo(site):
    wrong, followed = follow(site, 10**6, 10**6)
    assert wrong == [] and followed > 1000


def test_the_numbers_of_a_real_catalogue(fsu):
    with Site(fsu) as site:
        wrong, followed = follow(site, 2, 8)
    assert wrong == [] and followed > 250


def test_the_editor_link_of_every_kind_of_collection_selects_its_works(site):
    collections = site.snapshot.collections
    for view in site.snapshot.views:
        for one, _ in collections.page(view=view, limit=2).entries:
            link = href(site.page(f"collections/{one.path}"), "Open it in the SPARQL editor")
            rows = site.get(f"{link}&format=json").json()["results"]["bindings"]
            assert len(rows) == one.size, one.path


def test_a_theme_shows_how_it_was_studied(site):
    page = site.page(site.path("themes", "Water"))
    names = texts(page, "//*[@id='observatory']//h3")
    assert {"Place", "Field of knowledge", "Department", "Advisor"} <= set(names)
    for row in page.xpath("//*[@id='observatory']//tbody/tr"):
        total, *periods = map(first_number, texts(row, "td"))
        assert total == sum(periods)
