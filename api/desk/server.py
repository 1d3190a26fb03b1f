"""Running the desk."""

import secrets
import signal
import socket
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import uvicorn

from api.desk.app import create_app
from api.desk.guard import Local, Proxied
from api.desk.uploads import Uploads
from api.desk.visit import Desk
from api.desk.writer import Writer
from api.server import listen
from graphstore.catalog import Catalog
from graphstore.settings import load_settings
from ontology.errors import InputError

_LOOPBACK = "127.0.0.1"


@contextmanager
def opened(directory: Path, log: Callable[[str], None]) -> Iterator[Desk]:
    """A desk on a catalogue, which is made if there is none. What was decided at it is published as it closes."""
    writer = Writer(log)
    catalog = Catalog(directory, progress=writer)
    if not catalog.desk.has_catalogue:
        catalog.init()
    catalog.snapshot()
    with tempfile.TemporaryDirectory(prefix="tessera-desk-") as folder:
        writer.start(catalog)
        try:
            yield Desk(catalog, writer, Uploads(Path(folder), catalog.settings.desk_upload_mb))
        finally:
            writer.stop()


def run(directory: Path, host: str, port: int, log: Callable[[str], None]) -> None:
    """Print the desk's address, and serve until SIGINT or SIGTERM."""
    proxied = Proxied.of(load_settings(directory))
    if host != _LOOPBACK and not proxied:
        raise InputError(f"the desk listens on {_LOOPBACK} alone, unless it is set up behind a proxy; see docs/desk.md")
    listener = listen(host, port)
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # uvicorn raises the signal again as it ends
    with listener, opened(directory, log) as desk, suppress(KeyboardInterrupt):
        port = listener.getsockname()[1]
        access = proxied or Local(secrets.token_urlsafe(24), port)
        whom = f"The proxy reaches it at {host}:{port}" if proxied else "Whoever has it can change the catalogue"
        log(f"The desk is open at this address. {whom}. Ctrl-C closes it.")
        print(access.address, flush=True)
        config = uvicorn.Config(
            create_app(desk, access),
            log_level="warning",
            access_log=False,
            server_header=False,
            proxy_headers=False,
            ws="none",
            timeout_graceful_shutdown=5,
        )
        uvicorn.Server(config).run([listener])
