"""Blocks, links and conflicts of persons."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from graphstore.identity.descriptions import AuthorityEntry, PersonDescription
from graphstore.identity.model import Link, Matcher
from graphstore.identity.persons.authority import NamesAuthority, bare
from graphstore.identity.persons.description import describe_person
from graphstore.identity.persons.identifiers import link_bearers
from graphstore.identity.persons.mention import PersonMention, Standing, person_mentions, rival_ids, scheme
from graphstore.identity.persons.slips import near_surnames, slip_block
from graphstore.identity.persons.variants import link_names
from mappings.model.record import Person, Record
from ontology.names import compare, parse_name
from ontology.names.form import filed_under, filing_key, read_form
from ontology.names.lexicon import lexicon
from ontology.names.spelling import romanise
from ontology.reasons import Reason, because

_LEVELS = {"bachelor": 1, "master": 2, "professional-master": 2, "doctor": 3}


class _Profile(NamedTuple):
    form: str
    birth: int | None
    ids: tuple[str, ...]
    entry: str
    career: tuple[Standing, int, int] | None  # with the year, and the level of the degree


class PersonMatcher(Matcher[PersonMention]):
    mention_type = PersonMention
    warns_in = ("i:",)

    def __init__(self, authority: Sequence[AuthorityEntry] = ()) -> None:
        self._authority = NamesAuthority(authority)

    def mentions(self, record_key: str, record: Record) -> dict[Person, PersonMention]:
        """A mention for every person in the record; spellings that fold alike share one.

        A mention holds its entry in the names authority, so it must be made anew when the authority changes.
        """
        return person_mentions(record_key, record, self._authority)

    def describe(self, mentions: Sequence[PersonMention]) -> PersonDescription:
        key = min((mention.entry for mention in mentions if mention.entry), default="")
        return describe_person(mentions, self._authority.entries.get(key))

    def blocks(self, mention: PersonMention) -> Iterable[str]:
        blocks = _name_blocks(mention.name)
        if mention.ids:
            blocks += tuple([f"i:{bare(identifier)}" for identifier in mention.ids])
        return (*blocks, f"e:{mention.entry}") if mention.entry else blocks

    def link(self, block: str, mentions: Sequence[PersonMention]) -> Iterable[Link]:
        kind, name = block[0], block[2:]
        if kind == "n":
            return link_names(name, mentions)
        if kind == "s":
            return [link for near in near_surnames(mentions) for link in link_names("", near)]
        if kind == "i":
            return link_bearers(scheme(f"://{name}"), mentions)
        return [Link(mentions[0].key, one.key, "same", 1.0, because("one-entry")) for one in mentions[1:]]

    def warning(self, block: str, a: PersonMention, b: PersonMention) -> str:
        return f'{block[2:]} identifies both "{a.name}" and "{b.name}"'

    def former_keys(self, mention: PersonMention) -> Iterable[str]:
        return mention.other_keys

    def profile(self, mention: PersonMention) -> object:
        career = None
        if mention.year and mention.standing != "author":
            career = mention.standing, mention.year, _LEVELS.get(mention.degree, 0)
        return _Profile(mention.form, mention.birth, mention.ids, mention.entry, career)

    def conflict(self, a: object, b: object) -> Reason | None:
        assert isinstance(a, _Profile) and isinstance(b, _Profile)
        if a.entry and b.entry:
            return None if a.entry == b.entry else because("two-entries")
        one_id = bool(a.ids and b.ids) and not set(map(bare, a.ids)).isdisjoint(map(bare, b.ids))
        if a.career and b.career and a.career[0] != b.career[0]:
            (_, advised, level), (_, graduated, own) = sorted((a.career, b.career))
            # A lecturer may advise for lower degrees while working on a doctorate.
            if graduated >= advised + one_id and not (own == _LEVELS["doctor"] and 0 < level < own):
                return because("careers-cross", advised, graduated)
        if one_id or a[:3] == b[:3]:
            return None
        if register := rival_ids(a.ids, b.ids):
            return because("own-ids", register)
        if a.birth and b.birth and a.birth != b.birth:
            return because("births-differ", *sorted((a.birth, b.birth)))
        if not a.form or not b.form or compare(a.form, b.form):
            return None
        # An identifier or the authority may have brought a former surname or a pseudonym into the group,
        # which must not keep out the other mentions of its bearer.
        vouched = a.entry or b.entry or a.ids or b.ids
        if vouched and filing_key(a.form) != filing_key(b.form):
            return None
        return because("names-contradict")


@lru_cache(maxsize=1 << 15)
def _name_blocks(written: str) -> tuple[str, ...]:
    name = parse_name(written)
    if not name.form:
        return ()
    known = lexicon()
    words, family_at, *_ = read_form(name.form)
    first = words[0] if family_at else ""
    keys = {filing_key(name.form), filed_under(words[family_at], first)}
    if first:
        keys.update(filed_under(words[-1], full) for full in known.full_forms.get(first, ()))  # Bill, under W
        if not name.family.isalpha():
            keys.add(filed_under("".join(filter(str.isalpha, romanise(name.family))), first))  # De Luca, under DeLuca
        if len(words) > 2 and len(words[-2]) > 1 and not known.is_given(words[-2]):
            keys.add(filed_under(words[-2], first))  # perhaps a surname too
        if family_at > 1 and len(words[1]) > 1 and (len(first) == 1 or words[-1] not in known.family):
            keys.add(filed_under(words[-1], words[1]))  # M. Teresa, under T
        swapped = known.is_given(words[-1]) and words[-1] not in known.family if name.inverted else True
        if len(words) == 2 and len(first) > 1 and swapped and not known.is_given(first):
            keys.add(filed_under(first, words[1]))  # perhaps the surname came first
    slips = [f"s:{block}"] if (block := slip_block(name.form)) else []
    return (*sorted(f"n:{key}" for key in keys), *slips)
