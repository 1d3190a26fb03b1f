"""An OAI-PMH provider on loopback that can be made to misbehave. Its records are constructed."""

import contextlib
import re
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape

_PAYLOADS = {
    "oai_dc": '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{title}</dc:title><dc:creator>{author}</dc:creator>'
    "{more}</oai_dc:dc>",
    "dim": '<dim xmlns="http://www.dspace.org/xmlns/dspace/dim"><field mdschema="dc" element="title">{title}</field>'
    '<field mdschema="dc" element="contributor" qualifier="advisor">Marsh, Odile</field></dim>',
}


@dataclass
class Item:
    title: str
    sets: tuple = ()
    datestamp: str = "2020-01-01T00:00:00Z"
    deleted: bool = False
    more: str = ""


@dataclass
class Reply:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    cut: bool = False  # drop the connection halfway through the body


class MockProvider:
    """`fault(arguments)` may give a Reply in place of the right one. Tokens hold a row number, as DSpace's do."""

    def __init__(self, size=7):
        words = ("Tides", "Lichens", "Bridges", "Sonnets", "Quarks", "Tariffs", "Glaciers", "Violins", "Enzymes")
        self.items = {f"oai:mock:{n}": Item(f"{words[n]} reconsidered") for n in range(size)}
        self.sets, self.formats = {}, ["oai_dc"]
        self.name, self.granularity, self.now = "Mock", "YYYY-MM-DDThh:mm:ssZ", "2021-03-04T05:06:07Z"
        self.page_size, self.url = 3, ""
        self.requests, self.headers = [], []
        self.fault = lambda arguments: None

    def asked(self, verb="ListRecords"):
        return [arguments for arguments in self.requests if arguments.get("verb") == verb]

    def reply(self, inside):
        head = f"<responseDate>{self.now}</responseDate><request>http://elsewhere.invalid/oai</request>"
        return Reply(f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">{head}{inside}</OAI-PMH>'.encode())

    def error(self, code):
        return self.reply(f'<error code="{code}"/>')

    def record(self, id, prefix="oai_dc"):
        item = self.items[id]
        sets = "".join(f"<setSpec>{spec}</setSpec>" for spec in item.sets)
        header = f"<identifier>{id}</identifier><datestamp>{item.datestamp}</datestamp>{sets}"
        if item.deleted:
            return f'<record><header status="deleted">{header}</header></record>'
        payload = _PAYLOADS[prefix].format(title=item.title, author=f"{item.title.split()[0]}, Ada", more=item.more)
        return f"<record><header>{header}</header><metadata>{payload}</metadata></record>"

    def page(self, ids, token="", size=None, prefix="oai_dc"):
        sized = f' completeListSize="{size}"' if size else ""
        records = "".join(self.record(id, prefix) for id in ids)
        return self.reply(
            f"<ListRecords>{records}<resumptionToken{sized}>{escape(token)}</resumptionToken></ListRecords>"
        )

    def answer(self, arguments):
        verb = arguments["verb"]
        if verb == "Identify":
            inside = f"<repositoryName>{self.name}</repositoryName><granularity>{self.granularity}</granularity>"
        elif verb == "ListMetadataFormats":
            inside = "".join(
                f"<metadataFormat><metadataPrefix>{p}</metadataPrefix></metadataFormat>" for p in self.formats
            )
        elif verb == "ListSets":
            if not self.sets:
                return self.error("noSetHierarchy")
            inside = "".join(f"<set><setSpec>{s}</setSpec><setName>{n}</setName></set>" for s, n in self.sets.items())
        elif verb == "GetRecord":
            if arguments["identifier"] not in self.items:
                return self.error("idDoesNotExist")
            inside = self.record(arguments["identifier"], arguments["metadataPrefix"])
        elif verb == "ListIdentifiers":
            listed = self._list(arguments).body.replace(b"ListRecords", b"ListIdentifiers")
            return Reply(re.sub(rb"</?record>|<metadata>.*?</metadata>", b"", listed))
        else:
            return self._list(arguments)
        return self.reply(f"<{verb}>{inside}</{verb}>")

    def _list(self, arguments):
        begun = f"{arguments.get('metadataPrefix')}/{arguments.get('from', '')}/{arguments.get('set', '')}/ &+/0"
        prefix, since, spec, mark, start = arguments.get("resumptionToken", begun).split("/")
        if mark != " &+":
            return self.error("badResumptionToken")
        if len(since) > len(self.granularity):
            return self.error("badArgument")
        if prefix not in _PAYLOADS:
            return self.error("cannotDisseminateFormat")
        ids = [
            id
            for id, item in self.items.items()
            if item.datestamp >= since and (not spec or any(f"{own}:".startswith(f"{spec}:") for own in item.sets))
        ]
        end = int(start) + self.page_size
        if not ids[int(start) : end]:
            return self.error("noRecordsMatch")
        token = f"{prefix}/{since}/{spec}/{mark}/{end}" if end < len(ids) else ""
        return self.page(ids[int(start) : end], token, len(ids), prefix)


@contextlib.contextmanager
def providing(provider):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            arguments = dict(parse_qsl(urlsplit(self.path).query))
            provider.requests.append(arguments)
            provider.headers.append(self.headers)
            reply = provider.fault(arguments) or provider.answer(arguments)
            with contextlib.suppress(OSError):
                self.send_response(reply.status)
                for name, value in {"Content-Length": str(len(reply.body)), **reply.headers}.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(reply.body[: len(reply.body) // 2] if reply.cut else reply.body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        provider.url = f"http://127.0.0.1:{server.server_port}/oai"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield provider
        finally:
            server.shutdown()


def on_later_pages(*replies):
    """A fault that gives these replies, one each, to the first requests that carry a token."""
    waiting = list(replies)
    return lambda arguments: waiting.pop(0) if waiting and "resumptionToken" in arguments else None
