"""Names of persons: telling them from bodies, taking them apart, and comparing them."""

from ontology.names.bodies import looks_like_body
from ontology.names.comparison import Agreement, Match, compare, compatible
from ontology.names.parsing import Name, is_particle, parse_name

__all__ = ["Agreement", "Match", "Name", "compare", "compatible", "is_particle", "looks_like_body", "parse_name"]
