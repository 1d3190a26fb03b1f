"""What stays in the ledger: personal details and DSpace provenance notes, in whichever field they come."""

import re
from collections.abc import Iterable

from mappings.model.fields import Field
from mappings.model.phones import phone_spans
from ontology.identifiers import digits_of, is_cpf
from ontology.text import digest

_EMAIL = re.compile(
    r"(?:mailto:)?(?:\{[^{}]{1,200}\}|[\w.+'-]{1,64})(?:@|%40|＠)[\w-]{1,63}(?:\.[\w-]{1,63})*\.[^\W\d_]{2,}"
)
_CPF = re.compile(r"(?<![0-9])[0-9]{3}[. ]?[0-9]{3}[. ]?[0-9]{3}[-./ ]?[0-9]{2}(?![0-9])")
_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_CPF_LABEL = re.compile(r"\bCPF\W{0,3}(?:n\w?\W{1,3})?$", re.I)
_PROVENANCE = re.compile(
    r"(?:Submitted by|Approved for entry into archive by|Rejected by|Step: \w+|Item (?:withdrawn|reinstated) by)"
    r".{0,400}? on [0-9]{4}-[0-9]{2}-[0-9]{2}|Made available in DSpace on|No\. of bitstreams:",
    re.DOTALL,
)
_STUDENT_NUMBER = (
    r"\b(?:student (?:id|number|no)|matr[ií]cula|matrikel(?:nummer|nr)|DNI|αριθμ[οό]ς μητρ[ωώ]ου"
    r"|(?-i:Α\.? ?(?:Ε\.?)?Μ))(?:[.:#]{1,2} ?| )(?:n[º°o]\.? ?)?(?!(?:19|20)\d\d\b)[^\W\d]{0,3}\d[\d./-]{2,}\w*"
)
_BIRTH = (
    r"\b(?:date of birth|birth ?date|DOB|data de nascimento|fecha de nacimiento|ημερομηνία γέννησης|Geburtsdatum)"
    r": ?[^;]{0,20}?\d{4}(?:-\d\d-\d\d)?"
)
_ADDRESS = r"\b(?:home|postal|mailing|permanent) address: [^;]{5,120}?(?=;|\. (?-i:[A-Z][a-z]+ [a-z])|$)"
_CITIZENSHIP = r"(?:^|(?<=[;.,] ))(?:citizenship|nationality|nacionalidade?): \w+(?=[;.]|$)"
#: Within text a detail is known by its label, since a bare number or date could be anything.
_DETAILS = re.compile("|".join((_STUDENT_NUMBER, _BIRTH, _ADDRESS, _CITIZENSHIP)), re.I)
_DETAIL_SIGN = re.compile(r"[0-9][0-9 .()-]{2,}|: ")
_DETAIL_LABEL = re.compile(
    r"student|matr|dni|μητρ|α\.? ?(?:ε\.?)?μ[. :]|birth|dob|na[sc]+im|γέννησ|geburt"
    r"|address:|citizenship:|na[tc]ionali"
)
_HOLE = "\0"
_AROUND_HOLE = re.compile(r"[ ,;]*(?:[(<\[] ?)?(?:\b(?:e-?mail|CPF)\W{0,3})?\0(?: ?[)>\]])?", re.I)


def stated_cpfs(fields: Iterable[Field]) -> frozenset[str]:
    """The numbers that a record itself gives as a CPF, so that they are withheld even inside a URL or file name."""
    found: set[str] = set()
    for field in fields:
        if field.parts:
            found |= stated_cpfs(field.parts)
        elif (
            11 <= len(field.value) <= 20 and field.value[-2:].strip().isdigit() and (number := _CPF.search(field.value))
        ):
            alone = not re.sub(r"(?i)cpf|\W", "", field.value.replace(number[0], ""))
            if "cpf" in field.name.lower() or (alone and is_cpf(number[0])):
                found.add(digits_of(number[0]))
    return frozenset(found)


def _is_private(number: re.Match[str], cpfs: frozenset[str]) -> bool:
    text, before = number[0], number.string[max(0, number.start() - 12) : number.start()]
    if digits_of(text) in cpfs or _CPF_LABEL.search(before) or re.fullmatch(r"...\....\....-..", text):
        return True
    # One number in a hundred passes the check by chance, so a part of a DOI or other code is left alone.
    return not re.search(r"[\w/.=:-]$", before) and is_cpf(text)


def _without_details(text: str) -> str:
    """The pattern is slow, so it is tried only where something like a label comes before a number or a colon."""
    near = (text[max(0, sign.start() - 45) : sign.end()].lower() for sign in _DETAIL_SIGN.finditer(text))
    return _DETAILS.sub(_HOLE, text) if any(map(_DETAIL_LABEL.search, near)) else text


def publishable(text: str, cpfs: frozenset[str] = frozenset()) -> str:
    """The text without anything private; "" if nothing else is left, or if an address would be broken."""
    if len(text) < 6:
        return text
    text = without_provenance(text)
    kept = _EMAIL.sub(_HOLE, text) if "@" in text or "%40" in text or "＠" in text else text
    # Far quicker than a pattern over every abstract: are there enough digits in a row, marks aside?
    digits = kept.encode("ascii", "ignore").translate(_ZEROS, b".-/() ")
    if b"0" * 7 in digits and "://" not in kept[:8]:
        for start, end in reversed(list(phone_spans(kept))):
            kept = kept[:start] + _HOLE + kept[end:]
    if b"0" * 11 in digits:
        kept = _CPF.sub(lambda number: _HOLE if _is_private(number, cpfs) else number[0], kept)
    if "://" not in kept[:8]:
        kept = _without_details(kept)
    if _HOLE not in kept:
        return text
    if " " not in text or re.match(r"\w+://", text):
        return ""
    return " ".join(_AROUND_HOLE.sub("", kept).split()).strip(" ,;:-")


def without_provenance(text: str) -> str:
    """The text before any provenance note."""
    # The plain tests spare most text the pattern.
    if " by " in text[:60] or "in DSpace on" in text or "bitstreams:" in text or "Submitted by" in text:
        return text[: note.start()].strip() if (note := _PROVENANCE.search(text)) else text
    return text


def masked_id(id: str) -> str:
    return "withheld-" + digest("identifier", id)


def publishable_id(id: str, cpfs: frozenset[str] = frozenset()) -> str:
    """An identifier from an OAI-PMH header, or a stand-in for one that holds anything private."""
    return id if publishable(id, cpfs) == id else masked_id(id)
