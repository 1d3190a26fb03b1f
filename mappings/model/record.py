"""A record in no particular profile: what readers produce, identity compares and writers render.

Every string is clean, NFC, and safe to publish. National ids, e-mail addresses and provenance notes never
reach a Record; they stay in the payload that the ledger keeps. An absent value is "", () or None.
"""

from typing import Annotated, Literal, NamedTuple

from msgspec import Struct

Carrier = Literal["", "electronic", "print", "microform"]
Access = Literal["", "open", "embargoed", "restricted", "metadata-only"]
#: What a file is to its work. A supplement is anything but the text: a form, a licence, an abstract, one chapter.
Use = Literal["", "primary", "supplement", "superseded"]
Degree = Literal["", "bachelor", "master", "professional-master", "doctor"]
BodyKind = Literal["institution", "faculty", "department", "programme", "library", "funder", "publisher", "other"]
Level = Literal["work", "expression", "manifestation", "item"]
#: How an Expression differs from the text that the author first published.
Variation = Literal["translation", "revision", "abridgement", "reading"]
Role = Literal[
    "author",
    "advisor",
    "co-advisor",
    "committee",
    "editor",
    "translator",
    "narrator",
    "adapter",  # abridged or reworked the text
    "contributor",
    "grantor",  # the institution of defence or any unit of it; a Body's `parent` gives the rest of the chain
    "funder",
    "publisher",
]
#: The roles that Dublin Core has only the word contributor for.
CONTRIBUTORS: tuple[Role, ...] = ("editor", "translator", "narrator", "adapter", "contributor")


class Value(Struct, frozen=True, omit_defaults=True, gc=False):
    """Base of the frozen values that pass between stages."""


class Text(Value, frozen=True):
    value: str
    lang: str = ""  # a valid BCP 47 tag


class Date(Value, frozen=True):
    text: str  # as the source wrote it
    iso: str = ""  # YYYY, YYYY-MM or YYYY-MM-DD, where the text says so much


class Period(Value, frozen=True):
    text: str
    start: str = ""  # YYYY-MM-DD, the first day
    end: str = ""  # YYYY-MM-DD, the last day


class Body(Value, frozen=True, tag=True):
    name: str
    kind: BodyKind = "other"
    lang: str = ""
    acronym: str = ""
    ids: tuple[str, ...] = ()  # canonical IRIs: ROR, authority files
    country: str = ""
    state: str = ""
    cnpj: str = ""
    url: str = ""
    areas: tuple[str, ...] = ()  # a programme's areas of concentration
    parent: "Body | None" = None  # the body that it is a unit of
    host: "Body | None" = None  # the institution that hosts a digital library
    names: tuple[Text, ...] = ()  # its name in other languages, where the record gives several


class CitationForm(Value, frozen=True):
    text: str
    norm: str = ""  # ABNT, APA ...


class Person(Value, frozen=True, tag=True):
    name: str  # as written, with dates and pseudonym; "Family, Given" where the source gives the parts
    lang: str = ""
    ids: tuple[str, ...] = ()  # canonical IRIs: ORCID, Lattes, authority files; never a DSpace authority UUID
    citations: tuple[CitationForm, ...] = ()
    affiliations: tuple[Body, ...] = ()
    other_names: tuple[Text, ...] = ()  # the same name in another script, where the record gives both


class Credit(Value, frozen=True):
    role: Role
    agent: Person | Body
    role_text: str = ""  # the source's own words, such as "university representative"


class Term(Value, frozen=True):
    """A keyword, subject heading or class."""

    label: str  # a subdivided heading is whole, joined by "--"; of a "::" path this is the last step
    lang: str = ""
    scheme: str = ""  # LCSH, MeSH, LCC, DDC, CNPq, GND ...
    code: str = ""
    uri: str = ""
    path: tuple[str, ...] = ()  # the broader steps of a "::" path, broadest first


class Copy(Value, frozen=True):
    """A file, a URL or a shelved copy."""

    url: str = ""  # a valid absolute IRI, of any scheme
    url_text: str = ""  # the source's text, where `url` had to be mended
    format: str = ""  # IANA media type
    filename: str = ""
    legends: tuple[Text, ...] = ()
    call_number: str = ""
    identifier: str = ""
    size: int = 0  # bytes
    owner: Person | Body | None = None
    carrier: Carrier = ""  # where it differs from the record's: a printed copy of an electronic thesis
    access: Access = ""
    embargo_end: str = ""  # YYYY-MM-DD, or only the year or month
    landing: bool = False  # a page about the work, not the digital object itself
    use: Use = ""


class Shelf(Value, frozen=True):
    """One of the source's own sections, collections or OAI sets."""

    path: tuple[str, ...]  # keys, broadest first; a setSpec is split at ":"
    names: tuple[str, ...] = ()  # a name for each key, where the keys are not names themselves


class Extra(Value, frozen=True):
    """A value that goes straight to a property, as a profile's own fields do."""

    level: Level
    property: str  # a full IRI
    value: str
    lang: str = ""
    datatype: Literal["string", "integer", "decimal", "boolean", "date", "iri"] = "string"  # `value` is valid for it


class Tie(Value, frozen=True):
    """Another work or edition, as a record names it."""

    kind: str  # one of `targets.TIES`
    title: str = ""
    author: str = ""  # a name, or words that hold one
    identifier: str = ""


