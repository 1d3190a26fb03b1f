"""Whether a department is in the sciences or the humanities. Hardly anybody advises or graduates in both."""

import re
from functools import lru_cache

from mappings.model.record import Body, Record
from ontology.names.spelling import romanise

# The beginnings of words, romanised. Education, psychology and management have staff from both sides.
_FIELDS = {
    "sciences": """chem chim quim chimei khim physi fisic fysik fizi mathem matem biol bioch bioq geol geoph astron
        engineering ingenier engenh ingegner michanik medic mediz iatrik nursing enferm pharma farma dent odont veterin
        agron agricult animal zoo botan comput informatik informatic informatiq pliroforik mechanic electr eletr""",
    "humanities": """histor histoi istor storia geschich philos filos filol philol liter litter letras lettre linguist
        english classic theol teol religi music musiq theat teatr archaeol arqueol archaiol law derecho direito droit
        nomik rechts sociol politi econom oikonom""",
}
_PATTERNS = {field: re.compile(rf"\b(?:{'|'.join(stems.split())})") for field, stems in _FIELDS.items()}
_NEITHER = re.compile(r"educa|ensino|teach|didac|doctor|master")


def field_of(record: Record) -> str:
    """ "sciences" or "humanities" if the names of the record's granting units agree on one; else ""."""
    units = [c.agent for c in record.credits if c.role == "grantor" and isinstance(c.agent, Body)]
    found = {field for unit in units for field in _fields(unit)}
    return found.pop() if len(found) == 1 else ""


@lru_cache(maxsize=1 << 12)
def _fields(unit: Body) -> tuple[str, ...]:
    if unit.kind == "institution":
        return ()
    name = romanise(unit.name)
    above = _fields(unit.parent) if unit.parent and unit.kind == "programme" else ()
    return (*above, *(field for field, pattern in _PATTERNS.items() if pattern.search(name) or _NEITHER.search(name)))
