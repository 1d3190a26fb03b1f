"""A selection of works as a file for a reference manager, a spreadsheet or a triple store."""

from datetime import UTC, datetime

from starlette.responses import Response, StreamingResponse

from api.translation import reader
from api.web import filters, parameters
from api.web.visit import Query, Ref, Visit
from api.web.wording import tr, trn, word
from graphstore.operations.export import FORMATS, export_works
from graphstore.search.syntax import written
from graphstore.search.works import Sort
from ontology.errors import InputError, QueryError

EXPORTS = [name for name, format in FORMATS.items() if format.for_works]
OFFERED = {name: FORMATS[name].label for name in ("bibtex", "ris", "csl-json", "apa", "csv", "dspace-csv", "ttl")}


def export_links(visit: Visit, query: Query, total: int) -> list[Ref]:
    """None for more works than may be exported."""
    if total > visit.snapshot.settings.web_export_max_works:
        return []
    return [Ref(tr(label), visit.url("search", {**query, "export": name})) for name, label in OFFERED.items()]


def statement(visit: Visit, search: filters.Search, total: int) -> str:
    """What a review must report of a search, so that others can run it again."""
    snapshot = visit.snapshot
    asked = written(snapshot.works.tree(search.selection()))
    narrowed = [f"{ref.note} {ref.text}".strip() for ref in filters.active(visit, search)[len(search.fields) :]]
    parts = [f"{asked} [{word('by', search.by or 'meaning')}]"] * bool(asked) + narrowed
    return tr(
        "Search of {catalogue} on {date}, at revision {revision}: {search}. {works}. {address}",
        catalogue=snapshot.manifest.name,
        date=datetime.now(UTC).date().isoformat(),
        revision=str(snapshot.manifest.revision),
        search="; ".join(parts) or tr("all works"),
        works=trn("{count} work", "{count} works", total),
        address=f"{snapshot.base}search?{visit.url('search', search.query()).partition('?')[2]}".removesuffix("?"),
    )


def download(visit: Visit, search: filters.Search, sort: Sort, name: str) -> Response:
    """The works that the reader ticked, or all if none."""
    snapshot, format, selection = visit.snapshot, FORMATS[name], search.selection()
    is_stated = parameters.choice(visit.request, "statement", ["yes"])
    stated = statement(visit, search, visit.count(selection)) if is_stated else ""
    if ticked := visit.request.query_params.getlist("tick"):
        selection = selection.having("id", ticked)
        stated += f" ({trn('{count} work ticked', '{count} works ticked', visit.count(selection))})" * bool(stated)
    total, most = snapshot.works.count(selection), snapshot.settings.web_export_max_works
    if total > most:
        fault = tr(
            "This search finds {total} works, and an export may hold {most} (the setting web_export_max_works). "
            "Narrow the search, or use the dump of the whole catalogue."
        )
        raise QueryError(fault.format(total=reader.number(total), most=reader.number(most)))
    headers = {
        "Content-Disposition": f'attachment; filename="works.{format.extension}"',
        "X-Content-Type-Options": "nosniff",
    }
    try:
        chunks = export_works(
            snapshot, name, snapshot.works.every(selection, sort, "".join(visit.languages[:1])), stated
        )
    except InputError as error:
        raise QueryError(str(error)) from None
    return StreamingResponse(chunks, headers=headers, media_type=f"{format.media_type}; charset=utf-8")
