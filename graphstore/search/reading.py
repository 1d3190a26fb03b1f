"""A search as one catalogue reads it: from the tree of what was typed to the works that match, and why."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from tantivy import Occur, Query

from graphstore.search import known
from graphstore.search.boilerplate import word_queries
from graphstore.search.clauses import CONTENT, WordIndex, every, favouring, having, run, scoring, some, telling, without
from graphstore.search.counting import between
from graphstore.search.documents import title_key
from graphstore.search.known import Rank
from graphstore.search.names import Names
from graphstore.search.people import Fit
from graphstore.search.synonyms import Synonym, synonyms
from graphstore.search.syntax import FIELDS, And, Node, Not, Or, Words, Years, literal, parse
from graphstore.search.tokens import Term, exact, phrase, terms

Ground = Literal["identifier", "citation", "title", "name", "words", "synonym", "meaning"]
_FACETS = {"institution": "body"}  # any other field of names is a facet itself
_LONGEST_SYNONYM, _LONGEST_WIDENED, _LONG_TITLE = 6, 12, 6  # words


@dataclass(frozen=True)
class Match:
    """Why a work is a hit."""

    ground: Ground
    text: str  # the part of the search that it answers, or the synonym that it has


class Topic(Protocol):
    """What the language model makes of some words."""

    @property
    def about(self) -> Sequence[str]:
        """The works that lack the words, and are about them."""

    @property
    def near(self) -> Sequence[str]:
        """Those that may be."""


#: From some words, their telling terms, and the works that have them.
Meaning = Callable[[str, Sequence[Term], Query], Topic | None]


class _Found(NamedTuple):
    hits: Query
    loose: Query  # these and whatever else may be of interest


class Reading:
    """With `meaning`, plain words also find their synonyms and what is about them. Without, only themselves."""

    def __init__(self, index: WordIndex, names: Names, text: str, field: str, meaning: Meaning | None) -> None:
        self._index, self._names, self._meaning = index, names, meaning
        #: What to mark in a hit.
        self.terms: list[Term] = []
        self.grounds: list[tuple[Match, Query]] = []
        self.topics: list[Topic] = []
        self.tree, is_whole = parse(text, field), field in ("", "title")
        extra = []
        if is_whole and known.is_title(index, text):
            self.tree = literal(text, field)
            extra.append(self._note(Match("title", text), known.titled(index, text)))
        elif not field and (cited := known.cited(index, text)):
            self.tree, self._meaning = literal(text), None
            extra.append(self._note(Match("citation", text), cited))
        elif not field and isinstance(self.tree, And) and (dated := known.by_author_and_year(index, text)):
            extra.append(self._note(Match("citation", text), dated))
        hits, loose = self._read(self.tree, True)
        if is_whole and isinstance(self.tree, And | Or) and phrase(text):
            # Brackets, quotes or a word in capitals may have cut a title into parts.
            hits = favouring(hits, [known.titled(index, text)])
        self.hits, self.loose = some([hits, *extra]), loose

    def _note(self, match: Match, query: Query, wanted: bool = True) -> Query:
        if wanted:
            self.grounds.append((match, query))
        return query

    def _read(self, node: Node, wanted: bool) -> _Found:
        match node:
            case Not(part):
                rest = without(scoring(Query.all_query(), 0), self._read(part, not wanted).hits)
                return _Found(rest, rest)
            case And(parts) | Or(parts):
                join, found = every if isinstance(node, And) else some, [self._read(part, wanted) for part in parts]
                return _Found(join(one.hits for one in found), join(one.loose for one in found))
            case Years(first, last):
                query = scoring(between("year", first, last), 0)
                return _Found(query, query)
        if FIELDS.get(node.field) == "names":
            query = self._agents(node, wanted)
            return _Found(query, query)
        return self._words(node, wanted)

    def _agents(self, node: Words, wanted: bool) -> Query:
        self.terms += [term._replace(field="names", stem="") for term in terms(node.text) if wanted]
        query = scoring(having(_FACETS.get(node.field, node.field), self._names.agents(node.text)), 0)
        return self._note(Match("name", node.text), query, wanted)

    def _words(self, node: Words, wanted: bool) -> _Found:
        index, text = self._index, node.text
        typed = terms(text) if node.kind == "words" else [exact(text)]
        words = [term._replace(field=FIELDS.get(node.field, "")) for term in dict.fromkeys(typed)]
        is_anywhere = node.kind == "words" and not node.field
        is_plain = is_anywhere and not any(term.prefix for term in words)
        queries = word_queries(index, self._names, words) if is_anywhere else {word: index.term(word) for word in words}
        matched = every(queries.values())
        if is_plain and len(words) > 1:
            matched = favouring(matched, [index.term(Term((phrase(text),)), CONTENT)])
        options, first = [matched], []
        if not node.field and (identified := known.identified(text)):
            first.append(self._note(Match("identifier", text), identified, wanted))
        if named := not node.field and node.kind != "link" and self._people(node, matched):
            first.append(self._note(Match("name", text), named, wanted))
        if is_plain and (dated := known.by_author_and_year(index, text)):
            first.append(self._note(Match("citation", text), dated, wanted))
        if node.field in ("", "title") and node.kind != "link":
            titled = known.titled(index, text)
            titled = titled if is_plain else every([titled, scoring(matched, 0)])
            first.append(self._note(Match("title", text), titled, wanted))
        loose: list[Query] = []
        if self._meaning and is_plain and self._is_topic(text, bool(named)):
            words = telling(words)
            needed = {word: queries[word] for word in words}
            matched = some([matched, every(needed.values())]) if len(words) < len(typed) else matched
            options = [matched, *self._synonyms(list(dict.fromkeys(typed)), needed, matched, wanted)]
            # What the model has learnt is no evidence to it that a language has the words.
            if topic := self._meaning(text, words, some(options[:2])):
                options.append(self._note(Match("meaning", text), scoring(having("id", topic.about), 0), wanted))
                loose.append(scoring(having("id", topic.near), 0))
                self.topics += [topic] * wanted
            elif len(words) > 1:
                loose.append(Query.boolean_query([(Occur.Should, index.term(t)) for t in words], (len(words) + 1) // 2))
        self._note(Match("words", text), matched, wanted)
        self.terms += words * wanted
        hits = some([*options, Query.disjunction_max_query(first)])
        return _Found(hits, some([hits, *loose]))

    def _is_topic(self, text: str, is_name: bool) -> bool:
        """A number, an identifier or a long title is none, and a name only if works speak of it."""
        if not any(map(str.isalpha, text)) or (
            (identified := known.identified(text)) and self._index.count(identified)
        ):
            return False
        if is_name:
            return any(self._index.count(run(field, phrase(text))) for field in CONTENT)
        return len(terms(text)) < _LONG_TITLE or not self._index.count(having("known", [title_key(text)]))

    def _people(self, node: Words, matched: Query) -> Query | None:
        fits = self._names.people(node.text) if "*" not in node.text else {}
        least = Fit.WHOLE if node.kind == "phrase" else Fit.PART
        # "Green Chemistry" is not "Green, C.", so a guess is a last resort.
        if node.kind == "words" and node.text.istitle() and set(fits.values()) == {Fit.GUESS}:
            least = least if self._index.count(matched) else Fit.GUESS
        if not (ids := [id for id, fit in fits.items() if fit >= least]):
            return None
        in_full = having("author", (id for id in ids if fits[id] == Fit.WHOLE))
        ranks = (
            (Rank.AUTHOR_IN_FULL, in_full),
            (Rank.AUTHOR, having("author", ids)),
            (Rank.PERSON, having("person", ids)),
        )
        return known.ranked(ranks)

    def _synonyms(self, typed: list[Term], needed: dict[Term, Query], matched: Query, wanted: bool) -> list[Query]:
        """The words again, where the longest stretches that have synonyms may be said by those instead.

        The first query leaves out the synonyms that were learnt.
        """
        index, parts, stated, found, at = self._index, list[Query](), list[Query](), list[Synonym](), 0
        while at < len(typed) <= _LONGEST_WIDENED:
            for end in range(min(at + _LONGEST_SYNONYM, len(typed)), at, -1):
                own = [term for term in typed[at:end] if term in needed]
                if others := own and synonyms(index, self._names, " ".join(term.text for term in typed[at:end])):
                    break
            if own:
                said = every(needed[term] for term in own)
                parts.append(some([said, *(other.query for other in others or ())]))
                stated.append(some([said, *(other.query for other in others or () if not other.is_learnt)]))
            found, at = found + (others or []), end
        if not found:
            return []
        query = every(parts)
        for other in found:
            if index.count(only := without(every([query, other.query]), matched)):
                self._note(Match("synonym", other.text), only, wanted)
                self.terms += [other.term] * wanted
        return [scoring(every(stated), 0), Query.boost_query(query, 0.5)]
