"""The difference between two stores, found in constant memory."""

import re
import string
from collections.abc import Iterable, Iterator
from itertools import chain

from pyoxigraph import Quad, Store

Change = tuple[bool, Quad]  # True for an addition

#: A backslash and a u in a literal. SPARQL lets a store replace \\u00e9 before it parses, so that u is itself escaped.
_ESCAPE_LIKE = re.compile(r"\\\\([uU])(?=[0-9A-Fa-f]{4})")
_UNESCAPED = f"{string.ascii_letters}{string.digits}_.-~ ".encode()


def changes(old: Store, new: Store) -> Iterator[Change]:
    """Always in the same order for the same stores.

    Two stores list the triples that they share in the same order, so one pass side by side settles nearly all of
    them without a look-up. The result is right in any order.
    """
    befores, afters = iter(old), iter(new)
    before, after = next(befores, None), next(afters, None)
    while before is not None and after is not None:
        if before != after:
            if before not in new:
                yield False, before
                before = next(befores, None)
                continue
            if after not in old:
                yield True, after
                after = next(afters, None)
                continue
        before, after = next(befores, None), next(afters, None)
    if before is not None:
        yield from ((False, quad) for quad in chain([before], befores) if quad not in new)
    if after is not None:
        yield from ((True, quad) for quad in chain([after], afters) if quad not in old)


def sent_size(text: str) -> int:
    """In a form, where a Greek letter takes six bytes and a slash three."""
    data = text.encode()
    return len(data) + 2 * len(data.translate(None, _UNESCAPED))


def batches(found: Iterable[Change], size: int, room: int) -> Iterator[tuple[list[str], list[str]]]:
    """Removals and additions as N-Triples statements: at most `size`, and more than one only within `room` bytes."""
    batch: tuple[list[str], list[str]] = [], []
    count = used = 0
    for added, quad in found:
        length = sent_size(statement := _ESCAPE_LIKE.sub(lambda found: rf"\\\u{ord(found[1]):04X}", f"{quad} .\n"))
        if count and (count >= size or used + length > room):
            yield batch
            batch, count, used = ([], []), 0, 0
        batch[added].append(statement)
        count, used = count + 1, used + length
    if count:
        yield batch
