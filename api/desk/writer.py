"""The one thread that writes: it runs jobs in their order, and publishes decisions when the curator pauses."""

import logging
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue

from graphstore.catalog import Catalog
from graphstore.operations.report import IngestReport
from graphstore.progress import Bar
from ontology.errors import TesseraError

#: Seconds: the pause after a decision that starts a build, the longest that one waits for a pause, and after a failure.
_PAUSE, _LONGEST_WAIT, _RETRY = 4.0, 60.0, 10.0
_TICK = 0.5
_UNFORESEEN = "Tessera failed; the terminal that runs the desk says why"


@dataclass(frozen=True)
class Result:
    report: IngestReport | None = None
    profile: str = ""  # the name that corrections were saved under
    path: str = ""  # of the collection or work that was made


@dataclass(eq=False)
class Step:
    label: str
    done: int = 0
    total: int | None = None

    def reach(self, done: int, total: int | None) -> None:
        self.done, self.total = done, total


@dataclass
class Job:
    task: str  # add, collect, describe or find
    name: str
    work: Callable[[], Result] = Result
    #: What is done first, beside the other jobs, and can be stopped. It gives the work.
    fetch: Callable[[threading.Event], Callable[[], Result]] | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    steps: list[Step] = field(default_factory=list)
    started: bool = False
    result: Result | None = None
    error: str = ""

    @property
    def ended(self) -> bool:
        return bool(self.result or self.error)

    def again(self) -> "Job":
        return Job(self.task, self.name, self.work, self.fetch)


class Writer:
    """It is also the display of the catalogue's progress, which it passes to the job that is under way."""

    def __init__(self, log: Callable[[str], None]) -> None:
        self.jobs: dict[str, Job] = {}
        self.problem = ""  # why decisions could not be published
        self._log = log
        self._waiting: SimpleQueue[Job | None] = SimpleQueue()
        self._running: dict[threading.Thread, Job] = {}
        self._thread = threading.Thread(target=self._run, name="desk writer", daemon=True)
        self._due, self._latest = 0.0, float("inf")

    def __call__(self, line: str, /) -> None:
        self._log(line)
        self._steps().append(Step(line))

    @contextmanager
    def bar(self, label: str) -> Iterator[Bar]:
        steps = self._steps()
        steps.append(step := Step(label))
        try:
            yield step.reach
        finally:
            steps.remove(step)

    def _steps(self) -> list[Step]:
        job = self._running.get(threading.current_thread()) or self._running.get(self._thread)
        return job.steps if job else []

    def start(self, catalog: Catalog) -> None:
        self._review = catalog.desk.review
        self._thread.start()

    def stop(self) -> None:
        """Finish the jobs, and publish what is left."""
        if self._running:
            self._log("Finishing the write that is under way; Ctrl-C abandons it")
        for thread, job in list(self._running.items()):
            if thread is not self._thread:
                job.stop.set()
                thread.join()
        self._waiting.put(None)
        self._thread.join()

    def submit(self, job: Job) -> Job:
        self.jobs[job.id] = job
        if job.fetch:
            thread = threading.Thread(target=self._fetch, args=(job, job.fetch), name="desk harvest", daemon=True)
            self._running[thread], job.started = job, True
            thread.start()
        else:
            self._waiting.put(job)
        return job

    def _fetch(self, job: Job, fetch: Callable[[threading.Event], Callable[[], Result]]) -> None:
        try:
            job.work = fetch(job.stop)
            self._waiting.put(job)
        except Exception as error:
            job.error = _explained(error)
        del self._running[threading.current_thread()]

    def decided(self) -> None:
        now = time.monotonic()
        self._latest = min(self._latest, now + _LONGEST_WAIT)
        self._due = min(now + _PAUSE, self._latest)

    def _run(self) -> None:
        self._tend()
        while True:
            try:
                if not (job := self._waiting.get(timeout=_TICK)):
                    break
                self._do(job)
            except Empty:
                self._tend()
        self._due = 0.0
        self._tend()

    def _do(self, job: Job) -> None:
        self._running[self._thread], job.started = job, True
        try:
            result = job.work()
            self._review.refresh()
            job.result = result
        except Exception as error:
            job.error = _explained(error)
        del self._running[self._thread]

    def _tend(self) -> None:
        """Also follows what other commands write to the catalogue."""
        try:
            if time.monotonic() >= self._due:
                self._latest = float("inf")
                if self._review.unpublished():
                    self._review.publish()
                self.problem = ""
            self._review.refresh()
        except Exception as error:
            if (problem := _explained(error)) != self.problem:
                self._log(f"warning: decisions are stored, and not published yet: {problem}")
            self.problem, self._due = problem, time.monotonic() + _RETRY


def _explained(error: Exception) -> str:
    if isinstance(error, TesseraError):
        return str(error)
    logging.getLogger("tessera.desk").error("a write failed", exc_info=error)
    return _UNFORESEEN
