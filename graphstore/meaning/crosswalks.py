"""From the classes that cataloguers gave a work to the concepts of a vocabulary."""

import re
from collections import Counter
from collections.abc import Iterable

from graphstore.identity.subjects import classes
from mappings.model.record import Term
from ontology.vocabularies import Vocabulary

_LETTERED = re.compile(r"([A-Z]+)(\d+)?(?:-(\d+))?")
_MOST_STATED = 3


def _fit(start: str, place: str, lettered: bool) -> int:
    """How closely the start of a code fits a class; 0 if it does not."""
    if not lettered:
        return len(start) * place.startswith(start)
    ours, theirs = _LETTERED.match(start), _LETTERED.match(place)
    if not ours or not theirs or not theirs[1].startswith(ours[1]):
        return 0
    if not ours[2]:
        return len(ours[1])
    within = ours[1] == theirs[1] and theirs[2] and int(ours[2]) <= int(theirs[2][:9]) <= int(ours[3])
    return 100_000 - (int(ours[3]) - int(ours[2])) if within else 0


class Crosswalk(dict[Term, list[str]]):
    """For each class, the concepts that it may lie in; none if it says nothing."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._leaves = vocabulary.leaves
        self._tables = {vocabulary.notations_of: {code: code for code in vocabulary.concepts}} | vocabulary.crosswalks

    def __missing__(self, term: Term) -> list[str]:
        for mention in classes.mentions(term):
            name, place = mention.ids[0]
            place = place.ljust(3, "0") if name == "DDC" and place[:1].isdigit() else place
            fits = [
                (_fit(start, place, name in ("LCC", "RVK", "NLM")), codes)
                for codes, starts in self._tables.get(name, {}).items()
                for start in starts.split()
            ]
            # A class that is known by its name alone has a place with a slash, and stands under the next one.
            if "/" not in place and (best := max(fits, default=(0, "")))[0]:
                return self.setdefault(term, best[1].split())
        return self.setdefault(term, [])

    def stated(self, terms: Iterable[Term]) -> tuple[dict[str, Term], dict[str, Term]]:
        """The concepts that a work's classes decide; and where they decide none, those that they allow."""
        votes: Counter[str] = Counter()
        decided: dict[str, Term] = {}
        allowed: dict[str, Term] = {}
        for term in terms:
            decides = len(self[term]) == 1 and self[term][0] in self._leaves
            for code in self[term]:
                (decided if decides else allowed).setdefault(code, term)
                votes[code] += decides
        # A concept with under half the classes of the commonest is a side issue of the work.
        ranked = sorted(decided, key=lambda code: -votes[code])[:_MOST_STATED]
        main = {code: decided[code] for code in ranked if 2 * votes[code] >= votes[ranked[0]]}
        return main, {} if decided else allowed
