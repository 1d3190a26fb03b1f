"""Polite and bounded HTTP requests to one OAI-PMH base URL."""

import contextlib
import time
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from threading import Event
from urllib.parse import parse_qsl, quote, urlencode

import httpx

from mappings.input.syntaxes.oai import Response, read_response
from mappings.model.errors import FileError
from mappings.model.limits import MB, Limits
from ontology.errors import InputError, LimitError, RemoteError, TesseraError

_ARGUMENTS = ("verb", "metadataPrefix", "identifier", "from", "until", "set", "resumptionToken")
_MOST_REDIRECTS = 5
_FIRST_PAUSE, _FIRST_PAUSE_AT_LIMIT = 0.5, 4.0
_MARGIN = 1.25  # by which a pace stays below what a provider allowed
#: A whole response may take this many time-outs, so that one which trickles in ends too.
_TIMEOUTS_PER_RESPONSE = 10
_PASSING = {408, 425, 429}  # beside every 5xx
_LOCAL = ("localhost", "127.0.0.1", "::1")


@dataclass(frozen=True)
class Manners:
    """The settings whose names start with `harvest_`."""

    timeout: float
    retries: int
    max_wait: float
    max_response_mb: int
    max_pages: int


class HttpError(RemoteError):
    def __init__(self, message: str, status: int = 0) -> None:
        super().__init__(message)
        self.status = status


class _Passing(Exception):
    """A failure that another try may not meet."""

    def __init__(self, reason: str, status: int = 0, wait: float | None = None) -> None:
        super().__init__(reason)
        self.status, self.wait = status, wait


def base_url(text: str) -> httpx.URL:
    """A provider's address, without the OAI-PMH arguments that one copied from a browser has."""
    with contextlib.suppress(httpx.InvalidURL, ValueError):
        url = httpx.URL(text.strip())
        if url.scheme in ("http", "https") and url.host and 0 < (url.port or 80) < 65536:
            kept = [pair for pair in parse_qsl(url.query.decode(), keep_blank_values=True) if pair[0] not in _ARGUMENTS]
            return url.copy_with(query=urlencode(kept).encode() or None, fragment=None)
    raise InputError(f'"{text}" is not an http or https address; to read saved responses, use `tessera ingest`')


def _retry_after(value: str) -> float | None:
    if value.isascii() and value.isdigit():
        return float(value)
    try:
        then = parsedate_to_datetime(value)
    except ValueError:
        return None
    return max(0.0, (then.replace(tzinfo=then.tzinfo or UTC) - datetime.now(UTC)).total_seconds())


class Stopped(TesseraError):
    """By a curator, and through no fault of the provider."""


