"""Numbered pages of a list, held in the URL."""

from typing import NamedTuple

from api.web import parameters
from api.web.visit import Ref, Visit

#: An index must rank all that comes before a page, so depth has a price.
MOST_PAGES = 1000


class Pager(NamedTuple):
    total: int
    offset: int
    size: int
    number: int
    steps: list[Ref]  # without an address: this page, and gaps
    previous: str
    next: str
    capped: bool  # this is the last page that is served, and the list goes on


def pager(visit: Visit, path: str, total: int, size: int, name: str = "page", anchor: str = "") -> Pager:
    """The page that the parameter `name` asks for. A number past the end gives the last page."""
    last = min(max(-(-total // size), 1), MOST_PAGES)
    number = min(parameters.number(visit.request, name, 1) or 1, last)

    def address(n: int) -> str:
        if n == number or not 1 <= n <= last:
            return ""
        return visit.here(path, {name: n if n > 1 else None}) + (f"#{anchor}" if anchor else "")

    steps, before = [], 0
    for n in sorted({1, last, *range(max(number - 2, 1), min(number + 2, last) + 1)}):
        steps += [Ref("…")] * (n > before + 1) + [Ref(str(n), address(n))]
        before = n
    capped = number == last and total > last * size
    return Pager(total, (number - 1) * size, size, number, steps, address(number - 1), address(number + 1), capped)
