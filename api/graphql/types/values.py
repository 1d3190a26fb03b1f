"""Code lists, texts, and the arguments that many fields share."""

from enum import Enum
from typing import Annotated

import strawberry
from strawberry import argument, field

from ontology.errors import QueryError
from ontology.languages import parse_language

Lang = Annotated[
    list[str] | None,
    argument(description="Language tags, best first. Where none of them is there, the usual text is given."),
]
First = Annotated[int | None, argument(description="How many entries to give, up to the setting `max_page_size`.")]
Offset = Annotated[int, argument(description="How many entries to skip.")]
After = Annotated[str | None, argument(description="A cursor: the page starts after its entry.")]
Alphabet = Annotated[
    str | None, argument(description="A language tag. Titles and names are then in the order of its alphabet.")
]
Prefixes = Annotated[str | None, argument(description="Each word must start a word of the name, in any spelling.")]
Reference = Annotated[strawberry.ID, argument(description="An id, a path or an IRI. A merged one finds its survivor.")]
VocabularyName = Annotated[str | None, argument(description="Only those of this vocabulary, such as `fields`.")]


def alphabet_of(tag: str | None) -> str:
    if tag and not parse_language(tag):
        raise QueryError(f'alphabet must be a language tag such as sv, not "{tag[:40]}"')
    return parse_language(tag).partition("-")[0] if tag else ""


@strawberry.enum(description="The level of a degree.")
class Degree(Enum):
    BACHELOR = "bachelor"
    MASTER = "master"
    PROFESSIONAL_MASTER = "professional-master"
    DOCTOR = "doctor"


@strawberry.enum(description="The part that a person or body had in a work. A GRANTOR granted the degree.")
class Role(Enum):
    AUTHOR = "author"
    ADVISOR = "advisor"
    CO_ADVISOR = "co-advisor"
    COMMITTEE = "committee"
    EDITOR = "editor"
    TRANSLATOR = "translator"
    CONTRIBUTOR = "contributor"
    GRANTOR = "grantor"
    FUNDER = "funder"
    PUBLISHER = "publisher"
    NARRATOR = "narrator"
    ADAPTER = "adapter"


@strawberry.enum(description="Who may read it, after COAR's access rights.")
class Access(Enum):
    OPEN = "open"
    EMBARGOED = "embargoed"
    RESTRICTED = "restricted"
    METADATA_ONLY = "metadata-only"


@strawberry.enum(description="What carries a manifestation.")
class MaterialType(Enum):
    ELECTRONIC = "electronic"
    PRINT = "print"
    MICROFORM = "microform"


@strawberry.type(description="A text and its language.")
class Text:
    value: str = field(description="The text.")
    lang: str | None = field(description="A BCP 47 tag, if the source gave one.")


@strawberry.type(description="A COAR resource type.")
class ResourceType:
    code: str = field(description="Such as `c_db06`.")
    iri: str = field(description="Its IRI in the COAR vocabulary.")
    label: str = field(description="Its English name.")
