"""A scratch Virtuoso on loopback, as a baseline for benchmarks and an outside store for tests."""

import contextlib
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

#: What a new Virtuoso database starts with.
USER = PASSWORD = "dba"

_CONFIGURATION = """\
[Database]
DatabaseFile = virtuoso.db
ErrorLogFile = virtuoso.log
LockFile = virtuoso.lck
TransactionFile = virtuoso.trx
xa_persistent_file = virtuoso.pxa
TempStorage = TempDatabase

[TempDatabase]
DatabaseFile = virtuoso-temp.db
TransactionFile = virtuoso-temp.trx

[Parameters]
ServerPort = 127.0.0.1:{sql_port}
DisableUnixSocket = 1
DirsAllowed = ., {folder}
NumberOfBuffers = {buffers}
MaxDirtyBuffers = {dirty}
MaxQueryMem = 1G
CaseMode = 2
CheckpointInterval = 0
SchedulerInterval = 0

[HTTPServer]
ServerPort = 127.0.0.1:{http_port}
ServerRoot = {folder}/www
ServerThreads = 10
Charset = UTF-8

[SPARQL]
ResultSetMaxRows = {max_rows}
MaxQueryExecutionTime = 0
"""


@dataclass(frozen=True)
class Virtuoso:
    url: str  # the SPARQL endpoint, which takes queries from anyone
    update_url: str  # takes updates too, with digest authentication as USER
    folder: Path
    sql_port: int

    def sql(self, statements: str) -> str:
        command = ["isql-vt", f"127.0.0.1:{self.sql_port}", USER, PASSWORD, "ERRORS=STDOUT", f"EXEC={statements}"]
        output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
        if "*** Error" in output:
            raise RuntimeError(f"Virtuoso: {output[output.index('*** Error') :][:500]}")
        return output

    def load(self, n_triples: Path, graph: str) -> None:
        """Put an N-Triples file into a graph with Virtuoso's own bulk loader."""
        link = Path(tempfile.mkdtemp(dir=self.folder)) / "data.nt"
        link.symlink_to(n_triples.resolve())
        name = graph.replace("'", "''")
        self.sql(f"ld_add('{link}', '{name}'); rdf_loader_run(); checkpoint;")
        failed = self.sql(f"SELECT ll_error FROM DB.DBA.load_list WHERE ll_file = '{link}' AND ll_error IS NOT NULL;")
        if "\n0 Rows." not in failed:
            raise RuntimeError(f"Virtuoso could not load {n_triples}: {failed[-500:]}")


def is_installed() -> bool:
    return bool(shutil.which("virtuoso-t") and shutil.which("isql-vt"))


@contextlib.contextmanager
def virtuoso(*, buffer_mb: int = 100, max_rows: int = 1_000_000) -> Iterator[Virtuoso]:
    """Start an empty Virtuoso, and remove it afterwards. It cuts results at `max_rows`."""
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        sql_port, http_port = one.getsockname()[1], other.getsockname()[1]
    buffers = buffer_mb * 128  # of 8 KB
    with tempfile.TemporaryDirectory(prefix="tessera-virtuoso-") as name:
        folder = Path(name)
        (folder / "www").mkdir()
        values = {"sql_port": sql_port, "http_port": http_port, "buffers": buffers, "dirty": buffers * 3 // 4}
        (folder / "virtuoso.ini").write_text(_CONFIGURATION.format(folder=folder, max_rows=max_rows, **values))
        command = ["virtuoso-t", "+foreground", "+configfile", "virtuoso.ini"]
        with (folder / "output.log").open("wb") as log:
            process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        try:
            _wait(process, folder / "output.log")
            url = f"http://127.0.0.1:{http_port}/sparql"
            yield Virtuoso(url, f"{url}-auth", folder, sql_port)
        finally:
            process.kill()
            process.wait()


def _wait(process: subprocess.Popen[bytes], log: Path) -> None:
    deadline = time.monotonic() + 180
    while "Server online" not in (said := log.read_text(errors="replace")):
        if process.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError(f"Virtuoso did not start: {said[-500:]}")
        time.sleep(0.1)
