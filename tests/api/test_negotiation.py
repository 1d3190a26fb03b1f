import pytest
from starlette.requests import Request

from api.negotiation import choose, prefers_html, takes_gzip
from tests.clients import BROWSER

OFFERS = ("text/turtle", "application/ld+json", "text/html")


@pytest.mark.parametrize(
    ("accept", "chosen"),
    [
        ("", "text/turtle"),
        ("*/*", "text/turtle"),
        (BROWSER["Accept"], "text/html"),
        ("text/html;q=0.2, Application/LD+JSON ; Q=0.9", "application/ld+json"),
        ("*/*, application/ld+json", "application/ld+json"),
        ("text/*, text/turtle;q=0", "text/html"),
        ('application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted"', "application/ld+json"),
        ("text/turtle;q=0.5, text/html;q=what", "text/html"),
        ("turtle, a/b/c, ;/, text/html", "text/html"),
        ("text/html, image/gif, *; q=.2, */*; q=.2", "text/html"),
        ("image/png", None),
        ("*/*;q=0", None),
    ],
)
def test_the_best_liked_offer_is_chosen(accept, chosen):
    assert choose(accept, OFFERS) == chosen


@pytest.mark.parametrize(
    ("accept", "html"), [(BROWSER["Accept"], True), ("", False), ("*/*", False), ("text/html;q=0.5, text/csv", False)]
)
def test_only_a_client_that_ranks_html_first_prefers_it(accept, html):
    assert prefers_html(Request({"type": "http", "headers": [(b"accept", accept.encode())]})) is html


@pytest.mark.parametrize(
    ("header", "taken"),
    [("", False), ("br, GZIP", True), ("x-gzip", True), ("*", True), ("*, gzip;q=0", False), ("identity", False)],
)
def test_gzip_is_sent_to_those_who_take_it(header, taken):
    assert takes_gzip(header) is taken
