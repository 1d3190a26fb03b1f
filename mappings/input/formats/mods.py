"""A MODS record as fields named `mods.ELEMENT`, with a type or label as the last step."""

import re
from collections.abc import Callable, Iterator

from msgspec.structs import replace

from mappings.input.elements import XML_LANG, Element, children, local, split_name, text_of, to_field
from mappings.input.format import XmlFormat
from mappings.model.fields import Field

_HREF = "{http://www.w3.org/1999/xlink}href"
_AUTHOR = re.compile(r"(?i)aut|cre|\bdis\b|dissertant")
_PROSE = ("abstract", "tableOfContents")  # what they hold is markup
_EVENTS = {"defence": "defence", "defense": "defence", "presentation": "defence", "availableFrom": "deposit"}
_KINDS = {"personal": "person", "family": "person", "corporate": "body", "conference": "body"}


def _lang(element: Element) -> str:
    return element.get(XML_LANG) or element.get("lang") or ""


def _plain(element: Element, path: str = "mods") -> Iterator[Field]:
    """An element by its path; one that only holds others gives those."""
    name = f"{path}.{local(element)}"
    if len(element) and not (element.text or "").strip() and local(element) not in _PROSE:
        for child in children(element):
            yield from _plain(child, name)
    elif element.get("point") != "end":
        uri = element.get("valueURI") or element.get(_HREF) or ""
        yield Field(name, text_of(element), _lang(element), element.get("authority") or "", uri=uri)


def _whole_title(element: Element) -> str:
    parts = {local(child): text_of(child) for child in reversed(list(children(element)))}
    article = parts.get("nonSort", "").strip()
    title = article + " " * (article[-1:].isalpha()) + parts.get("title", "").strip()
    for name, mark in (("subTitle", ": "), ("partNumber", ". "), ("partName", ". ")):
        if part := parts.get(name, "").strip(" :\n"):
            title = title.rstrip(" :.\n") + mark + part
    return title


def _title(element: Element) -> Iterator[Field]:
    kind = element.get("type") or element.get("otherType")
    is_primary = element.get("usage") == "primary" and kind != "uniform"
    name = ".".join(filter(None, ("mods.titleInfo", "" if is_primary else kind)))
    inner = element.find("{*}title")
    lang = _lang(element) or ("" if inner is None else _lang(inner))
    yield Field(name, _whole_title(element) or element.text or "", lang)


def _name(element: Element) -> Iterator[Field]:
    names: dict[str, list[str]] = {}
    roles: list[str] = []
    parts: list[Field] = []
    for child in children(element):
        tag = local(child)
        if tag == "namePart" or tag == "displayForm":
            if text := text_of(child).strip():
                names.setdefault(child.get("type") or tag, []).append(text)
        elif tag == "role":
            roles += [text_of(term).strip() or term.get("valueURI") or "" for term in children(child)]
        elif tag in ("nameIdentifier", "affiliation"):
            parts.append(Field(tag, text_of(child)))
        elif tag == "description" and text_of(child).startswith("orcid.org="):  # as DiVA writes it
            parts.append(Field("nameIdentifier", text_of(child).replace("=", "/")))
    kind = _KINDS.get(element.get("type") or "", "")
    whole = ("::" if kind == "body" else ", ").join(names.get("namePart", []))
    inverted = [" ".join(names.get(part, [])) for part in ("family", "given")]
    name = ", ".join(filter(None, [whole, *inverted])) or "".join(names.get("displayForm", [])[:1])
    for addition in names.get("termsOfAddress", []) + names.get("date", []) if name else []:
        name += (" " if addition.startswith("(") else ", ") + addition
    role, uri = "|".join(filter(None, roles)), element.get("valueURI") or ""
    yield Field("mods.name", name, _lang(element), "", role, uri, tuple(parts), kind)


def _subject(element: Element) -> Iterator[Field]:
    steps: list[str] = []
    lang, scheme, uri = _lang(element), element.get("authority") or "", element.get("valueURI") or ""
    for child in children(element):
        tag = local(child)
        texts = [text for piece in child.itertext() if (text := " ".join(str(piece).split()))]
        if tag in ("geographic", "temporal", "hierarchicalGeographic", "geographicCode"):
            yield Field("mods.subject." + tag, ", ".join(reversed(texts)), _lang(child) or lang)
        if texts == ["Research subject"]:  # DiVA's name for a university's own scheme
            yield Field("mods.subject.genre", texts[0], passed_over="unused")
        elif tag in ("topic", "geographic", "temporal", "genre", "occupation", "name", "titleInfo") and texts:
            steps.append(", ".join(texts))
            lang, scheme = lang or _lang(child), scheme or child.get("authority") or ""
            uri = uri or (child.get("valueURI") or "" if len(element) == 1 else "")
    if not scheme and "id.loc.gov/authorities/subjects" in f"{element.get('authorityURI')} {uri}":
        scheme = "lcsh"
    # Without an authority, topics side by side are separate keywords and not one subdivided heading.
    for heading in ["--".join(steps)] if scheme and scheme != "local" else steps:
        yield Field("mods.subject", heading, lang, scheme, uri=uri if len(steps) == 1 or scheme else "")


