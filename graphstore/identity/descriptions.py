"""What a group of mentions says about its entity, and what an authority file says beforehand."""

from msgspec.structs import replace

from mappings.model.record import BodyKind, CitationForm, Text, Value
from ontology.names import parse_name


class AuthorityEntry(Value, frozen=True):
    """One name or keyword of an authority file."""

    preferred: tuple[Text, ...]  # at most one per language
    variants: tuple[Text, ...] = ()
    uri: str = ""
    broader: tuple[Text, ...] = ()  # a preferred form of each broader entry
    acronyms: tuple[str, ...] = ()
    code: str = ""
    examples: tuple[Text, ...] = ()
    #: URIs: of the broader and the related entries, and of the deprecated ones that it replaces.
    broader_uris: tuple[str, ...] = ()
    related_uris: tuple[str, ...] = ()
    former_uris: tuple[str, ...] = ()
    deprecated: bool = False  # and not replaced by one entry


class PersonDescription(Value, frozen=True):
    label: str  # "Family, Given"
    variants: tuple[Text, ...] = ()  # every spelling met
    family: str = ""
    given: str = ""
    pseudonyms: tuple[str, ...] = ()
    birth: int | None = None
    death: int | None = None
    ids: tuple[str, ...] = ()
    citations: tuple[CitationForm, ...] = ()

    def named(self, name: Text) -> "PersonDescription":
        parsed = parse_name(name.value)
        return replace(
            self, label=name.value, family=parsed.family, given=parsed.given, variants=_with(self.variants, name)
        )


class BodyDescription(Value, frozen=True):
    label: Text
    kind: BodyKind = "other"
    variants: tuple[Text, ...] = ()  # every spelling met
    acronyms: tuple[str, ...] = ()
    ids: tuple[str, ...] = ()
    countries: tuple[str, ...] = ()
    states: tuple[str, ...] = ()
    cnpjs: tuple[str, ...] = ()
    urls: tuple[str, ...] = ()
    areas: tuple[str, ...] = ()
    parent: str = ""  # the mention key of the body that it is a unit of
    host: str = ""  # a mention key

    def named(self, name: Text) -> "BodyDescription":
        return replace(self, label=name, variants=_with(self.variants, name))


def _with(variants: tuple[Text, ...], name: Text) -> tuple[Text, ...]:
    return tuple(dict.fromkeys((*variants, name)))


class SubjectDescription(Value, frozen=True):
    label: Text
    preferred: tuple[Text, ...]  # one per language
    variants: tuple[Text, ...] = ()  # every other spelling met
    notations: tuple[tuple[str, str], ...] = ()  # (scheme, code); the code may be ""
    uris: tuple[str, ...] = ()
    broader: tuple[str, ...] = ()  # mention keys; the first is the parent under which a class is listed
