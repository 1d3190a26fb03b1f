"""Commands that start the server."""

from pathlib import Path
from typing import Annotated

import typer

from api.cli.common import DataOption, data_directory, open_catalog, say

PortOption = Annotated[int, typer.Option(min=1, max=65535, metavar="N", help="The port to listen on.")]


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: PortOption = 8000,
    workers: Annotated[int, typer.Option(min=1, metavar="N", help="Server processes.")] = 1,
    data: DataOption = None,
) -> None:
    """Serve the web site, GraphQL, SPARQL, linked data and OAI-PMH."""
    from api.server import run

    run(open_catalog(data), host, port, workers)


def desk(
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="The port; 0 takes any free one.")] = 8001,
    host: Annotated[str, typer.Option(metavar="H", help="Another address to listen on, behind a proxy.")] = "127.0.0.1",
    data: DataOption = None,
) -> None:
    """Open the curator's desk: add, review, correct, collect and describe in the browser."""
    from api.desk.server import run

    run(data_directory(data), host, port, say)


def demo(
    port: PortOption = 8000,
    keep: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Make it a catalogue in this new folder, and do not serve it.")
    ] = None,
) -> None:
    """Serve the bundled sample, from a catalogue of its own."""
    import shlex
    import signal
    import tempfile

    from api.demo import keep_demo, make_demo
    from api.server import listen, run

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the folder is removed, even while it loads
    base = f"http://localhost:{port}/"
    if keep:
        keep_demo(keep, base, say)
        options = ["--data", str(keep), *(["--port", str(port)] if port != 8000 else [])]
        print(f"The sample is in {keep}; `tessera serve {shlex.join(options)}` serves it")
        return
    listen("127.0.0.1", port).close()
    with tempfile.TemporaryDirectory(prefix="tessera-demo-") as directory:
        run(make_demo(Path(directory), base, say), "127.0.0.1", port, 1)
