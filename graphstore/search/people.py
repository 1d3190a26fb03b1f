"""Whether what a reader typed is a person's name: in any order, and with initials for given names."""

from collections import Counter
from enum import IntEnum

from graphstore.search.tokens import groups, is_character, joined, tokens

MOST_WORDS = 12


class Fit(IntEnum):
    NONE = 0
    GUESS = 1  # the catalogue has only the initial of a name that was typed in full
    PART = 2
    WHOLE = 3


def is_initial(token: str) -> bool:
    return len(token) == 1 and not is_character(token)


def readings(name: str) -> list[list[str]]:
    """Its words: with Mei-ju as two and as one, and with the MK of "Milici MK" as initials. Dates are left out."""
    apart: list[str] = []
    solid: list[str] = []
    initials: list[str] = []
    for chunk in name.replace(",", " ").split():
        own = [word for word in tokens(chunk) if not word.isdecimal()]
        apart += own
        solid += [w for group in groups(chunk) for w in ([joined(group)] if joined(group) else [t.text for t in group])]
        initials += "".join(own) if chunk.isupper() and len(chunk.strip(".")) <= 3 else own
    return [list(words) for words in dict.fromkeys(map(tuple, (apart, solid, initials)))]


def parts(spelling: str) -> tuple[list[str], list[str]]:
    """The words that may be its family name, and those that may be given names."""
    family, _, given = spelling.partition(",")
    return tuple([word for words in readings(part) for word in words] for part in (family, given or family))  # type: ignore[return-value]


def fit(typed: list[list[str]], spelling: str) -> Fit:
    """`typed` are the readings of what was typed."""
    family = set(parts(spelling)[0])
    return max(_fit(words, held, family) for words in typed for held in readings(spelling))


def _fit(typed: list[str], held: list[str], family: set[str]) -> Fit:
    shared = Counter(typed) & Counter(held)
    if not any(word in family and not is_initial(word) for word in shared):
        return Fit.NONE
    left, rest = list((Counter(typed) - shared).elements()), list((Counter(held) - shared).elements())
    if not left:
        return Fit.PART if rest else Fit.WHOLE
    found, agreed, spare = Fit.PART, shared.total(), False
    for word in left:
        given = (other for other in rest if other[0] == word[0] and (is_initial(word) or is_initial(other)))
        if other := next(given, ""):
            rest.remove(other)
            agreed += 1
            found = found if is_initial(word) else Fit.GUESS
        else:
            spare = True
            found = found if is_initial(word) else Fit.GUESS
    # A middle name that the catalogue lacks is no obstacle, unless it has another in that place.
    return found if agreed > 1 and not (spare and rest) else Fit.NONE
