"""The facets: what works can be filtered and counted by.

One declaration gives the index its field, the site its parameter and list, GraphQL its filter and counts, and
the CSV export its column.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Literal, NamedTuple

from graphstore.decompose.model import Summary
from ontology.codes import parse_type, type_label
from ontology.errors import InputError, QueryError
from ontology.languages import language_name, parse_language
from ontology.media import media_label
from ontology.terms import COAR_TYPE
from ontology.vocabularies import Vocabulary, Wording, vocabularies

ADVISING = ("advisor", "co-advisor")
_RANGE = re.compile(r"(-?[0-9]{1,10})|(-?[0-9]{1,10})?\.\.(-?[0-9]{1,10})?")


class Code(NamedTuple):
    """Values that are plain strings."""

    label: Callable[[str], str] = str  # its English name
    parse: Callable[[str], str] = str  # from what people write to what the index holds
    enum: str = ""  # for a closed list, the name of its GraphQL enum


class Entity(NamedTuple):
    """Values that are the ids of entities."""

    folder: str  # an entity's path is FOLDER/ID
    other_folder: str = ""  # where to look for an id that is not in the first
    vocabulary: Vocabulary | None = None  # if they are its concepts

    @property
    def folders(self) -> list[str]:
        return [folder for folder in (self.folder, self.other_folder) if folder]

    def path(self, id: str, exists: Callable[[str], bool]) -> str:
        path = f"{self.folder}/{id}"
        return f"{self.other_folder}/{id}" if self.other_folder and not exists(path) else path


class Number(NamedTuple):
    """Whole numbers, which are filtered by a range. The fields name the URL parameters of its ends."""

    low: str
    high: str

    @staticmethod
    def ends(value: str) -> tuple[int | None, int | None]:
        if not (found := _RANGE.fullmatch(value)):
            raise QueryError(f'"{value[:80]}" is no whole number, nor a range such as 2010..2020')
        low, high = (int(end) if end else None for end in (found[1] or found[2], found[1] or found[3]))
        return low, high


class Acting(NamedTuple):
    """`role` speaks of some persons or bodies, if any are named. They are then counted in those roles alone."""

    kind: Literal["person", "body", ""] = ""
    ids: Sequence[str] = ()
    roles: Sequence[str] = ()

    def of(self, given: Mapping[str, Sequence[str]]) -> "Acting":
        """With the agents and roles of some filters. Where they name no agent, these stay."""
        roles = given.get("role", ())
        if "person" in given:
            return Acting("person", given["person"], roles)
        return Acting("body", given["body"], roles) if "body" in given else self._replace(roles=roles)

    def filters(self, given: Mapping[str, Sequence[str]]) -> list[tuple[str, Sequence[str]]]:
        """The filters for a selection, with `role` tied to its agents."""
        kind, ids, roles = self.of(given)
        parts = "part", [f"{kind} {id} {role}" for id in ids for role in roles]
        return [parts if name == "role" and kind else (name, values) for name, values in given.items()]


@dataclass(frozen=True)
class Facet:
    name: str
    label: str  # in English; the site translates it
    description: str  # of its values, for the GraphQL schema and the docs
    kind: Code | Entity | Number
    #: How to get its values from a work. By default, they are those that decomposition noted under its name.
    of_work: Callable[[Summary], Iterable[str | int | None]] | None = None
    _: KW_ONLY
    view: str = ""  # or they are the collections VIEW/VALUE that the work is in or beneath
    listed: bool = True  # on the search page, which takes any facet as a parameter
    column: str | None = ""  # its header in a CSV export, if that is not its name; None for no column

    def values(self, work: Summary, collections: Iterable[str] = ()) -> list[str]:
        if self.view:
            own = (path.split("/") for path in collections)
            return [steps[1] for steps in own if steps[0] == self.view and len(steps) == 2 and steps[1]]
        found = self.of_work(work) if self.of_work else work.facets.get(self.name, ())
        return list(dict.fromkeys([str(value) for value in found if value not in (None, "")]))


def _agents(*roles: str) -> Callable[[Summary], list[str]]:
    return lambda work: [
        path.partition("/")[2]
        for path, credit in zip(work.agents, work.record.credits, strict=True)
        if credit.role in roles
    ]


def _of_vocabulary(vocabulary: Vocabulary) -> Facet:
    concept = vocabulary.wording.concept
    named = f"by code, such as `{min(vocabulary.leaves)}`" if vocabulary.concepts else "by id"
    return Facet(
        vocabulary.facet,
        vocabulary.title if concept == Wording().concept else concept,
        f"{vocabulary.title}, {named}. Each takes in those beneath it.",
        Entity(vocabulary.terms.prefix.removesuffix("/"), vocabulary=vocabulary),
        view=vocabulary.name,
    )


_TYPE = Code(type_label, lambda text: parse_type(text) or text.removeprefix(COAR_TYPE))
_LANGUAGE = Code(language_name, lambda text: (parse_language(text) or text).partition("-")[0])
_AGENT = Entity("persons", "bodies")
_ROLE = "The part of `person`, else of `body`, else of the agent whose `works` these are, else of anyone."
_unlisted = partial(Facet, listed=False, column=None)

#: In the order of the search page. Those of the vocabularies follow the first.
_DECLARED = (
    Facet("theme", "Theme", "Themes, whether stated, inferred or pinned.", Entity("themes"), view="themes"),
    Facet("type", "Type", "COAR resource types, by code, IRI or name.", _TYPE),
    Facet("department", "Department", "Departments that it was written in.", Entity("bodies")),
    Facet("faculty", "Faculty", "Faculties, colleges or schools that it was written in.", Entity("bodies")),
    Facet("subject", "Subject", "Subjects or classes.", Entity("subjects"), column="keywords"),
    Facet("advisor", "Advisor", "Advisors or co-advisors.", _AGENT, _agents(*ADVISING), column="advisors"),
    Facet("place", "Place", "Places that it is about, and those that they lie in.", Entity("places")),
    Facet("language", "Language", "Languages of an expression, such as `pt`. Regions are not told apart.", _LANGUAGE),
    Facet("degree", "Degree", "Levels of degree.", Code(enum="Degree")),
    Facet("access", "Access", "Access levels that a manifestation has today.", Code(enum="Access")),
    Facet("material", "Carrier", "Material types of a manifestation.", Code(enum="MaterialType")),
    Facet("format", "File type", "Media types of an item, such as `application/pdf`.", Code(media_label, str.lower)),
    Facet("source", "Source", "The sources of its records, by name.", Code()),
    Facet("author", "Author", "Authors.", _AGENT, _agents("author"), listed=False, column="authors"),
    _unlisted("person", "Person", "Persons with a part in it.", Entity("persons")),
    _unlisted("body", "Organisation", "Bodies that have a part in it or a copy, or whose units do.", Entity("bodies")),
    _unlisted("role", "Role", _ROLE, Code(enum="Role")),
    _unlisted("work", "Work", "Works.", Entity("works"), lambda work: [work.id]),
    _unlisted("topic", "Topic", "Groups of similar titles.", Entity("topics")),
    _unlisted("collection", "Collection", "Those that it is in or beneath, as `years/2019`.", Entity("collections")),
    Facet("year", "Year", "Its year.", Number("from", "to"), lambda work: [work.record.year], listed=False),
    Facet("pages", "Pages", "The page count of an expression.", Number("min_pages", "max_pages"), listed=False),
)


def facets_with(vocabularies: Iterable[Vocabulary]) -> dict[str, Facet]:
    """By name. A vocabulary's facet reads the index's collections, so each catalogue can have its own."""
    every = (_DECLARED[0], *map(_of_vocabulary, vocabularies), *_DECLARED[1:])
    found = {facet.name: facet for facet in every}
    if len(found) < len(every):
        raise InputError(f"two facets are named {next(one.name for one in every if found[one.name] is not one)}")
    return found


#: Those that every catalogue has. `Snapshot.facets` has its own too.
FACETS = facets_with(vocabularies().values())
NUMBERS = {name: facet.kind for name, facet in FACETS.items() if isinstance(facet.kind, Number)}
#: What the pages that take facets as parameters use for other things.
_PARAMETERS = ("q", "by", "page", "sort", "export", "lang", "missing", "compare", "format", "concept", "id")


def is_reserved(name: str) -> bool:
    """Whether no further facet can have this name."""
    ends = (end for kind in NUMBERS.values() for end in kind)
    return name in {*FACETS, *_PARAMETERS, *ends} or name.startswith(("and_", "not_", "in_"))
