"""One spelling of a body under one chain of parents, shared by the records that use it."""

from graphstore.identity.model import Mention
from mappings.model.record import BodyKind, Text


class BodyMention(Mention, frozen=True, array_like=True):
    name: str = ""
    kind: BodyKind = "other"
    forms: tuple[str, ...] = ()  # its name as it is compared, then its names in other languages
    # Its rank (institution 0 ... programme 4, never above its parent's) and depth. Parents always have lower levels.
    level: tuple[int, int] = (0, 0)
    ancestors: tuple[tuple[str, int, int], ...] = ()  # the key, rank and depth of each, its parent first
    orphan: bool = False  # a unit whose institution the record does not name
    above: tuple[str, ...] = ()  # the form of each ancestor, its parent first
    within: str = ""  # the first form of the body at the top of its chain
    short: str = ""  # its acronym, folded
    qualifier: str = ""  # what tells it from its namesakes, usually a place
    entry: str = ""  # the authority entry that it is a form of
    lang: str = ""
    names: tuple[Text, ...] = ()
    acronyms: tuple[str, ...] = ()
    ids: tuple[str, ...] = ()
    country: str = ""
    state: str = ""
    cnpj: str = ""
    url: str = ""
    areas: tuple[str, ...] = ()
    host: str = ""  # a mention key
    gists: tuple[tuple[str, str], ...] = ()  # of a university's names: what each means, and its word for university
    source: str = ""  # of an orphan: it stands in for the institution

    @property
    def form(self) -> str:
        return self.forms[0]