class Plain(NamedTuple):
    """Declares that a field of Record goes to the graph as it is. See `mappings.model.properties`."""

    level: Level
    term: str  # the RDF property, as a prefixed name
    description: str  # of its GraphQL field
    derived: bool = False  # normalisation works its value out; otherwise it is read as written
    iris: bool = False  # its values are IRIs, not literals
    name: str = ""  # of its GraphQL field, where that is not the Record's
    large: bool = False  # an integer that may exceed GraphQL's 32 bits


class Record(Value, frozen=True):
    id: str  # at the source; else its handle, DOI or URL; else a hash of its content

    # Work
    type: str = ""  # a COAR resource type code such as c_db06
    type_texts: tuple[Text, ...] = ()  # the source's words; a bilingual pair gives one `type`
    degree: Degree = ""
    degree_title: Annotated[str, Plain("work", "tsr:degreeTitle", "The name of that degree.", derived=True)] = ""
    form: Annotated[
        str,
        Plain("work", "tsr:form", "`thesis`, `dissertation`, `project`, `tcc`, `monograph` or `report`.", derived=True),
    ] = ""
    year: int | None = None  # the work's year, never the deposit year
    created: Date | None = None
    credits: tuple[Credit, ...] = ()  # in the source's order
    subjects: tuple[Term, ...] = ()
    classes: tuple[Term, ...] = ()  # broad fields: LCC, DDC, CNPq ...
    spatial: tuple[Text, ...] = ()  # names, ISO 3166 codes, DCMI Point and Box, as written
    temporal: tuple[Period, ...] = ()
    distinguished: bool | None = None
    survey: bool | None = None
    published: bool | None = None
    published_as: tuple[str, ...] = ()  # citations or IRIs of articles and books that the record says came of it
    relations: tuple[str, ...] = ()  # any other related resource, as an IRI or text
    ties: tuple[Tie, ...] = ()
    uniform_title: Annotated[
        str, Plain("work", "tsr:uniformTitle", "The title that cataloguers file all its editions under.", derived=True)
    ] = ""
    original_languages: Annotated[
        tuple[str, ...], Plain("work", "tsr:originalLanguage", "The languages that it was written in.", derived=True)
    ] = ()
    volume: Annotated[str, Plain("work", "tsr:volume", "Its number in a set of volumes.", derived=True)] = ""
    earliest_year: Annotated[
        int | None, Plain("work", "tsr:earliestYear", "Where its date is only a range: the first year.", derived=True)
    ] = None
    latest_year: Annotated[
        int | None, Plain("work", "tsr:latestYear", "Where its date is only a range: the last year.", derived=True)
    ] = None

    # Expression
    variations: tuple[Variation, ...] = ()
    languages: tuple[str, ...] = ()  # BCP 47, the main one first
    abstracts: tuple[Text, ...] = ()
    rights: Annotated[
        tuple[Text, ...], Plain("expression", "dcterms:rights", "Statements of rights.", derived=True)
    ] = ()
    licenses: Annotated[
        tuple[str, ...], Plain("expression", "dcterms:license", "The IRIs of its licences.", derived=True, iris=True)
    ] = ()
    extent: Annotated[
        tuple[str, ...], Plain("expression", "dcterms:extent", "Its extent as the source wrote it.", derived=True)
    ] = ()
    pages: Annotated[int | None, Plain("expression", "tsr:pages", "Its page count.", derived=True)] = None
    size: Annotated[
        int | None,
        Plain(
            "expression",
            "tsr:bytes",
            "Its size in bytes, which may be too large for an Int.",
            derived=True,
            name="bytes",
            large=True,
        ),
    ] = None
    minutes: Annotated[int | None, Plain("expression", "tsr:minutes", "Its playing time.", derived=True)] = None
    recorded: Date | None = None  # the day of cataloguing or deposit

    # Manifestation
    titles: tuple[Text, ...] = ()  # the main title first, subtitle included; then parallel titles
    alternative_titles: tuple[Text, ...] = ()
    carrier: Carrier = ""  # stated or derived
    issued: Date | None = None
    defended: Date | None = None
    submitted: Date | None = None
    available: Date | None = None
    defence_place: Annotated[
        str, Plain("manifestation", "tsr:defencePlace", "The city of the defence.", derived=True)
    ] = ""
    defence_state: Annotated[
        str, Plain("manifestation", "tsr:defenceState", "The state of the defence.", derived=True)
    ] = ""
    defence_country: Annotated[
        str, Plain("manifestation", "tsr:defenceCountry", "The country of the defence.", derived=True)
    ] = ""
    publication_place: Annotated[str, Plain("manifestation", "tsr:publicationPlace", "Where it was published.")] = ""
    access: Access = ""
    embargo_end: str = ""  # as that of a Copy
    notes: tuple[Text, ...] = ()
    identifiers: tuple[str, ...] = ()  # of this work itself; canonical: https://doi.org/, https://hdl.handle.net/, urn:
    citation: Annotated[
        str,
        Plain("manifestation", "dcterms:bibliographicCitation", "The citation that the source gives.", derived=True),
    ] = ""
    venue: Annotated[
        str,
        Plain(
            "manifestation", "tsr:venue", "The journal, conference, book or series that it appeared in.", derived=True
        ),
    ] = ""
    formats: tuple[str, ...] = ()  # media types that the record names without tying them to a Copy

    # Item
    copies: tuple[Copy, ...] = ()

    shelves: tuple[Shelf, ...] = ()
    extras: tuple[Extra, ...] = ()
    withheld: str = ""  # why it is not to be published: withdrawn, private ... Such a record goes no further
    lease_end: str = ""  # a day to come on which the source changes who may see the record
    version_number: int | None = None  # among a deposit's versions; 0 if it says only that a later one exists
