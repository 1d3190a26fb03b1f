"""A library's own logo, colour, introduction and link home, from the `site_` settings."""

import colorsys
from functools import cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, Response

from api.context import catalog_of
from api.translation import language, later
from api.web.visit import Ref, Visit
from api.web.wording import tr
from graphstore.catalog import Catalog
from ontology.errors import InputError

_IMAGES = {".svg": "image/svg+xml", ".png": "image/png", ".webp": "image/webp"}
_IMAGES |= dict.fromkeys((".jpg", ".jpeg"), "image/jpeg")
#: The backgrounds of base.css against which a link is hardest to read: --tint, light and dark.
_LIGHT, _DARK = "#f4f0e6", "#232b30"
_POLICIES = {
    "privacy": later("Privacy"),
    "accessibility": later("Accessibility"),
    "takedown": later("Take-down requests"),
}
_CONTRAST = 4.6  # WCAG asks for 4.5


class Brand(NamedTuple):
    logo: str  # addresses, or ""
    colours: str
    introduction: list[str]  # paragraphs
    home: Ref | None
    policies: list[Ref]


def brand(visit: Visit) -> Brand:
    settings = visit.snapshot.settings
    introduction = getattr(settings, f"site_introduction_{language()}", "") or settings.site_introduction
    home = settings.site_home_url
    return Brand(
        settings.site_logo and visit.file("logo"),
        settings.site_colour and visit.file(f"colours.css?v={settings.site_colour[1:]}"),
        [paragraph for paragraph in introduction.split("\n\n") if paragraph.strip()],
        Ref(settings.site_home_name or urlsplit(home).netloc, home) if home else None,
        [Ref(tr(label), url) for page, label in _POLICIES.items() if (url := getattr(settings, f"site_{page}_url"))],
    )


def logo_file(catalog: Catalog) -> Path | None:
    """Raises if the setting names no image, so that a server says so when it starts."""
    if not (name := catalog.settings.site_logo):
        return None
    file = catalog.directory / name
    if file.suffix.lower() not in _IMAGES or not file.is_file():
        raise InputError(f"site_logo must name an SVG, PNG, WebP or JPEG file, and {file} is none")
    return file


def logo(request: Request) -> Response:
    if not (file := logo_file(catalog_of(request))):
        raise HTTPException(404)
    # An SVG that is opened by itself could otherwise run a script.
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"
    headers = {"Content-Security-Policy": policy, "Cache-Control": "max-age=3600"}
    return FileResponse(file, headers=headers, media_type=_IMAGES[file.suffix.lower()])


def colours(request: Request) -> Response:
    if not (colour := catalog_of(request).settings.site_colour):
        raise HTTPException(404)
    light, dark = readable(colour, _LIGHT), readable(colour, _DARK)
    css = f":root {{ --accent: {light}; --plot: {light}; }}\n.masthead {{ border-top-color: {colour}; }}\n"
    css += f"@media (prefers-color-scheme: dark) {{ :root {{ --accent: {dark}; --plot: {dark}; }} }}\n"
    return Response(css, media_type="text/css", headers={"Cache-Control": "max-age=3600"})


@cache
def readable(colour: str, background: str) -> str:
    """The colour, darkened or lightened just enough to be read on the background."""
    hue, lightness, saturation = colorsys.rgb_to_hls(*_channels(colour))
    step = -0.01 if _luminance(background) > 0.5 else 0.01
    while contrast(colour, background) < _CONTRAST:
        lightness = min(max(lightness + step, 0), 1)
        colour = "#" + bytes(round(255 * part) for part in colorsys.hls_to_rgb(hue, lightness, saturation)).hex()
    return colour


def contrast(one: str, other: str) -> float:
    darker, lighter = sorted(map(_luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


def _channels(colour: str) -> list[float]:
    return [part / 255 for part in bytes.fromhex(colour[1:])]


def _luminance(colour: str) -> float:
    red, green, blue = (c / 12.92 if c <= 0.04045 else float(((c + 0.055) / 1.055) ** 2.4) for c in _channels(colour))
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
