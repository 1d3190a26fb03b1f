"""The targets that a profile may give a field, each with the FRBR entity that it describes."""

from mappings.model.properties import COPIED

ROLES = (
    "author",
    "advisor",
    "co-advisor",
    "committee",
    "editor",
    "translator",
    "narrator",
    "adapter",
    "contributor",
    "funder",
    "publisher",
)
#: The ways in which a record may name another work or edition. Each is a target.
TIES = (
    *("other_edition", "translation_of", "translated_as", "adaptation_of", "adapted_as", "commentary_on"),
    *("contains", "volume_of", "supplement_to", "sequel_to"),
)

_BY_LEVEL = {
    "work": "type degree degree_level degree_title form year date created thesis_note author subject keywords class "
    "scheme subject.id class.id scope coverage spatial temporal distinguished survey published published_as relation "
    "uniform_title original_language volume " + " ".join(TIES),
    "expression": "advisor co-advisor editor translator narrator adapter contributor "
    "language abstract description rights license "
    "extent extent_unit pages size minutes recorded variation",
    "manifestation": "title subtitle alternative_title carrier issued defended submitted available defence_place "
    "defence_state defence_country access note identifier doi handle isbn citation venue part_of "
    "format committee funder publisher grantor institution faculty department programme discipline original "
    "reproduction embargo_end embargo",
    "item": "url file filename file_size call_number document_id depository digital_library owner legend use",
    "person": "author.id advisor.id co-advisor.id committee.id contributor.id name family given agent_id lattes "
    "citation_form affiliation role author.affiliation",
    "body": "institution.id institution.acronym institution.country acronym country state cnpj area host",
    "record": "id collection collection_key section withheld discoverable status lease_end version_number",
    "": "group private ignore extra",
}

#: target -> work, expression, manifestation, item, person, body or record; "" where nothing reaches the graph.
TARGETS = {target: level for level, targets in _BY_LEVEL.items() for target in targets.split()}
TARGETS |= {one.field: one.declared.level for one in COPIED}

#: Targets that can withhold a record.
MARKS = frozenset({"withheld", "discoverable", "status"})
DATES = frozenset({"year", "date", "created", "issued", "defended", "submitted", "available", "recorded"})
#: Targets whose values may share one field, with `;` between them.
LISTS = frozenset(
    {*ROLES, "subject", "keywords", "class", "scope", "spatial", "coverage", "language", "type", "date", "filename"}
    | {"author.affiliation"}
    | {target for target in TARGETS if target.endswith(".id")}
)
#: Targets for which a line break in a cell also parts values. In running text it never does.
LINES = LISTS | {"identifier", "url", "file", "format", "rights", "license", "access", "relation", "collection"}
#: Targets that describe the field that they are a part of, and mean nothing alone.
PARTS = frozenset(
    {"name", "family", "given", "agent_id", "lattes", "citation_form", "affiliation", "role", "legend", "scheme"}
    | {"acronym", "country", "state", "cnpj", "area", "host", "use"}
)
_OF_BODY = {"agent_id", "acronym", "country", "state", "cnpj", "url", "area", "host"}
_OF_AGENT = _OF_BODY | {"family", "given", "lattes", "citation_form", "affiliation", "role"}
_OF_FILE = {"url", "filename", "format", "legend", "file_size", "access", "available", "embargo_end", "use"}
#: The parts that are read within a field of each target, besides its name and scheme. Any other is named as unmapped.
PARTS_READ = {
    **dict.fromkeys((*ROLES, "owner"), _OF_AGENT),
    **dict.fromkeys(("affiliation", "host"), _OF_BODY),
    **dict.fromkeys(
        ("grantor", "institution", "faculty", "department", "programme"), _OF_BODY | {"institution", "programme"}
    ),
    **dict.fromkeys(("url", "file", "identifier", "doi", "handle", "isbn"), _OF_FILE),
    "depository": _OF_BODY | {"call_number"},
    "digital_library": _OF_BODY | {"file"},
    "defence_place": {"state", "country"},
}
#: Targets of which a record has one value. A further one is named as unmapped.
SINGLE = frozenset(
    {"id", "degree_title", "document_id", "subtitle", "discipline", "section", "extent_unit", "institution.acronym"}
    | {"institution.country", "defence_place", "defence_state", "defence_country"}
    | {one.field for one in COPIED if one.shape in ("string", "integer")}
)
