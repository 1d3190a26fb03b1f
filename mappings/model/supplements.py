"""Files and links that come with a work and are not its text: forms, licences, abstracts, single chapters."""

import re
from functools import lru_cache

from ontology.codes import WordList
from ontology.text import words

_FILES = WordList("access", "files", "mappings")
_BREAKS = re.compile(r"(?<=[a-z])(?=[A-Z])|[0-9_]+")
_LONGEST_LABEL = 8  # words; a sentence may mention an abstract without describing one


@lru_cache(maxsize=4096)
def _words(label: str) -> tuple[str, ...]:
    return tuple(words(_BREAKS.sub(" ", label)))


def is_supplement(labels: list[str], title: str = "") -> bool:
    """By a file's name and descriptions. Files are often named after the work, so its title's words say nothing."""
    short = [found for label in labels if 0 < len(found := _words(label)) <= _LONGEST_LABEL]
    if {_FILES.find(" ".join(label)) for label in short} - {""} != {"supplement"}:
        return False
    own = set(words(title))
    telling = (label if len(label) == 1 else [word for word in label if word not in own] for label in short)
    return any(_FILES.find(" ".join(label)) for label in telling)
