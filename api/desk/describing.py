"""Describing a thesis in a form that is made from a profile."""

import uuid
from collections.abc import Iterator
from itertools import zip_longest

from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from api.desk.visit import Visit, page
from api.desk.wording import tr, trn
from api.desk.writer import Job, Result
from graphstore.operations.desk.deposit import Question
from mappings.model.fields import Field
from mappings.validation import Finding
from ontology.errors import InputError
from ontology.text import digest, key, words

_LISTED = 30


def _typed(visit: Visit, question: Question) -> Iterator[Field]:
    """The inputs of one value share their place in lists of one name, such as `value:dc.title` and `lang:dc.title`."""
    name = question.rule.name
    inputs = [f"{kind}:{name}" for kind in ("value", "lang", "scheme", "role")]
    inputs += [f"value:{part.name}" for part in question.parts]
    for row in zip_longest(*map(visit.values.getlist, inputs), fillvalue=""):
        value, lang, scheme, role, *rest = (text.replace("\r\n", "\n").strip() for text in row)
        named = zip(question.parts, rest, strict=True)
        parts = tuple(Field(part.name.rpartition("/")[2], text) for part, text in named if text)
        if value or parts:
            yield Field(name, value, lang, scheme, role, parts=parts)


@page
def _choose(visit: Visit) -> Response:
    deposit, start, wanted = visit.tasks.deposit, visit.number("from"), words(visit.get("q"))
    found = [(id, title) for id, title in deposit.described() if all(word in key(title) for word in wanted)]
    further = start + _LISTED if start + _LISTED < len(found) else 0
    return visit.render(
        "describe", profiles=deposit.profiles(), described=found[start : start + _LISTED], further=further
    )


@page
def _form(visit: Visit) -> Response:
    deposit, id = visit.tasks.deposit, visit.get("id")
    profile, fields = deposit.stored(id) if id and not visit.is_post else (deposit.profile(visit.get("profile")), [])
    questions, findings = deposit.questions(profile), list[Finding]()
    if visit.is_post:
        fields = [field for question in questions for field in _typed(visit, question)]
        try:
            findings = deposit.check(profile, id, fields)
        except InputError as error:
            findings = [Finding("error", str(error) if fields else tr("The form is empty."), "")]
    # Warnings stop the first attempt only: the form that showed them says so when it is sent again.
    seen, has_errors = digest(*map(repr, findings)), any(finding.severity == "error" for finding in findings)
    if visit.is_post and not has_errors and (not findings or visit.get("seen") == seen):
        titled = {question.rule.name for question in questions if question.rule.target == "title"}
        title = next((field.value for field in fields if field.name in titled), "")
        return visit.start(Job("describe", title, lambda: Result(path=deposit.save(profile, id, fields))))
    owners = {rule.name: question.rule.name for question in questions for rule in (question.rule, *question.parts)}
    return visit.render(
        "form",
        422 if findings else 200,
        profile=profile,
        id=id or uuid.uuid4().hex,
        questions=questions,
        fields=fields,
        findings=[(owners.get(finding.field.partition(" or ")[0], ""), finding) for finding in findings],
        has_errors=has_errors,
        seen=seen,
        for_headings=next(
            (one for one in questions if one.suggests == "subjects" and one.usual and deposit.has_headings), None
        ),
    )


@page
def _suggest(visit: Visit) -> Response:
    found = visit.tasks.deposit.suggest(visit.get("kind"), visit.get("q"))
    notes = [trn("{count} work", "{count} works", one.works) if one.works else tr("keyword catalogue") for one in found]
    return JSONResponse([{"text": s.text, "lang": s.lang, "note": note} for s, note in zip(found, notes, strict=True)])


@page
def _headings(visit: Visit) -> Response:
    found = visit.tasks.deposit.headings(visit.get("title"), visit.get("abstract"))
    return JSONResponse([{"text": one.text, "lang": one.lang} for one in found])


ROUTES = [
    Route("/describe", _choose),
    Route("/describe/form", _form, methods=["GET", "POST"]),
    Route("/describe/suggest", _suggest),
    Route("/describe/headings", _headings, methods=["POST"]),
]
