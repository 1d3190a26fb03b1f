"""The rules for subjects, as the identity machinery calls them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import cast

from graphstore.identity.descriptions import AuthorityEntry, SubjectDescription
from graphstore.identity.model import Link, Matcher
from graphstore.identity.subjects import describing, linking
from graphstore.identity.subjects.abbreviations import definitions
from graphstore.identity.subjects.mentions import Mentions
from graphstore.identity.subjects.model import SubjectMention
from graphstore.identity.subjects.slips import link_slips
from graphstore.identity.subjects.thesaurus import Thesaurus
from mappings.model.record import Record, Term
from ontology.reasons import Reason, because

# No spelling starts with a space, so these blocks never meet those of the words.
_ENTRY, _ID = " entry ", " id "


class SubjectMatcher(Matcher[SubjectMention]):
    mention_type = SubjectMention

    def __init__(self, authority: Sequence[AuthorityEntry] = ()) -> None:
        self._thesaurus = Thesaurus(authority)
        self._mentions = Mentions(self._thesaurus)

    def mentions(self, record: Record) -> tuple[dict[Term, str], list[SubjectMention]]:
        """The mention key of each subject and class, and every mention that the record needs, once each."""
        keys: dict[Term, str] = {}
        needed: dict[str, SubjectMention] = {}
        # Classes go first: a term that is given as both is a class.
        for terms, is_class in ((record.classes, True), (record.subjects, False)):
            for term in terms:
                if term not in keys:
                    found = self._mentions.of_term(term, is_class)
                    keys[term] = found[0].key
                    for mention in found:
                        needed[mention.key] = mention
        for text in record.titles + record.abstracts:
            for long, short in definitions(text.value):
                wanted = short.removesuffix("s").upper()
                anchored = any(term.label.removesuffix("s").upper() == wanted for term in record.subjects)
                mention = self._mentions.of_definition(long, short, text.lang, anchored)
                needed[mention.key] = mention
        return keys, list(needed.values())

    def blocks(self, mention: SubjectMention) -> Iterable[str]:
        found = [mention.spelling, *mention.lemmas, *mention.near, mention.short]
        found += [f"{_ID}{scheme} {name}" for scheme, name in mention.ids]
        if mention.entry:
            found.append(_ENTRY + mention.entry)
        return [block for block in dict.fromkeys(found) if block]

    def link(self, block: str, mentions: Sequence[SubjectMention]) -> Iterator[Link]:
        if block.startswith(_ENTRY):
            name = self._thesaurus.entries[mentions[0].entry].preferred[0].value
            reason = because("authority-forms", name)
            yield from (Link(mentions[0].key, other.key, "same", 1.0, reason) for other in mentions[1:])
        elif block.startswith(_ID):
            reason = because("same-concept", block.removeprefix(_ID))
            yield from (Link(mentions[0].key, other.key, "same", 0.99, reason) for other in mentions[1:])
        else:
            yield from linking.link_forms(block, mentions)
            yield from linking.link_abbreviation(block, mentions)
            yield from link_slips(block, mentions)

    def profile(self, mention: SubjectMention) -> object:
        return linking.profile(mention)

    def conflict(self, a: object, b: object) -> Reason | None:
        return None if a == b else linking.conflict(cast(linking.Profile, a), cast(linking.Profile, b))

    def is_entity(self, members: Sequence[SubjectMention]) -> bool:
        return any(mention.origin != "definition" for mention in members)

    def plain_name(self, mention: SubjectMention) -> str:
        if mention.origin == "definition":
            return ""
        return mention.lemma or " ".join(mention.ids[0])

    def describe(self, mentions: Sequence[SubjectMention]) -> SubjectDescription:
        return describing.describe(mentions, self._thesaurus.entries)
