"""The other ways in which the catalogue itself says a phrase: translations, spellings and abbreviations."""

from typing import NamedTuple

from tantivy import Query

from graphstore.search.clauses import CONTENT, WordIndex, having
from graphstore.search.names import Names
from graphstore.search.tokens import Term, exact, phrase, tokens

_MOST = 12
_HEADS = ("title", "keywords")
_SURE_FROM = 4  # letters of an abbreviation that seldom has two meanings


class Synonym(NamedTuple):
    text: str
    term: Term
    query: Query
    is_learnt: bool = False  # as a theme's label


def synonyms(index: WordIndex, names: Names, words: str) -> list[Synonym]:
    """`words` are folded."""
    spelt: dict[str, str] = {}
    for text in sorted(names.synonyms(words, "subjects", "places"), key=str.isupper):
        spelt.setdefault(" ".join(tokens(text)), text)
    if _is_short(spelt.pop(words, "")) and not _is_abbreviation(index, words):
        spelt = {}
    others = [text for folded, text in spelt.items() if folded][:_MOST]
    found = [(text, exact(text)) for text in others if not _is_short(text)]
    if (long := _stands_for(index, words)) and _is_abbreviation(index, words):
        found += [(text, Term((phrase(text), phrase(f"{text}s")))) for text in long]
    made = [Synonym(text, term, index.term(term, CONTENT)) for text, term in found]
    for text in filter(_is_short, others):
        made += [Synonym(text, exact(text), having("capitals", tokens(text)))] * (len(text) > 2)
    # A theme's labels were joined on less evidence, so a mention in passing makes no hit.
    learnt = {" ".join(tokens(text)): text for text in names.synonyms(words, "themes")}
    if not _is_short(learnt.pop(words, "")) or _is_abbreviation(index, words):
        texts = [text for folded, text in learnt.items() if folded not in spelt and not _is_short(text)]
        made += [Synonym(text, exact(text), index.term(exact(text), _HEADS), True) for text in texts[:_MOST]]
    for short, uses in _paired(index, words).items() if " " in words else ():
        written = having("capitals", [short])
        # Works that use a short abbreviation without defining it may mean anything.
        is_sure = len(short) >= _SURE_FROM or (len(short) > 2 and 2 * uses >= index.count(written))
        if is_sure and words in _stands_for(index, short):
            made.append(Synonym(short.upper(), Term(((short,),)), written))
    return made


def _is_short(spelling: str) -> bool:
    return spelling.isupper() and spelling.isalnum() and len(spelling) <= 5


def _paired(index: WordIndex, words: str) -> dict[str, int]:
    return {term.partition("=")[2]: uses for term, uses in index.held("abbreviations", f"{words}=").items()}


def _stands_for(index: WordIndex, short: str) -> list[str]:
    """The spellings of its long form, if the works that define it nearly all agree."""
    forms = {} if " " in short else _paired(index, short)
    by_letters: dict[str, list[str]] = {}
    for long in forms:
        by_letters.setdefault(long.replace(" ", "").removesuffix("s"), []).append(long)
    agreed = (same for same in by_letters.values() if 4 * sum(map(forms.__getitem__, same)) >= 3 * sum(forms.values()))
    return next(agreed, [])


def _is_abbreviation(index: WordIndex, word: str) -> bool:
    """Most works that have "art" do not write ART."""
    return 2 * index.count(having("capitals", [word])) > index.count(index.term(Term(((word,),)), CONTENT))
