"""Who may use the desk: whoever has its address on this machine, or the curators whom the library's proxy names."""

import re
import secrets
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from graphstore.settings import Settings
from ontology.errors import InputError

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    # The secret is in every address. With no-referrer, browsers would also hide the origin of the desk's own forms.
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_SHORTEST_SECRET = 24


class _Refusal(Exception):
    pass


def _check_origin(scope: Scope, headers: Headers, origin: str) -> None:
    origins, is_read = headers.getlist("origin"), scope["method"] in ("GET", "HEAD")
    is_own = origins == [origin] or (is_read and not origins)
    if not is_own or headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
        raise _Refusal(
            "the desk takes no request from another origin; paste its address into the browser's address bar"
        )


@dataclass(frozen=True)
class Local:
    """The secret is the first step of the path. A cookie would be sent to every other port of the machine too."""

    secret: str
    port: int

    @property
    def prefix(self) -> str:
        return f"/{self.secret}"

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.port}/{self.secret}/"

    def curator(self, scope: Scope, headers: Headers) -> str:
        host = ",".join(headers.getlist("host")).lower()
        if host not in {name + f":{self.port}" * (self.port != 80) for name in ("127.0.0.1", "localhost")}:
            raise _Refusal("the desk answers only at the address that `tessera desk` printed, and not for another host")
        _check_origin(scope, headers, f"http://{host}")
        given = scope["path"][1:].partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), self.secret.encode()):
            raise _Refusal("the secret is missing or wrong; open the whole address that `tessera desk` printed")
        return ""


@dataclass(frozen=True)
class Proxied:
    """The proxy signs curators in. Its word is taken only with the secret that it adds."""

    address: str
    secret: str
    curators: frozenset[str]

    @classmethod
    def of(cls, settings: Settings) -> "Proxied | None":
        names = frozenset(filter(None, map(str.strip, settings.desk_curators.split(","))))
        given = (settings.desk_url, settings.desk_proxy_secret, names)
        if any(given) and not (all(given) and len(settings.desk_proxy_secret) >= _SHORTEST_SECRET):
            raise InputError(
                "a desk behind a proxy needs desk_url, desk_curators, and a desk_proxy_secret of at least "
                f"{_SHORTEST_SECRET} characters; see docs/desk.md"
            )
        return cls(settings.desk_url.rstrip("/") + "/", settings.desk_proxy_secret, names) if all(given) else None

    @property
    def prefix(self) -> str:
        return urlsplit(self.address).path.rstrip("/")

    def curator(self, scope: Scope, headers: Headers) -> str:
        secret, name = (
            ",".join(headers.getlist(f"x-tessera-{one}")).encode("latin-1") for one in ("secret", "curator")
        )
        if not secrets.compare_digest(secret, self.secret.encode()):
            raise _Refusal("the desk answers only through the library's proxy")
        if (curator := name.decode(errors="replace")) not in self.curators:
            raise _Refusal("you are not among the curators that the setting desk_curators lists")
        # A sign-in page on another site leads back here. Opening a page changes nothing, and it cannot be framed.
        if not (scope["method"] == "GET" and headers.get("sec-fetch-dest") == "document" and "origin" not in headers):
            scheme, host, *_ = urlsplit(self.address.lower())
            _check_origin(scope, headers, re.sub(r"^(http:.*):80$|^(https:.*):443$", r"\1\2", f"{scheme}://{host}"))
        return curator


class Guard:
    def __init__(self, app: ASGIApp, access: Local | Proxied) -> None:
        self._app, self._access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def sending(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                headers.setdefault("Cache-Control", "no-store")
            await send(message)

        try:
            curator = self._access.curator(scope, Headers(scope=scope))
        except _Refusal as refusal:
            return await PlainTextResponse(f"{refusal}\n", 403)(scope, receive, sending)
        return await self._app({**scope, "curator": curator, "prefix": self._access.prefix}, receive, sending)
