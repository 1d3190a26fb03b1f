"""Serving the application with uvicorn, in one process or several.

uvicorn's own supervisor is not used: its children would import an `api.py` from the current folder, and they outlive
a parent that is killed.
"""

import asyncio
import contextlib
import ipaddress
import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path
from urllib.parse import urlsplit

import uvicorn
from starlette.applications import Starlette

from api.app import create_app
from graphstore.catalog import Catalog
from graphstore.workers import seldom_collecting
from ontology.errors import InputError, TesseraError

_START = "import sys; sys.path.append(sys.argv[1]); from api.server import _child; _child(int(sys.argv[2]))"
_GRACE_SECONDS = 3  # for requests that are under way when the server is told to stop


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
        raise InputError(f"cannot listen on {host}:{port} ({reason}); choose another --port or --host") from None


def run(catalog: Catalog, host: str, port: int, workers: int) -> None:
    """Serve until SIGINT or SIGTERM, and then return."""
    manifest = catalog.snapshot().manifest
    with listen(host, port) as listener:
        # Accepted connections inherit this; without it a small answer can wait 40 ms for an acknowledgement.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        base = urlsplit(manifest.base)
        if _is_local(base.hostname or "") and (base.port or {"http": 80, "https": 443}[base.scheme]) != port:
            catalog.progress(
                f"warning: the IRIs begin with {manifest.base}, so they will not lead to this server; "
                f"`tessera init --base-iri http://localhost:{port}{base.path}` changes them"
            )
        catalog.progress(f"Serving {manifest.name} at http://{f'[{host}]' if ':' in host else host}:{port}{base.path}")
        if workers == 1:
            _serve(catalog, listener)
        else:
            _supervise(catalog, listener, workers)


def _is_local(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


@contextlib.contextmanager
def _on_signal(stop: Callable[[], None]) -> Iterator[None]:
    """Also catches the signal that uvicorn raises again as it ends, which would skip the caller's cleaning up."""
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    earlier = {number: signal.signal(number, lambda *_: stop()) for number in numbers}
    try:
        yield
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)


class _Server(uvicorn.Server):
    def __init__(self, app: Starlette) -> None:
        config = uvicorn.Config(
            app,
            log_level="warning",
            access_log=False,
            server_header=False,
            proxy_headers=False,  # no answer depends on the client's address or scheme
            ws="none",
            timeout_keep_alive=75,  # longer than proxies keep a connection, so that it is never closed under a request
            timeout_graceful_shutdown=_GRACE_SECONDS + 2,
        )
        super().__init__(config)
        self._app = app

    def stop(self) -> None:
        self.should_exit = True

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        asyncio.get_running_loop().call_later(_GRACE_SECONDS, self._app.state.sparql.close)
        await super().shutdown(sockets)


def _serve(catalog: Catalog, listener: socket.socket) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # further threads would spin while a page is being written
    app = create_app(catalog)
    server = _Server(app)
    try:
        with _on_signal(server.stop), seldom_collecting():
            server.run([listener])
    finally:
        app.state.sparql.close()


def _supervise(catalog: Catalog, listener: socket.socket, workers: int) -> None:
    def start() -> subprocess.Popen[bytes]:
        command = [sys.executable, "-P", "-c", _START, str(Path(__file__).resolve().parents[1]), str(listener.fileno())]
        # In a group of its own, so that Ctrl-C reaches only this process, even while a child is starting.
        child = subprocess.Popen(command, 0, stdin=subprocess.PIPE, pass_fds=[listener.fileno()], process_group=0)
        assert child.stdin
        child.stdin.write(json.dumps([str(catalog.directory), asdict(catalog.settings)]).encode() + b"\n")
        return child

    stopping: list[bool] = []
    children: list[subprocess.Popen[bytes]] = []
    with _on_signal(lambda: stopping.append(True)):
        try:
            children += (start() for _ in range(workers))
            while not stopping:
                time.sleep(0.5)
                for n, child in enumerate(children):
                    if child.poll() is not None and not stopping:
                        catalog.progress(f"warning: a server process ended with status {child.returncode}; restarting")
                        child.communicate()
                        children[n] = start()
                with contextlib.suppress(TesseraError):
                    catalog.snapshot()  # lets go of the one before
        finally:
            for child in children:
                child.terminate()
            for child in children:
                try:
                    child.communicate(timeout=_GRACE_SECONDS + 7)
                except subprocess.TimeoutExpired:
                    child.kill()
                    child.wait()


def _child(descriptor: int) -> None:
    directory, settings = json.loads(sys.stdin.readline())

    def end_with_parent() -> None:
        os.read(0, 1)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=end_with_parent, daemon=True).start()
    catalog = Catalog(directory, progress=lambda line: print(line, file=sys.stderr), settings=settings)
    _serve(catalog, socket.socket(fileno=descriptor))
