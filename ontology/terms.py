"""The namespaces of the graph, and the kinds of entity with their IRI paths."""

PREFIXES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "prov": "http://www.w3.org/ns/prov#",
    "void": "http://rdfs.org/ns/void#",
    "org": "http://www.w3.org/ns/org#",
    "dcterms": "http://purl.org/dc/terms/",
    "dcmitype": "http://purl.org/dc/dcmitype/",
    "frbr": "http://purl.org/vocab/frbr/core#",
    "rel": "http://id.loc.gov/vocabulary/relators/",
    "tsr": "https://w3id.org/tessera-frbr/ns#",
}

COAR_TYPE = "http://purl.org/coar/resource_type/"
COAR_ACCESS = "http://purl.org/coar/access_right/"

#: The first path segment of an IRI, and the class of what it names.
KINDS = {
    "works": "frbr:Work",
    "expressions": "frbr:Expression",
    "manifestations": "frbr:Manifestation",
    "items": "frbr:Item",
    "persons": "frbr:Person",
    "bodies": "frbr:CorporateBody",
    "subjects": "frbr:Subject",
    "places": "frbr:Place",
    "records": "tsr:Record",
    "collections": "dcmitype:Collection",
    "contributions": "tsr:Contribution",
    "topics": "tsr:Topic",
    "themes": "tsr:Theme",
    "fields": "tsr:ResearchField",
    "concepts": "tsr:Concept",
    "sectors": "tsr:Sector",
    "shelves": "tsr:Shelf",
    "schemes": "skos:ConceptScheme",
    "details": "rdfs:Resource",  # periods, evidence, variants and citation forms
}

#: The role of a credit, and its term in the graph.
ROLES = {
    "author": "rel:aut",
    "advisor": "rel:ths",
    "co-advisor": "tsr:coAdvisor",
    "committee": "rel:dgc",
    "editor": "rel:edt",
    "translator": "rel:trl",
    "narrator": "rel:nrt",
    "adapter": "rel:adp",
    "contributor": "rel:ctb",
    "grantor": "rel:dgg",
    "funder": "rel:fnd",
    "publisher": "rel:pbl",
}


def expand(name: str) -> str:
    """The IRI of a prefixed name such as `frbr:Work`; any other text comes back unchanged."""
    prefix, _, local = name.partition(":")
    return PREFIXES[prefix] + local if prefix in PREFIXES else name


def shorten(iri: str) -> str:
    """The prefixed name of an IRI, or the IRI itself where no prefix covers it."""
    cut = max(iri.rfind("#"), iri.rfind("/")) + 1
    prefix = _BY_NAMESPACE.get(iri[:cut])
    return f"{prefix}:{iri[cut:]}" if prefix else iri


_BY_NAMESPACE = {namespace: prefix for prefix, namespace in PREFIXES.items()}
