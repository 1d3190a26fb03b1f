"""Which of a provider's metadata formats say the most."""

import re
from collections.abc import Mapping

#: The one format in which a provider must offer every record.
POOREST = "oai_dc"
_FOR_THESES = re.compile(r"(?i)mtd[23]?-?br|uketd_dc|(oai_)?etd[-_]?ms[0-9]*|xmetadiss")
#: Richest first: a pattern for the usual prefixes, and one for the namespace, which settles any other prefix.
_READ = (
    (r"heal(meta)?|tcd(meta)?", r"/schemas/heal/"),
    (r"mtd2-?br", r"/mtd2-br"),
    (r"xoai", r"lyncode\.com/xoai"),  # all that dim has, and the files
    (r"dim", r"/dspace/dim"),
    (r"mtd3?-?br", r"/mtd3?-?br"),
    (r"document-export", r"/document-export"),
    (r"xmetadissplus", r"d-nb\.de/standards/xmetadissplus"),
    (r"(oai_)?mods", r"loc\.gov/mods"),
    (r"uketd_dc", r"/ethos-oai"),
    (r"(oai_)?etd[-_]?ms[0-9]*", r"/metadata/etdms/"),
    (r"oai_openaire", r"namespace\.openaire\.eu/schema/oaire"),
    (r"(oai_)?datacite[0-9]*", r"datacite\.org/(schema/kernel|oai)"),
    (r"marc(21|xml)?", r"loc\.gov/MARC21/slim"),  # beside DataCite, as in InvenioRDM, it is derived and says less
    (r"unimarc|marcxchange", r"xmlns/marcxchange"),
    (r"(oai_)?qdc|dcq|qualified-dublin-core", r"qualifieddc|/qdc"),
    (r"oai_dc", r"/OAI/2\.0/oai_dc"),
)


def ranked(offered: Mapping[str, str]) -> list[str]:
    """The prefixes that Tessera reads, richest first, from prefixes with their namespaces. All offer oai_dc."""
    found = []
    for usual, namespace in _READ:
        found += [prefix for prefix in sorted(offered) if re.fullmatch(usual, prefix, re.I)] or [
            prefix for prefix in sorted(offered) if re.search(namespace, offered[prefix])
        ]
    return list(dict.fromkeys([*found, POOREST]))


def is_for_theses(prefix: str) -> bool:
    """Whether a provider may mean to offer only its theses in this format."""
    return _FOR_THESES.fullmatch(prefix) is not None


def is_richer(prefix: str, other: str) -> bool:
    return prefix != other and ranked({prefix: "", other: ""})[0] == prefix
