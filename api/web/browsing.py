"""Alphabetical lists of persons, bodies, subjects and places."""

from starlette.responses import Response

from api.translation import later
from api.web import parameters
from api.web.filters import PARENT, narrowing, searching
from api.web.maps import plot, plotted
from api.web.rendering import page, render
from api.web.visit import Ref, Visit, having, id_of
from api.web.wording import tr, word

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
    language = (visit.languages or ["en"])[0].partition("-")[0].lower()
    found = names.page(kind, text, _SIZE, after, language)
    refs = [
        visit.ref(path, visit.snapshot.works.count(having(facet, id_of(path))) or None)._replace(
            note="".join(above.text for above in visit.linked(path, PARENT[kind])[:1]) if kind in PARENT else ""
        )
        for path, _ in found.entries
    ]
    opening = not text and not after
    initials = [] if text else visit.remember(("initials", kind, language), lambda: names.initials(kind, language))
    return render(
        visit,
        "browse",
        kind=kind,
        title=word("list", kind),
        text=text,
        total=found.total,
        refs=refs,
        initials=[
            (Ref(letter.upper(), visit.url(kind, {"after": letter})), letter == after[:1].lower())
            for letter in initials[:_MOST_INITIALS]
        ],
        first=visit.url(kind, {"q": text}) if after else "",
        next=visit.url(kind, {"q": text, "after": found.entries[-1][1]}) if found.more else "",
        heading=tr(heading),
        leading=narrowing(visit, searching(), leading, 10) if opening else [],
        map=plot(visit, plotted(visit, searching())) if opening and kind == "places" else None,
    )
