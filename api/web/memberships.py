"""The collections that hold a work, with the reasons that its page does not already show."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from api.web.visit import Ref, Visit
from api.web.wording import evidence, plain_label, sentence, tr, words
from graphstore.decompose.model import Summary
from graphstore.snapshot.collections import Grounds
from graphstore.views.definition import View
from graphstore.views.listing import Listed
from ontology.text import key

#: The built-in views that only gather what a record states. That a thesis of 2019 is under "2019" needs no reason.
_EVIDENT = (
    *("types", "years", "formats", "advisors", "organisation", "funders", "libraries", "source-collections"),
    *("subjects", "classifications", "place-subjects"),
)
_MOST_PER_VIEW = 8
_MOST_REASONS = 2


class ViewMemberships(NamedTuple):
    """The collections of one view that hold the work."""

    view: Ref
    collections: dict[tuple[str, ...], list[Ref]]  # by their reasons
    more: int

    @property
    def explained(self) -> bool:
        return any(self.collections)


def memberships(visit: Visit, work: Summary) -> list[ViewMemberships]:
    collections = visit.snapshot.collections
    held: dict[str, list[Listed]] = defaultdict(list)
    for listed in map(collections.get, collections.of_work(work.id)):
        if listed and not listed.subdivision and not (listed.view == "headings" and listed.path.count("/") > 1):
            held[listed.view].append(listed)
    found = []
    for name, own in held.items():
        own.sort(key=lambda listed: (-listed.size, listed.sort))
        view, shown = visit.snapshot.views[name], defaultdict[tuple[str, ...], list[Ref]](list)
        why = collections.pinned if view.builtin and name in _EVIDENT else collections.why
        for listed in own[:_MOST_PER_VIEW]:
            said = filter(
                None, (_said(one, listed, view, visit.snapshot.vocabularies) for one in why(work, listed.path))
            )
            shown[tuple(dict.fromkeys(said))[:_MOST_REASONS]].append(_within(visit, listed))
        found.append(ViewMemberships(visit.ref(f"collections/{name}/"), shown, len(own[_MOST_PER_VIEW:])))
    return sorted(found, key=lambda group: group.view.text)


def _said(reason: Grounds, listed: Listed, view: View, vocabularies: Iterable[str]) -> str:
    """The record's own words are quoted where they add to the view's rule and the collection's name."""
    rule = sentence(evidence(reason.why))
    if reason.field == "curator":
        return rule + (reason.words and f": {reason.words}")
    if view.reads and view.rule:
        # The collections that it reads give the details.
        return sentence(tr(view.rule))
    if reason.field == "meaning":
        return rule
    same = key(reason.words) == key(listed.label)
    if not reason.field or reason.words == "true" or (same and reason.rule == view.rule):
        return rule
    where = words("quoted").get(reason.field, "" if view.builtin else f"({reason.field})")
    quote = f"{tr('“{words}”', words=plain_label('subjects/', reason.words))} {where}".rstrip()
    if view.builtin and view.name in ("places", "themes", *vocabularies):
        return "" if same and reason.field == "keywords" else quote
    return f"{rule}: {quote}"


def _within(visit: Visit, listed: Listed) -> Ref:
    """A bare year says little without the collection that it divides."""
    ref = visit.ref(f"collections/{listed.path}", listed.size)
    if listed.label.isdecimal() and listed.parent not in ("", f"{listed.view}/"):
        return ref._replace(text=f"{visit.ref(f'collections/{listed.parent}').text}, {ref.text}")
    return ref
