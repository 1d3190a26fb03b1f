"""One package's gettext catalogues. They are compiled in memory, so nothing is built on installing."""

from collections.abc import Callable, Iterable
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from api.translation import reader

#: Messages that are not in a package's code or templates, each with its context or "".
Further = Callable[[], Iterable[tuple[str, str]]]


def later(message: str) -> str:
    """Marks a constant as a message. It is translated where it is used."""
    return message


class Domain:
    """The messages of the package in `folder`, whose catalogues are `locales/LANGUAGE.po`.

    A message names its values as `{name}`. It is text and never HTML, but a value may be Markup.
    """

    def __init__(self, folder: Path, further: Further = tuple) -> None:
        self.folder, self.further = folder, further

    def file(self, language: str) -> Path:
        return self.folder / "locales" / f"{language}.po"

    def tr(self, message: str, /, **values: object) -> str:
        return _filled(message and self._catalogue().gettext(message), values)

    def trc(self, context: str, message: str, /, **values: object) -> str:
        """For an English word that has several senses."""
        return _filled(self._catalogue().pgettext(context, message), values)

    def trn(self, one: str, many: str, count: int, /, **values: object) -> str:
        """The form that suits `count`, which fills `{count}`."""
        return _filled(self._catalogue().ngettext(one, many, count), {"count": reader.number(count), **values})

    def templates(self, folder: Path) -> Environment:
        """Those of a folder, which escape what they are given and speak this domain."""
        templates = Environment(
            loader=FileSystemLoader(folder),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
        )
        templates.globals |= {"tr": self.tr, "trc": self.trc, "trn": self.trn, "page_language": reader.language}
        templates.filters |= {one.__name__: one for one in (reader.number, reader.percent, reader.day, reader.listed)}
        return templates

    def _catalogue(self) -> NullTranslations:
        return _compiled(self.folder, reader.language())


def _filled(message: str, values: dict[str, object]) -> str:
    if any(isinstance(value, Markup) for value in values.values()):
        return escape(message).format(**values)
    return message.format(**values) if values else message


@cache
def _compiled(folder: Path, language: str) -> NullTranslations:
    if language == "en":
        return NullTranslations()
    from babel.messages import mofile, pofile

    compiled = BytesIO()
    with Domain(folder).file(language).open("rb") as source:
        mofile.write_mo(compiled, pofile.read_po(source, language))
    compiled.seek(0)
    return GNUTranslations(compiled)