def _typed(element: Element) -> Iterator[Field]:
    kind = (element.get("type") or "").replace(".", " ")
    if element.get("invalid") != "yes":
        yield Field(
            f"mods.{local(element)}" + "." * bool(kind) + kind,
            text_of(element),
            _lang(element),
            uri=element.get(_HREF) or "",
        )


def _note(element: Element) -> Iterator[Field]:
    label = (element.get("displayLabel") or element.get("type") or "").replace(".", " ")
    yield Field("mods.note" + "." * bool(label) + label, text_of(element), _lang(element))


def _language(element: Element) -> Iterator[Field]:
    """MARC's 041 $h becomes a language of the part `translation`, which is the language translated from."""
    original = element.get("objectPart") in ("translation", "original")
    for field in _plain(element):
        if original or element.get("objectPart"):  # the language of a summary is not the work's
            field = replace(field, name="mods.language." + ("original" if original else "of a part"))
        yield field


def _origin(element: Element) -> Iterator[Field]:
    """A printer is no publisher, and the code of a country no place of publication."""
    if element.get("eventType") in ("manufacture", "distribution"):
        return
    for child in children(element):
        if local(child) == "place":
            for term in children(child):
                is_code = term.get("type") == "code"
                yield Field("mods.originInfo.place.placeTerm", text_of(term), passed_over="unused" if is_code else "")
        elif local(child) == "agent":
            yield from (replace(field, name="mods.originInfo.publisher") for field in _name(child))
        elif local(child) == "dateOther" and (event := _EVENTS.get(child.get("type") or "")):
            yield Field("mods.originInfo.dateOther." + event, text_of(child).partition("T")[0])
        elif local(child) == "displayDate":
            yield Field("mods.originInfo.dateOther", text_of(child))
        else:
            yield from _plain(child, "mods.originInfo")


def _genre(element: Element) -> Iterator[Field]:
    yield Field("mods.genre", text_of(element).strip() or element.get("valueURI") or "", _lang(element))


def _location(element: Element) -> Iterator[Field]:
    for url in element.iterchildren("{*}url"):
        if url.get("access") != "preview":
            name = "mods.location.url" + ".raw" * (url.get("access") == "raw object")
            labels = (url.get(attribute) for attribute in ("displayLabel", "note"))
            yield Field(name, text_of(url), parts=tuple(Field("legend", label) for label in labels if label))
    for shelf in element.iter("{*}physicalLocation", "{*}shelfLocator"):
        yield Field("mods.location." + local(shelf), text_of(shelf))


def _related(element: Element) -> Iterator[Field]:
    title = element.find("{*}titleInfo")
    link = text_of(next(element.iter("{*}url", "{*}identifier"), None)) or element.get(_HREF) or ""
    kind = element.get("type") or ""
    text = (element.text or "").strip() if title is None else _whole_title(title)
    name, words = "mods.relatedItem" + "." * bool(kind) + kind, element.get("otherType") or element.get("displayLabel")
    if kind in ("host", "series"):
        yield Field(name, text or link)
        return
    if text and (author := text_of(element.find("{*}name/{*}namePart")).strip()):
        text += f" / {author}"
    if link and element.find("{*}identifier[@type='isbn']") is not None and "://" not in link:
        link = f"urn:isbn:{link}"
    yield Field(name, text or link, role=words or "", uri=link if text else "")


def _extension(element: Element) -> Iterator[Field]:
    for child in children(element):
        namespace, name = split_name(child.tag)
        if name == "degree":
            yield from (Field("thesis.degree." + local(part), text_of(part)) for part in children(child))
        else:
            yield to_field(child, namespace, "mods.extension.")


_READERS: dict[str, Callable[[Element], Iterator[Field]]] = {
    "titleInfo": _title,
    "name": _name,
    "subject": _subject,
    "identifier": _typed,
    "accessCondition": _typed,
    "note": _note,
    "genre": _genre,
    "language": _language,
    "originInfo": _origin,
    "location": _location,
    "relatedItem": _related,
    "extension": _extension,
}


def _read(element: Element) -> Iterator[Field]:
    if element.get("shareable") == "no":
        return iter([Field("mods.unshareable", text_of(element))])
    return _READERS.get(local(element), _plain)(element)


def fields(root: Element) -> list[Field]:
    found = [field for child in children(root) for field in _read(child)]
    if not any(field.name == "mods.name" and _AUTHOR.search(field.role) for field in found):
        # With no author named as such, the names without a role are the creators.
        found = [
            Field("mods.name", f.value, f.lang, "", "aut", f.uri, f.parts, f.kind)
            if f.name == "mods.name" and not f.role
            else f
            for f in found
        ]
    return found


FORMATS = (XmlFormat(("mods",), "mods", fields, unused=r"originInfo\.dateOther"),)
