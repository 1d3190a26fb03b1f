"""The one table of settings. Each comes from $TESSERA_<NAME>, else `settings.toml` in the catalogue, else here."""

import json
import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, TypeVar

from ontology.errors import InputError

T = TypeVar("T", bool, int, float, str)


def _setting(default: T, help: str) -> T:
    return field(default=default, metadata={"help": help})


@dataclass(frozen=True)
class Settings:
    max_record_mb: int = _setting(16, "Largest single record that is read")
    max_nesting: int = _setting(100, "Deepest nesting of XML or JSON that is read")
    max_unpacked_mb: int = _setting(20_000, "Most that one archive may unpack to")
    build_workers: int = _setting(0, "Processes that a large write uses; 0 is one per core, up to 8")
    lock_timeout: float = _setting(10.0, "Seconds that a write waits for another write to end")

    meaning: bool = _setting(False, "Whether a language model helps to find themes, fields, translations and works")
    meaning_model: str = _setting(
        "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2",
        "That model's name on Hugging Face, or its folder",
    )

    view_timeout: float = _setting(120.0, "Seconds that one of your own views may run")
    subject_min_works: int = _setting(2, "Works that must share a subject for it to be a collection")
    theme_min_works: int = _setting(3, "Works that make a theme")
    topic_min_works: int = _setting(2, "Works that make a topic a collection")
    topic_similarity: float = _setting(0.6, "How alike two titles must be to share a topic, from 0 to 1")
    place_subject_min_works: int = _setting(3, "Works that must share both a place and a theme")
    interdisciplinary_min_departments: int = _setting(2, "Fields, or unrelated departments, that a theme must span")
    trend_years: int = _setting(3, "How many of the latest years count as recent")
    trend_min_works: int = _setting(3, "Recent works that a rising theme needs")
    trend_min_growth: float = _setting(1.5, "A rising theme's recent share of works, over its earlier share")
    trend_min_score: float = _setting(1.6, "Standard deviations by which a theme's rise must exceed chance")

    site_logo: str = _setting("", "The library's logo: an SVG, PNG, WebP or JPEG file in the catalogue's folder")
    site_colour: str = _setting("", "The library's colour, such as `#7a1f2b`")
    site_home_url: str = _setting("", "The library's home page, to which every page links")
    site_home_name: str = _setting("", "The text of that link; its host name if empty")
    site_privacy_url: str = _setting("", "The library's page on privacy, to which every page links")
    site_accessibility_url: str = _setting("", "The same for its statement on accessibility")
    site_takedown_url: str = _setting("", "The same for its page on having a record taken down")
    site_introduction: str = _setting("", "Plain text for the top of the home page")
    site_introduction_el: str = _setting("", "The same for readers of Greek")
    site_introduction_es: str = _setting("", "The same for readers of Spanish")
    site_introduction_pt: str = _setting("", "The same for readers of Portuguese")

    page_size: int = _setting(20, "Entries in a list that names no size")
    max_page_size: int = _setting(100, "Most entries in one list")
    web_export_max_works: int = _setting(20_000, "Most works in one export from the web site")
    dspace_collection: str = _setting(
        "", "The handle of the DSpace collection that `dspace-csv` is to be imported into"
    )
    graphql_max_depth: int = _setting(15, "Deepest GraphQL selection")
    graphql_max_aliases: int = _setting(30, "Most aliases in one GraphQL document")
    graphql_max_nodes: int = _setting(20_000, "Most objects in one GraphQL answer")
    graphql_max_result_mb: int = _setting(32, "Most text in one GraphQL answer")
    graphql_timeout: float = _setting(10.0, "Seconds that a GraphQL query may run")
    max_request_kb: int = _setting(256, "Largest request body or query")
    desk_upload_mb: int = _setting(1024, "Largest file that the desk takes")
    desk_url: str = _setting("", "The address at which the library's proxy serves the desk")
    desk_proxy_secret: str = _setting("", "What that proxy sends as `X-Tessera-Secret`")
    desk_curators: str = _setting("", "The names that it may send as `X-Tessera-Curator`, parted by commas")
    description_page_size: int = _setting(500, "Most members or incoming links on one page of an RDF description")
    entity_cache_size: int = _setting(50_000, "Entities that a server keeps in memory per snapshot")
    response_cache_mb: int = _setting(64, "Rendered RDF descriptions that a server keeps; 0 turns the cache off")

    sparql_workers: int = _setting(2, "Processes that answer SPARQL queries")
    sparql_queue: int = _setting(64, "Queries that may wait for a SPARQL worker")
    sparql_timeout: float = _setting(30.0, "Seconds that a SPARQL query over HTTP may run")
    sparql_memory_mb: int = _setting(2048, "Memory that one SPARQL worker may use")
    sparql_max_result_mb: int = _setting(64, "Largest SPARQL result over HTTP")
    sparql_columns: bool = _setting(True, "Whether a columnar copy of the graph is kept, and answers what it can")
    sparql_columns_from: int = _setting(1000, "Records from which a catalogue keeps that copy")
    sparql_columns_up_to: int = _setting(1_000_000, "Records up to which it does, as a query on it takes memory")
    sparql_endpoint: str = _setting("", "An outside SPARQL endpoint that answers /sparql in place of the snapshot")
    sparql_endpoint_graph: str = _setting("", "The graph that `tessera publish` fills there; the base IRI if empty")
    publish_batch_size: int = _setting(500, "Most triples in one update that `tessera publish` sends")
    publish_batch_kb: int = _setting(190, "Largest such update as it is sent, in thousands of bytes")
    publish_timeout: float = _setting(600.0, "Seconds that `tessera publish` waits for the store to answer")
    publish_query_endpoint: str = _setting("", "Where that store takes queries, if not at or beside its update URL")

    harvest_timeout: float = _setting(60.0, "Seconds to wait for an OAI-PMH provider")
    harvest_retries: int = _setting(5, "Times that a failed OAI-PMH request is tried again")
    harvest_max_wait: float = _setting(300.0, "Longest pause, in seconds, that a provider's Retry-After may ask for")
    harvest_max_response_mb: int = _setting(200, "Largest OAI-PMH response, unpacked")
    harvest_max_pages: int = _setting(100_000, "Most pages in one OAI-PMH list")
    harvest_overlap_days: float = _setting(7.0, "Days by which each harvest overlaps the one before")
    harvest_sweep_days: float = _setting(6.0, "Days after which a harvest goes through the whole list for removals")
    harvest_max_shortfall: float = _setting(0.0, "Per cent by which a list may fall short of its announced size")
    oai_page_size: int = _setting(100, "Records, headers or sets in one /oai response")
    oai_admin_email: str = _setting("admin@example.org", "The contact address that /oai gives in Identify")


