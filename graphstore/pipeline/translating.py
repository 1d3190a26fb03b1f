"""Within the stage that identifies subjects: the links between keywords that translate each other."""

from collections.abc import Sequence

from msgspec.structs import replace

from graphstore.identity.descriptions import SubjectDescription
from graphstore.identity.model import Link
from graphstore.identity.resolver import Resolver
from graphstore.identity.state import State
from graphstore.identity.subjects import SubjectMention
from graphstore.meaning.translations import find_translations
from graphstore.pipeline.plan import Plan
from graphstore.pipeline.vectors import cached_model
from mappings.model.record import Text

_BLOCK = " translations"  # no spelling starts with a space


class Translations:
    """Gives the resolver the links that were last learnt. `changed` are the mentions that this write touches."""

    def __init__(self, plan: Plan, state: State, resolver: Resolver[SubjectMention], changed: set[str]) -> None:
        before = links = state.learnt.get("all") or ()
        spoken = languages = state.languages.get("all") or {}
        if plan.learn:
            state.mentions.flush()
            state.offered.flush()
            with cached_model(plan, "subjects") as model:
                mentions = map(resolver.mention, state.mentions.all_keys())
                records = [keys for _, keys in state.offered.items()]
                found, languages = find_translations(mentions, records, model.embed if model else None)
                links = tuple(found)
        else:
            gone = {key for key in changed if not state.mentions.get(key)}
            links = tuple(link for link in links if link.a not in gone and link.b not in gone)
            languages = {key: code for key, code in languages.items() if key not in gone}
        same = [link for link in links if link.verdict == "same"]
        resolver.add_links(same)
        if links != before or languages != spoken:
            state.learnt["all"], state.languages["all"] = links, languages
            state.doubts[_BLOCK] = tuple(link for link in links if link.verdict == "doubt") or None
        altered: set[Link] = set(same).symmetric_difference(link for link in before if link.verdict == "same")
        #: The mentions that must be grouped again.
        self.seeds = {key for link in altered for key in (link.a, link.b)}
        self.seeds |= {key for key, code in languages.items() if spoken.get(key, code) != code}
        self._languages = languages
        self._links = {link.a: link for link in same} | {link.b: link for link in same}

    def labelled(self, found: SubjectDescription, mentions: Sequence[SubjectMention]) -> SubjectDescription:
        """The description with a label in each language, even where the records did not tag their keywords."""
        keys = {mention.key for mention in mentions}
        held = {text.lang.partition("-")[0] for text in found.preferred}
        labels = {
            code: Text(one.label, code)
            for one in mentions
            if (link := self._links.get(one.key)) and {link.a, link.b} <= keys
            if (code := self._languages[one.key]) not in held
        }
        return replace(found, preferred=(*found.preferred, *labels.values())) if labels else found
