"""“Did you mean”: for a word that no work has, the nearest that some work has."""

import re
from collections import Counter
from collections.abc import Callable, Iterator

from tantivy import Searcher

from graphstore.decompose.model import Summary
from graphstore.search.clauses import every
from graphstore.search.documents import TEXT_FIELDS
from graphstore.search.highlights import highlights
from graphstore.search.syntax import FIELDS, Words, leaves, parse
from graphstore.search.tokens import exact, is_character, terms
from graphstore.search.works import Selection, Works
from ontology.text import MARKS, key

_WORD = re.compile(rf"(?:[^\W_]|[\u0300-\u036f{MARKS}])+\*?")
_ALPHABETS = ("abcdefghijklmnopqrstuvwxyz", "αβγδεζηθικλμνξοπρστυφχψω")
_SHORTEST, _LONGEST = 4, 40
_TWO_SLIPS_FROM = 8  # letters
_MOST_CORRECTED = 4
_MOST_TRIED = 5


def corrected(works: Works, summary: Callable[[str], Summary | None], text: str) -> str:
    """The text with its unknown words respelt as the works write them; "" if there is nothing to respell."""
    parts = [leaf for leaf, _ in leaves(parse(text)) if isinstance(leaf, Words) and leaf.kind != "link"]
    unknown = [
        word
        for word in dict.fromkeys(_WORD.findall(" ".join(part.text for part in parts))[:20])
        if _SHORTEST <= len(word) <= _LONGEST and key(word).isalpha() and not word.endswith("*")
        if not is_character(word) and not works.words.count(every(map(works.words.term, terms(word))))
    ]
    better = {word: next(_written(works, summary, key(word)), word) for word in unknown[:_MOST_CORRECTED]}
    found = _WORD.sub(lambda word: word[0] if word[0] in FIELDS else better.get(word[0], word[0]), text)
    return found if found != text else ""


def _written(works: Works, summary: Callable[[str], Summary | None], word: str) -> Iterator[str]:
    """The index holds words without accents, and for a while those of deleted works, so each is read from a work."""
    for near in _nearest(works.searcher, word)[:_MOST_TRIED]:
        for hit in works.page(Selection(f'"{near}"'), limit=1).hits:
            work = summary(hit.id)
            for found in highlights(work, [exact(near)]) if work else ():
                spelt = found.text[slice(*found.spans[0])].split()[0]
                yield spelt if found.field == "names" and not spelt.isupper() else spelt.lower()


def _nearest(searcher: Searcher, word: str) -> list[str]:
    """The fewest slips first, then the commonest. A slip in the first letter must be the only one."""
    from rapidfuzz.distance import OSA

    letters = next((alphabet for alphabet in _ALPHABETS if word[1] in alphabet), "")
    restarted = {word[1:], word[1] + word[0] + word[2:], *(a + rest for a in letters for rest in (word, word[1:]))}
    most = 1 + (len(word) >= _TWO_SLIPS_FROM)
    uses: Counter[str] = Counter()
    for field in TEXT_FIELDS:
        for term, count in searcher.terms_with_prefix(field, word[0]):
            if OSA.distance(word, term, score_cutoff=most) <= most:
                uses[term] += count
        uses.update({term: searcher.doc_freq(field, term) for term in restarted if term[0] != word[0]})
    return sorted(+uses, key=lambda term: (OSA.distance(word, term), -uses[term], term))
