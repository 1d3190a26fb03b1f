"""Alphabetical lists of persons, bodies, subjects and places."""

import sys

from starlette.responses import Response

from api.translation import later
from api.web import parameters
from api.web.filters import PARENT, narrowing, searching
from api.web.maps import plot, plotted
from api.web.rendering import page, render
from api.web.visit import Ref, Visit, having, id_of
from api.web.wording import tr, word
from graphstore.search.names import Names

#: For each kind: its facet, the filter whose commonest values lead the list, and their heading.
LISTS = {
    "persons": ("person", "advisor", later("Advisors of the most works")),
    "bodies": ("body", "department", later("Departments with the most works")),
    "subjects": ("subject", "subject", later("Subjects of the most works")),
    "places": ("place", "place", later("Places of the most works")),
}
_SIZE = 60
_MOST_INITIALS = 90


@page
def browse_page(visit: Visit) -> Response:
    kind, names = visit.request.scope["path"].rpartition("/")[2], visit.snapshot.names
    facet, leading, heading = LISTS[kind]
    text, after = parameters.text(visit.request, "q"), parameters.text(visit.request, "after")
    found = names.page(kind, text, _SIZE, after)
    refs = [
        visit.ref(path, visit.snapshot.works.count(having(facet, id_of(path))) or None)._replace(
            note="".join(above.text for above in visit.linked(path, PARENT[kind])[:1]) if kind in PARENT else ""
        )
        for path, _ in found.entries
    ]
    opening = not text and not after
    initials = [] if text else visit.remember(("initials", kind), lambda: _initials(names, kind))
    return render(
        visit,
        "browse",
        kind=kind,
        title=word("list", kind),
        text=text,
        total=found.total,
        refs=refs,
        initials=[
            (Ref(letter.upper(), visit.url(kind, {"after": letter})), letter == after[:1]) for letter in initials
        ],
        first=visit.url(kind, {"q": text}) if after else "",
        next=visit.url(kind, {"q": text, "after": found.entries[-1][1]}) if found.more else "",
        heading=tr(heading),
        leading=narrowing(visit, searching(), leading, 10) if opening else [],
        map=plot(visit, plotted(visit, searching())) if opening and kind == "places" else None,
    )


def _initials(names: Names, kind: str) -> list[str]:
    """The letters that labels begin with, in any script, found by leaping from each to the next."""
    letters: list[str] = []
    after = "a"
    while len(letters) < _MOST_INITIALS and (entries := names.page(kind, "", 1, after).entries):
        letters.append(entries[0][1][0])
        after = next(filter(str.isalnum, map(chr, range(ord(letters[-1]) + 1, sys.maxunicode))), "")
        if not after:
            break
    return letters
