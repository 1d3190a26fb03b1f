"""The forms that a profile may ask of a value. Each check gives what is wrong and the remedy, or None."""

import re
from collections.abc import Callable

from ontology.dates import parse_date
from ontology.identifiers import authority_iri, is_cnpj, is_cpf, to_iri
from ontology.languages import parse_language
from ontology.media import is_media_type, parse_media_type
from ontology.reasons import Reason, because

Fault = tuple[Reason | str, Reason | str] | None

_W3C_DATE = re.compile(r"([0-9]{4}(?:-[0-9]{2}){0,2})(?:T[0-9]{2}:[0-9]{2}[0-9:.]*(?:Z|[+-][0-9:]{4,5})?)?")


def _date(text: str) -> Fault:
    ends = [_W3C_DATE.fullmatch(end) for end in text.split("/", 1)]
    if all(end and parse_date(end[1]) == end[1] for end in ends):
        return None
    if not all(ends) and len(iso := parse_date(text)) > 4:
        return because("no-iso-date"), because("write", iso)
    return because("no-date"), because("write-date")


def _language(text: str) -> Fault:
    return None if parse_language(text) else (because("no-language"), because("write-language"))


def _media_type(text: str) -> Fault:
    return (
        None
        if is_media_type(text)
        else (because("no-media-type"), because("write", parse_media_type(text) or "type/subtype"))
    )


def _boolean(text: str) -> Fault:
    return (
        None if text.lower() in ("true", "false", "1", "0") else ("is not a boolean", because("write", "true or false"))
    )


def _integer(text: str) -> Fault:
    return None if text.isdecimal() else (because("no-integer"), because("write-digits"))


def _uri(text: str) -> Fault:
    iri = to_iri(text)
    return None if iri == text else (because("no-address"), because("write", iri or "it in full, from https://"))


def _cpf(text: str) -> Fault:
    # The identifier fields of TEDE2 hold either a CPF or an ORCID iD.
    return None if is_cpf(text) or authority_iri(text) else ("is not a valid CPF", "check its 11 digits")


def _cnpj(text: str) -> Fault:
    return None if is_cnpj(text) else ("is not a valid CNPJ", "check its 14 digits")


def _country(text: str) -> Fault:
    return (
        None if re.fullmatch(r"[A-Z]{2,3}", text) else (because("no-country"), because("write", "ISO 3166, such as BR"))
    )


FORMS: dict[str, Callable[[str], Fault]] = {
    "date": _date,
    "language": _language,
    "media-type": _media_type,
    "boolean": _boolean,
    "integer": _integer,
    "uri": _uri,
    "cpf": _cpf,
    "cnpj": _cnpj,
    "country": _country,
}