#: The settings that shape the graph. Views read them from the catalogue's own node.
GRAPH_SETTINGS = tuple(
    setting.name
    for setting in fields(Settings)
    if setting.name.startswith(("subject_", "theme_", "topic_", "place_", "interdisciplinary_", "trend_"))
)
#: Those of them with which themes are learnt.
THEME_SETTINGS = tuple(name for name in GRAPH_SETTINGS if name.startswith(("theme_", "interdisciplinary_", "trend_")))


def load_settings(directory: Path, overrides: Mapping[str, object] | None = None) -> Settings:
    """The settings of the catalogue in `directory`. `overrides` outrank the environment."""
    path = directory / "settings.toml"
    given: dict[str, tuple[str, object]] = {}
    if path.is_file():
        try:
            stored = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
            raise InputError(f"{path}: {error}") from None
        given = {name: (str(path), value) for name, value in stored.items()}
    defaults = {setting.name: setting.default for setting in fields(Settings)}
    for name in defaults:
        if (variable := f"TESSERA_{name.upper()}") in os.environ:
            given[name] = (f"${variable}", os.environ[variable])
    given |= {name: ("settings", value) for name, value in (overrides or {}).items()}
    values: dict[str, Any] = {}
    for name, (origin, value) in given.items():
        if name not in defaults:
            raise InputError(f"{origin}: there is no setting named {name}; docs/settings.md lists them")
        values[name] = _convert(origin, name, value, type(defaults[name]))
    return Settings(**values)


def store_settings(directory: Path, chosen: Mapping[str, object]) -> None:
    """Write some settings to `settings.toml`, whose other lines stay as they are."""
    path = directory / "settings.toml"
    text = path.read_text(encoding="utf-8-sig") if path.is_file() else ""
    for name, value in chosen.items():
        text = re.sub(rf"""(?m)^\s*["']?{name}["']?\s*=.*\n?""", "", text)
        text = f"{name} = {json.dumps(value, ensure_ascii=False)}\n{text}"
    directory.mkdir(parents=True, exist_ok=True)
    path.with_suffix(".new").write_text(text, encoding="utf-8")
    path.with_suffix(".new").replace(path)


_TRUTH = dict.fromkeys(("true", "on", "yes", "1"), True) | dict.fromkeys(("false", "off", "no", "0"), False)
_FORMS = {
    "site_colour": (re.compile("#[0-9A-Fa-f]{6}"), "a colour such as #7a1f2b"),
    "desk_url": (
        re.compile(r"https?://[\w.:-]+(/[\w.~/-]*)?", re.ASCII),
        "an address such as https://example.org/desk/",
    ),
} | dict.fromkeys(
    (f"site_{page}_url" for page in ("home", "privacy", "accessibility", "takedown")),
    (re.compile(r"https?://[^\s/\[\]]+(/\S*)?"), "an address that begins with https:// or http://"),
)
_MAY_BE_ZERO = {
    "build_workers",
    "lock_timeout",
    "response_cache_mb",
    "entity_cache_size",
    "sparql_queue",
    "harvest_retries",
    "harvest_max_wait",
    "harvest_overlap_days",
    "harvest_max_shortfall",
    "graphql_max_aliases",
}


def _convert(origin: str, name: str, value: object, kind: type) -> object:
    if kind is str:
        if name == "desk_curators" and isinstance(value, list):
            value = ",".join(map(str, value))
        if isinstance(value, dict | list):
            raise InputError(f"{origin}: {name} must be one text, not {value!r}")
        if value and name in _FORMS and not _FORMS[name][0].fullmatch(str(value)):
            raise InputError(f"{origin}: {name} must be {_FORMS[name][1]}, not {value!r}")
        return str(value)
    if kind is bool:
        if str(value).lower() not in _TRUTH:
            raise InputError(f"{origin}: {name} must be true or false, not {value!r}")
        return _TRUTH[str(value).lower()]
    try:
        number = kind(str(value))
    except ValueError:
        number = -1
    if not (0 < number < float("inf") or (number == 0 and name in _MAY_BE_ZERO)):
        wanted = "a whole number" if kind is int else "a number"
        raise InputError(f"{origin}: {name} must be {wanted} above zero, not {value!r}")
    return number
