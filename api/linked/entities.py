"""The IRI of each entity and collection: a page for people, or a description in RDF."""

from collections.abc import Iterator
from urllib.parse import quote

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from api.context import edition_of, link, spellings
from api.edition import Edition, as_uri
from api.linked import signposting
from api.linked.profiles import OWN, OWN_LINK, chosen_profile, profile_response
from api.linked.representations import format_for, page_response, rdf_response, split_suffix
from api.web.atom import collection_feed
from api.web.pages import entity_page
from graphstore.snapshot.descriptions import SYNTAXES
from graphstore.snapshot.locating import Location
from graphstore.snapshot.snapshot import Snapshot
from mappings.model.nodes import TYPE, Node

_HYDRA = "http://www.w3.org/ns/hydra/core#"
# Few links lead to these, and describing one takes less time than handing it to a thread.
_SMALL = ("works/", "expressions/", "manifestations/", "items/", "records/", "contributions/", "details/")


async def entity(request: Request) -> Response:
    edition = edition_of(request)
    raw = request.scope.get("raw_path") or quote(request.scope["path"]).encode()
    (status, path), suffix = _locate(edition.snapshot, raw[1:].decode(errors="replace"))
    if status == "missing" and raw.startswith(b"/collections/") and raw.endswith(b".atom"):
        (status, path), _ = _locate(edition.snapshot, raw[1:-5].decode(errors="replace"))
        if path:
            return await run_in_threadpool(collection_feed, request, path.removeprefix("collections/"))
    if status == "missing":
        raise HTTPException(404, "the catalogue has nothing with this IRI")
    if status == "gone":
        raise HTTPException(410, "what this IRI named has been removed from the catalogue")
    if status == "moved":
        query = request.scope["query_string"].decode("latin-1")
        return RedirectResponse(link(edition.snapshot, path + suffix) + (query and f"?{query}"), 301)
    if (profile := chosen_profile(request, path, suffix)) != OWN:
        return await profile_response(request, path, suffix, profile)
    format = format_for(request, suffix)
    if format == "html":
        response = await page_response(request, entity_page, path, links=signposting.page_links(edition, path))
        response.headers.add_vary_header("Accept-Profile")
        return response
    page = page_number(request)
    if path.startswith(_SMALL):
        body, links = _render(edition, path, suffix, format, page)
    else:
        body, links = await run_in_threadpool(_render, edition, path, suffix, format, page)
    location = link(edition.snapshot, path + SYNTAXES[format].suffix) + (f"?page={page}" if page > 1 else "")
    headers = {"Link": f"{links}, {OWN_LINK}", "Content-Location": location, "Vary": "Accept, Accept-Profile"}
    return rdf_response(request, body, format, headers)


def page_number(request: Request) -> int:
    text = request.query_params.get("page", "1") if request.scope["query_string"] else "1"
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text)):
        raise HTTPException(400, "page must be a whole number from 1")
    return int(text)


def _locate(snapshot: Snapshot, raw: str) -> tuple[Location, str]:
    """A collection's own path may hold dots and escapes, so the path as sent is tried before any reading of it."""
    best = Location("missing"), ""
    for path, suffix in _readings(raw):
        found = snapshot.locate(path)
        if found.status == "found":
            return found, suffix
        if best[0].status == "missing":
            best = found, suffix
    return best


def _readings(raw: str) -> Iterator[tuple[str, str]]:
    stem, suffix = split_suffix(raw)
    # Only a collection's id can end like a suffix.
    if not suffix or raw.startswith("collections/"):
        yield from ((path, "") for path in spellings(raw))
    if suffix:
        yield from ((path, suffix) for path in spellings(stem))


def _render(edition: Edition, path: str, suffix: str, format: str, page: int) -> tuple[bytes, str]:
    links = signposting.description_links(edition.base_uri + as_uri(path))
    found = edition.describer.describe(path, page)
    if not found:
        raise HTTPException(404, f"this description has no page {page}")
    if found.more or page > 1:
        # Most RDF clients never see headers, so the body also says that it is one page of several.
        iri = edition.snapshot.base + path + suffix
        this = f"{iri}?page={page}"
        found.nodes.append(Node.of(this, TYPE, f"{_HYDRA}PartialCollectionView"))
        for name, number in (("first", 1), ("previous", page - 1), ("next", page + 1 if found.more else 0)):
            if number:
                found.nodes.append(Node.of(this, f"<{_HYDRA}{name}>", f"{iri}?page={number}"))
                links.append(f'<{as_uri(iri)}?page={number}>; rel="{"prev" if name == "previous" else name}"')
    return found.written(format), ", ".join(links)