class Client:
    def __init__(
        self,
        url: httpx.URL,
        manners: Manners,
        limits: Limits,
        progress: Callable[[str], None],
        stop: Event | None = None,
    ) -> None:
        self._stop = stop
        self.url, self.manners, self._limits, self._progress = url, manners, limits, progress
        #: The address without any password, for messages.
        self.name = str(url.copy_with(userinfo=b""))
        self._http = httpx.Client(
            headers={"User-Agent": f"Tessera/{version('tessera-frbr')} (OAI-PMH harvester)", "Accept-Encoding": "gzip"},
            timeout=manners.timeout,
            trust_env=url.host not in _LOCAL,  # a proxy cannot reach this machine's loopback
        )
        self._pace = self._allowed_pace = 0.0  # seconds between requests
        self._sent = self._counted_from = time.monotonic()
        self._served = 0  # requests since then

    def close(self) -> None:
        self._http.close()

    def ask(self, arguments: Mapping[str, str], where: str = "", retries: int | None = None) -> Response:
        """The provider's answer, which may be an OAI-PMH error. `where` names it in messages about its records.

        `retries` bounds those after HTTP 500, where that may be the provider's way to say no.
        """
        query = "&".join(filter(None, (self.url.query.decode(), urlencode(arguments, quote_via=quote))))
        verb, tries = arguments["verb"], 0
        self._served, self._allowed_pace = 1 if self._allowed_pace else self._served + 1, 0.0
        while True:
            self._wait(self._sent + self._pace - time.monotonic())
            self._sent = time.monotonic()
            try:
                return self._try(self.url.copy_with(query=query.encode()), where or self.name)
            except httpx.InvalidURL as error:
                raise RemoteError(f"{verb} failed: {error}") from None
            except _Passing as failure:
                tries += 1
                if tries > self.manners.retries or (retries is not None and tries > retries and failure.status == 500):
                    said = f"{verb} failed after {tries} tries (setting harvest_retries): {failure}"
                    raise HttpError(said, failure.status) from None
                self._pause(failure, tries)

    def _wait(self, seconds: float) -> None:
        if self._stop and self._stop.wait(max(seconds, 0)):
            raise Stopped("it was stopped, and goes on from there when it is begun again")
        if seconds > 0 and not self._stop:
            time.sleep(seconds)

    def _pause(self, failure: _Passing, tries: int) -> None:
        longest, is_limited = self.manners.max_wait, failure.status == 429 or bool(failure.wait)
        first = _FIRST_PAUSE_AT_LIMIT if is_limited else _FIRST_PAUSE
        wait = min(first * 2 ** min(tries - 1, 20), longest) if failure.wait is None else failure.wait
        if wait > longest:
            raise RemoteError(f"{failure}; it asks for a pause of {wait:,.0f} s (setting harvest_max_wait)")
        self._progress(f"{self.name}: {failure}; trying again in {wait:.3g} s")
        self._wait(wait)
        if is_limited:
            # The provider allowed so many requests in the time up to the end of its pause.
            self._allowed_pace += (time.monotonic() - self._counted_from) / max(self._served - 1, 2)
            self._counted_from = time.monotonic()

    def slow_down(self) -> bool:
        """If the last request had to wait for a rate limit, keep below that limit from now on, and say so.

        Such a wait may outlast the provider's tokens, and a list that meets it each time would never end.
        """
        if not self._allowed_pace:
            return False
        self._pace = _MARGIN * max(self._pace, self._allowed_pace)
        self._progress(f"{self.name}: slowing down to one request in {self._pace:.3g} s")
        return True

    def _try(self, url: httpx.URL, where: str) -> Response:
        try:
            status, data = self._fetch(url)
        except httpx.TimeoutException:
            raise _Passing(f"no answer within {self.manners.timeout:g} s (setting harvest_timeout)") from None
        except (httpx.HTTPError, zlib.error, UnicodeError) as error:
            raise _Passing(str(error) or type(error).__name__) from None
        try:
            response = read_response(data, where, self._limits)
        except FileError as error:
            if status >= 300:
                raise HttpError(f"HTTP {status}", status) from None
            # A response that was cut short looks like this, and so does a proxy's page of excuses.
            raise _Passing(error.problem) from None
        # Some providers send the protocol's errors with a status of their own, such as 400 or 422.
        if status >= 300 and not response.errors:
            raise HttpError(f"HTTP {status}", status)
        return response

    def _fetch(self, url: httpx.URL) -> tuple[int, bytes]:
        for _ in range(_MOST_REDIRECTS + 1):
            with self._http.stream("GET", url) as response:
                status = response.status_code
                if status >= 500 or status in _PASSING:
                    wait = _retry_after(response.headers.get("Retry-After", "").strip())
                    raise _Passing(f"HTTP {status}", status, wait)
                if not response.has_redirect_location:
                    return status, self._body(response)
                target = url.join(response.headers["Location"])
                if target.scheme not in ("http", "https"):
                    raise RemoteError(f"it redirects to a {target.scheme}: address; only http and https are followed")
                url = target if target.query else target.copy_with(query=url.query)
        raise RemoteError(f"it redirects more than {_MOST_REDIRECTS} times")

    def _body(self, response: httpx.Response) -> bytes:
        """Unpacked here, a step at a time: httpx would unpack each chunk whole, however much it holds."""
        most, body = self.manners.max_response_mb * MB, bytearray()
        deadline = time.monotonic() + _TIMEOUTS_PER_RESPONSE * self.manners.timeout
        packed = response.headers.get("Content-Encoding", "").lower() in ("gzip", "x-gzip", "deflate")
        unpacker = zlib.decompressobj(zlib.MAX_WBITS | 32)
        for chunk in response.iter_raw():
            body += unpacker.decompress(chunk, most + 1 - len(body)) if packed else chunk
            if max(len(body), response.num_bytes_downloaded) > most:
                raise LimitError(f"a response is larger than {most // MB} MB (setting harvest_max_response_mb)")
            if time.monotonic() > deadline:
                raise _Passing("the response comes too slowly (setting harvest_timeout)")
        return bytes(body)
