"""ProQuest's ETD Administrator: the XML of one submission. A student's contact details are never taken from it."""

import calendar
import re
from collections.abc import Iterator

from mappings.input.elements import Element
from mappings.input.format import XmlFormat
from mappings.input.nodes import Node, licence_iri, parts
from mappings.model.fields import Field
from ontology.dates import parse_date

_UNUSED = (
    r".*\.DISS_(?:contact|citizenship|ethnicity|permanent_email|inst_code|processing_code|file_category|accept_date)"
    r"|DISS_repository\.|DISS_restriction\.|DISS_creative_commons_license\.|DISS_sales"
)
_MONTHS_OF_CODE = {"1": 6, "2": 12, "3": 24}
_PLAIN = {
    "DISS_title": "DISS_description/DISS_title",
    "DISS_comp_date": "DISS_description/DISS_dates/DISS_comp_date",
    "DISS_degree": "DISS_description/DISS_degree",
    "DISS_inst_name": "DISS_description/DISS_institution/DISS_inst_name",
    "DISS_inst_contact": "DISS_description/DISS_institution/DISS_inst_contact",
    "DISS_keyword": "DISS_description/DISS_categorization/DISS_keyword",
    "DISS_language": "DISS_description/DISS_categorization/DISS_language",
    "DISS_ISBN": "DISS_description/DISS_ISBN",
    "DISS_binary": "DISS_content/DISS_binary",
    "external_id": "DISS_description/external_id",
    "page_count": "DISS_description/page_count",
    "level": "DISS_description/type",
}


def _person(name: str, node: Node) -> Field:
    return Field(
        name,
        kind="person",
        parts=parts(
            family=node.get("DISS_name/DISS_surname"),
            given=node.get("DISS_name/DISS_fname"),
            middle=node.get("DISS_name/DISS_middle"),
            suffix=node.get("DISS_name/DISS_suffix"),
            affiliation=node.get("DISS_name/DISS_affiliation"),
            orcid=node.get("DISS_orcid"),
        ),
    )


def _months_after(start: str, months: int) -> str:
    year, month = divmod(int(start[:4]) * 12 + int(start[5:7]) - 1 + months, 12)
    return f"{year:04}-{month + 1:02}-{min(int(start[8:10]), calendar.monthrange(year, month + 1)[1]):02}"


def _access(submission: Node, accepted: str) -> Iterator[Field]:
    """The stricter of the student's choices for ProQuest and for the university's own repository."""
    start = parse_date(submission.get("DISS_repository/DISS_agreement_decision_date"), "mdy")
    if len(start) < 10:
        # 1 January stands for a year, so an embargo is counted from that year's end.
        start = accepted if len(accepted) == 10 and not accepted.endswith("-01-01") else ""
        year = accepted[:4] or parse_date(submission.get(_PLAIN["DISS_comp_date"]))[:4]
        start = start or (year and year + "-12-31")
    code = submission.get("embargo_code")
    ends: list[str] = []  # "" for an embargo with no known end
    by_code = _months_after(start, _MONTHS_OF_CODE[code]) if start and code in _MONTHS_OF_CODE else ""
    for restriction in submission.all("DISS_restriction/DISS_sales_restriction"):
        if restriction.get("remove") or restriction.get("code") not in ("", "0"):
            ends.append(parse_date(restriction.get("remove"), "mdy") or by_code)
    if code not in ("", "0") and not ends:
        ends.append(by_code)
    if (delay := submission.get("DISS_repository/DISS_delayed_release")) not in ("", "0"):
        span = re.match(r"([0-9]{1,2}) ?(month|year)", delay.lower())
        months = int(span[1]) * (12 if span[2] == "year" else 1) if span else 0
        ends.append(_months_after(start, months) if start and months else parse_date(delay, "mdy"))
    option = submission.get("DISS_repository/DISS_access_option").lower()
    is_open = re.search("open|unrestricted|worldwide", option) and not re.search("campus|only", option)
    if (option and not is_open) or submission.get("DISS_repository/DISS_acceptance") == "0":
        yield Field("access", "restricted")
    elif ends:
        yield Field("access", "embargoed")
    elif is_open or submission.get("publishing_option") == "1":
        yield Field("access", "open")
    if ends and all(ends):
        yield Field("embargo_end", max(ends))


def _fields(root: Element) -> list[Field]:
    submission = Node(root)
    fields = [field for name, path in _PLAIN.items() for field in submission.fields(name, path)]
    fields += [_person("DISS_author", node) for node in submission.all("DISS_authorship/DISS_author")]
    for role in ("DISS_advisor", "DISS_cmte_member"):
        fields += [_person(role, node) for node in submission.all("DISS_description/" + role)]
    for category in submission.all("DISS_description/DISS_categorization/DISS_category"):
        code = category.get("DISS_cat_code")
        fields.append(Field("DISS_category", category.get("DISS_cat_desc") + f" [{code}]" * bool(code)))
    for abstract in submission.all("DISS_content/DISS_abstract"):
        fields.append(Field("DISS_abstract", " ".join(abstract.texts("DISS_para")) or abstract.text))
    for file in submission.all("DISS_content/DISS_attachment"):
        details = parts(filename=file.get("DISS_file_name"), description=file.get("DISS_file_descr"))
        fields.append(Field("DISS_attachment", parts=details + parts(use="supplement")))
    accepted = parse_date(submission.get("DISS_description/DISS_dates/DISS_accept_date"), "mdy")
    fields.append(Field("DISS_accept_date", "" if accepted.endswith("-01-01") else accepted))
    if not submission.get(_PLAIN["DISS_comp_date"]):
        fields.append(Field("DISS_comp_date", accepted[:4]))
    licence = submission.get("DISS_creative_commons_license/DISS_abbreviation")
    fields.append(Field("DISS_creative_commons_license", licence_iri(licence)))
    return [*fields, Field("type", "thesis"), *_access(submission, accepted)]


FORMATS = (XmlFormat(("DISS_submission",), "proquest", _fields, unused=_UNUSED),)
