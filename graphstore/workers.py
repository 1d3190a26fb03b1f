"""Worker processes that call importable functions and can be killed.

`multiprocessing` is not used: forking is unsafe beside RocksDB's threads, and spawning runs the caller's main
script again, which would trap every program that uses `Catalog` without a `__main__` guard.
"""

import contextlib
import ctypes
import gc
import os
import pickle
import queue
import resource
import select
import signal
import subprocess
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, Self, TypeVar

from ontology.errors import TesseraError

T = TypeVar("T")
R = TypeVar("R")

#: Below this many records, starting worker processes costs more than it saves.
PARALLEL_FROM = 1500

# -P keeps the current folder off the path, where an `api.py` of the user's would shadow ours.
_START = "import sys; sys.path.append(sys.argv[1]); from graphstore.workers import _serve; _serve()"
# Builds and pages make many small objects and hardly any cycles, so collecting would only walk them over and over.
_SELDOM = (200_000, 50, 100)


@contextlib.contextmanager
def seldom_collecting() -> Iterator[None]:
    before = gc.get_threshold()
    gc.set_threshold(*_SELDOM)
    try:
        yield
    finally:
        gc.set_threshold(*before)


class WorkerDied(TesseraError):
    """The process ended in the middle of a call."""


class Worker:
    """One process. It runs one call at a time, and ends when its parent does."""

    def __init__(self, *, quiet: bool = False) -> None:
        command = [sys.executable, "-P", "-c", _START, str(Path(__file__).resolve().parents[1])]
        errors = subprocess.DEVNULL if quiet else None
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors)

    def call(self, function: Callable[..., R], *arguments: object, timeout: float | None = None) -> R:
        """Run `function` there. Past `timeout` the process is killed and TimeoutError is raised."""
        assert self.process.stdin and self.process.stdout
        try:
            pickle.dump((function, arguments), self.process.stdin, protocol=5)
            self.process.stdin.flush()
            if timeout is not None:
                poll = select.poll()
                poll.register(self.process.stdout, select.POLLIN)
                if not poll.poll(timeout * 1000):
                    self.close()
                    raise TimeoutError
            failed, result = pickle.load(self.process.stdout)
        except (EOFError, BrokenPipeError, pickle.UnpicklingError, ValueError):
            self.close()
            raise WorkerDied(f"a worker process ended unexpectedly (status {self.process.returncode})") from None
        if failed:
            raise result
        return result  # type: ignore[no-any-return]

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        for stream in (self.process.stdin, self.process.stdout):
            with contextlib.suppress(OSError):
                assert stream
                stream.close()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(*_SELDOM)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    while True:
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            os._exit(0)
        reply: tuple[bool, object]
        try:
            reply = (False, function(*arguments))
        except Exception as error:
            if not isinstance(error, TesseraError):
                error.add_note(traceback.format_exc())
            reply = (True, error)
        try:
            pickle.dump(reply, replies, protocol=5)
            replies.flush()
        except BrokenPipeError:
            os._exit(0)
        del reply, arguments


def _end_with_parent() -> None:
    hangup = select.poll()
    hangup.register(0, select.POLLHUP)
    hangup.poll()
    os._exit(0)


class Pool:
    """Runs calls in `size` processes once `widen` has been called, and in this process until then."""

    def __init__(self, size: int = 0) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._size = size or min(cores, 8)
        self._workers: list[Worker] = []
        self._idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
        self._threads: ThreadPoolExecutor | None = None
        self._on_done: Callable[[int], None] = lambda _: None

    def widen(self) -> None:
        if self._threads is None and self._size > 1:
            self._threads = ThreadPoolExecutor(self._size)
            self._workers = [Worker() for _ in range(self._size)]
            for worker in self._workers:
                self._idle.put(worker)

    def submit(self, function: Callable[..., R], *arguments: object) -> Future[R]:
        if self._threads:
            return self._threads.submit(self._call, function, *arguments)
        done: Future[R] = Future()
        done.set_result(function(*arguments))
        return done

    def map(self, function: Callable[[Any, list[T]], R], context: object, batches: Iterable[list[T]]) -> Iterator[R]:
        """`function(context, batch)` for each batch, in order, holding only a few batches at a time."""
        waiting: deque[tuple[Future[R], int]] = deque()

        def first() -> R:
            run, length = waiting.popleft()
            result = run.result()
            self._on_done(length)
            return result

        for batch in batches:
            waiting.append((self.submit(function, context, batch), len(batch)))
            while waiting and (waiting[0][0].done() or len(waiting) > 3 * self._size):
                yield first()
        while waiting:
            yield first()

    @contextlib.contextmanager
    def counting(self, on_done: Callable[[int], None]) -> Iterator[None]:
        """Within the block, `on_done` is told the length of each batch that `map` has done."""
        before, self._on_done = self._on_done, on_done
        try:
            yield
        finally:
            self._on_done = before

    def _call(self, function: Callable[..., R], *arguments: object) -> R:
        worker = self._idle.get()
        try:
            return worker.call(function, *arguments)
        finally:
            self._idle.put(worker)

    def close(self) -> None:
        """End the processes and give back their memory. `widen` starts new ones."""
        for worker in self._workers:
            worker.process.kill()
        if self._threads:
            self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.close()
        self._threads, self._workers, self._idle = None, [], queue.SimpleQueue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def batched(items: Iterable[T], size: int) -> Iterator[list[T]]:
    batch: list[T] = []
    for item in items:
        batch.append(item)
        if len(batch) == size:
            yield batch
            batch = []
    if batch:
        yield batch


def limit_memory(megabytes: int) -> None:
    """In a worker: make allocations past this size fail. Files that are mapped into memory do not count."""
    os.environ["ARROW_DEFAULT_MEMORY_POOL"] = "system"  # its own allocator would reserve a gigabyte of that at once
    with contextlib.suppress(ValueError, OSError):  # macOS refuses some values
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))


def release_memory() -> None:
    """glibc keeps what the engines' threads have freed, which after a large load is gigabytes."""
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        trim(0)
