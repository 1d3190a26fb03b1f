"""How well each source's records are filled in, what was wrong with them, and what a curator should look at."""

from urllib.parse import quote

from starlette.responses import Response

from api.web import parameters
from api.web.paging import pager
from api.web.rendering import error_page, page, render
from api.web.visit import Ref, Visit, having
from api.web.wording import tr, word, words
from graphstore.decompose.model import Audit
from graphstore.snapshot.identities import CURATED
from graphstore.snapshot.quality import Quality

_SOURCES = 50
_DOUBTS = 20
_RECORDS = 50
_MOST_DOUBTS = 500
_MOST_FIELDS = 50


def source_ref(visit: Visit, source: str) -> Ref:
    return Ref(source, visit.url(_path(source)))


def _path(source: str) -> str:
    return f"quality/{quote(source, safe='')}"


def _shares(quality: Quality, table: str) -> list[tuple[str, str, int, float]]:
    return [(f, name, quality.filled[f], quality.filled[f] / quality.records) for f, name in words(table).items()]


def _completeness(quality: Quality) -> float:
    shares = [share for *_, share in _shares(quality, "field")]
    return sum(shares) / len(shares)


@page
def sources_page(visit: Visit) -> Response:
    sources = list(visit.snapshot.quality.values())
    pages = pager(visit, "quality", len(sources), _SOURCES)
    shown = sources[pages.offset : pages.offset + pages.size]
    rows = [(source_ref(visit, one.source), _path(one.source), one, _completeness(one)) for one in shown]
    return render(visit, "sources", rows=rows, pages=pages, fields=list(words("field").values()))


@page
def source_page(visit: Visit) -> Response:
    source = visit.request.path_params["source"]
    quality = visit.snapshot.quality.get(source)
    if not quality:
        return error_page(visit.request, 404, tr("There is no source named “{name}”.", name=source))
    if not {"without", "records"}.isdisjoint(visit.request.query_params):
        return _records_page(visit, source)
    kind, path = parameters.choice(visit.request, "kind", CURATED), _path(source)
    identities = visit.snapshot.identities
    doubts = visit.remember(
        ("doubts", source, kind), lambda: identities.doubts(kind=kind, source=source, limit=_MOST_DOUBTS)
    )
    pages = pager(visit, path, len(doubts), _DOUBTS, anchor="doubts")
    kinds = {"": tr("All")} | {name: words("list").get(name, tr("Works")) for name in CURATED}
    return render(
        visit,
        "source",
        quality=quality,
        path_of_source=path,
        works=Ref(tr("Works"), visit.url("search", {"source": source}), size=visit.count(having("source", source))),
        completeness=_completeness(quality),
        core=_shares(quality, "field"),
        further=_shares(quality, "further_field"),
        warnings=sorted(quality.warnings.items(), key=lambda pair: (-pair[1], pair[0]))[:_MOST_FIELDS],
        doubts=[(word("kind", doubt.kind), doubt) for doubt in doubts[pages.offset : pages.offset + pages.size]],
        more_doubts=len(doubts) == _MOST_DOUBTS,
        pages=pages,
        tabs=[(Ref(text, visit.url(path, {"kind": name}) + "#doubts"), name == kind) for name, text in kinds.items()],
        filtered=bool(kind),
    )


def _records_page(visit: Visit, source: str) -> Response:
    """The records that a figure counts: all, those without a field, or those with warnings, which it then lists."""
    request, fields = visit.request, {**words("field"), **words("further_field")}
    without = parameters.choice(request, "without", fields)
    warned = parameters.choice(request, "records", ("all", "warned")) == "warned"
    field = parameters.text(request, "field")  # a dash stands for the whole record

    def entries(key: str, audit: Audit) -> list[tuple[str, str, str]]:
        if audit.source != source or without in audit.filled:
            return []
        messages = (
            [remark.message for remark in audit.remarks if field in ("", remark.field or "-")] if warned else [""]
        )
        return [(audit.id, key, message) for message in messages]

    found = visit.remember(
        ("records", source, without, warned, field),
        lambda: sorted(entry for pair in visit.snapshot.audits.items() for entry in entries(*pair)),
    )
    pages = pager(visit, _path(source), len(found), _RECORDS)
    rows = [
        (Ref(id, visit.url(f"records/{key}")), visit.snapshot.records[key].record.titles[:1], message)
        for id, key, message in found[pages.offset : pages.offset + pages.size]
    ]
    title = (
        tr("Records without: {field}", field=fields[without])
        if without
        else tr("Warnings")
        if warned
        else tr("Records")
    )
    return render(
        visit, "records", source=source_ref(visit, source), title=title, rows=rows, pages=pages, warned=warned
    )
