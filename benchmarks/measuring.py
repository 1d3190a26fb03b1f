"""Clocks, memory and servers for the benchmarks. Memory is read from /proc, so they need Linux."""

import contextlib
import http.client
import os
import select
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, TypeVar

T = TypeVar("T")

TESSERA = str(Path(sys.executable).with_name("tessera"))


class Figure(NamedTuple):
    """A measurement beside its baseline."""

    name: str
    value: float
    baseline: float
    unit: str = "s"

    def __str__(self) -> str:
        amounts = f"{self.value:9.2f} {self.unit:2} against {self.baseline:8.2f} {self.unit:2}"
        return f"{self.name:46} {amounts} {self.value / self.baseline:7.3f}x"


def memory(pid: int) -> int:
    """The resident bytes of a process and all its descendants."""
    total = 0
    with contextlib.suppress(OSError):
        total = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        for task in Path(f"/proc/{pid}/task").iterdir():
            total += sum(memory(int(child)) for child in (task / "children").read_text().split())
    return total


def _worked(pid: int) -> int:
    """Clock ticks of a process and its descendants, living or ended."""
    total = 0
    with contextlib.suppress(OSError):
        total = sum(map(int, Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:15]))
        for task in Path(f"/proc/{pid}/task").iterdir():
            total += sum(_worked(int(child)) for child in (task / "children").read_text().split())
    return total


def cpu(pid: int) -> float:
    """User and system seconds of a process and all its descendants, whatever else the machine is doing."""
    return _worked(pid) / os.sysconf("SC_CLK_TCK")


class Run(NamedTuple):
    seconds: float
    cpu: float
    peak: int  # bytes


def run(*command: object, stages: Mapping[str, str] | None = None) -> tuple[Run, dict[str, Run]]:
    """Measure a command, whole and by stage. `stages` names each by the start of the progress line that begins it."""
    arguments, marks, peaks = [*map(str, command)], [("read", time.perf_counter(), 0.0)], [0]
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, bufsize=0) as process:
        assert process.stderr
        line = last = ""
        while True:
            if not select.select([process.stderr], [], [], 0.5)[0]:
                peaks[-1] = max(peaks[-1], memory(process.pid))
            elif not (line := process.stderr.readline().decode(errors="replace")):
                break
            elif name := next((name for start, name in (stages or {}).items() if line.startswith(start)), ""):
                marks.append((name, time.perf_counter(), cpu(process.pid)))
                peaks.append(memory(process.pid))
            last = line
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)  # ended, but its times can still be read
        marks.append(("", time.perf_counter(), cpu(process.pid)))
    if process.returncode:
        raise RuntimeError(f"{' '.join(arguments)} ended with {process.returncode}: {last}")
    parts = {a[0]: Run(b[1] - a[1], b[2] - a[2], peak) for (a, b), peak in zip(pairwise(marks), peaks, strict=True)}
    return Run(marks[-1][1] - marks[0][1], marks[-1][2] - marks[0][2], max(peaks)), parts


def median_ms(call: Callable[[T], object], arguments: Iterable[T]) -> float:
    times = []
    for argument in arguments:
        start = time.perf_counter()
        call(argument)
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def disk_bytes(folder: Path) -> int:
    files = {stat.st_ino: stat.st_size for path in folder.rglob("*") if path.is_file() and (stat := path.stat())}
    return sum(files.values())


class Client:
    """One kept-alive connection to a loopback port, with as little overhead as Python allows."""

    def __init__(self, port: int) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=300)

    def fetch(self, path: str, accept: str = "*/*", body: bytes | None = None) -> bytes:
        headers = {"Accept": accept} | ({"Content-Type": "application/json"} if body else {})
        self._connection.request("POST" if body else "GET", path, body, headers)
        response = self._connection.getresponse()
        data = response.read()
        if response.status != 200:
            raise http.client.HTTPException(f"{response.status} for {path[:80]}: {data[:200]!r}")
        return data


class Server(NamedTuple):
    port: int
    pid: int


@contextlib.contextmanager
def listening(
    command: Sequence[object], settings: Mapping[str, str] | None = None, ready: str = "/health"
) -> Iterator[Server]:
    """Run a server whose command takes `--port`."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    environment = os.environ | {f"TESSERA_{name.upper()}": value for name, value in (settings or {}).items()}
    arguments = [*map(str, command), "--port", str(port)]
    with subprocess.Popen(arguments, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            while True:
                if process.poll() is not None:
                    raise subprocess.CalledProcessError(process.returncode, arguments)
                with contextlib.suppress(ConnectionError):
                    Client(port).fetch(ready)
                    break
                time.sleep(0.1)
            yield Server(port, process.pid)
        finally:
            process.terminate()


def serving(data: Path, **settings: str) -> contextlib.AbstractContextManager[Server]:
    return listening([TESSERA, "serve", "--data", data], settings)
