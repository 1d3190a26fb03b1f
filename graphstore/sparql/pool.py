"""The worker processes that answer queries over HTTP, under limits on time, memory and queue length."""

import signal
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from graphstore.settings import Settings
from graphstore.sparql.evaluation import evaluate
from graphstore.sparql.job import Answer, Job, or_unsortable
from graphstore.sparql.routing import warn
from graphstore.workers import Worker, WorkerDied, limit_memory
from ontology.errors import LimitError, QueryError, TesseraError

_START_SECONDS = 60


class UnavailableError(LimitError):
    """A limit that the same request may stay within when the server is less busy."""


class Ticket:
    """A query that waits or runs."""

    future: Future[Answer]

    def __init__(self, job: Job) -> None:
        self.job, self.made = job, time.monotonic()
        self.worker: Worker | None = None
        self.withdrawn = False


class QueryPool:
    """Workers start when they are first needed, and so does the one that takes a killed worker's place."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._threads = ThreadPoolExecutor(settings.sparql_workers, "sparql")
        self._lock = threading.RLock()
        self._tickets: set[Ticket] = set()
        self._idle: dict[Worker, Path] = {}  # each with the snapshot whose files it has open

    def submit(self, job: Job) -> Ticket:
        settings, ticket = self._settings, Ticket(job)
        with self._lock:
            if len(self._tickets) >= settings.sparql_workers + settings.sparql_queue:
                raise UnavailableError(
                    f"more queries are waiting than sparql_queue allows ({settings.sparql_queue}); try again shortly"
                )
            self._tickets.add(ticket)
            ticket.future = self._threads.submit(self._run, ticket)
        return ticket

    def withdraw(self, ticket: Ticket) -> None:
        """Nobody waits for the answer any more. Does nothing to a query that has ended."""
        with self._lock:
            ticket.withdrawn = True
            self._tickets.discard(ticket)
            if ticket.worker:
                ticket.worker.process.kill()

    def retire(self, current: Path | None) -> None:
        """End the idle workers that have another snapshot open, whose disk space they would keep."""
        with self._lock:
            stale = [worker for worker, path in self._idle.items() if path != current]
            for worker in stale:
                del self._idle[worker]
        for worker in stale:
            worker.close()

    def close(self) -> None:
        """End every query and every worker."""
        with self._lock:
            for ticket in list(self._tickets):
                self.withdraw(ticket)
        self.retire(None)

    def _run(self, ticket: Ticket) -> Answer:
        seconds = self._settings.sparql_timeout
        try:
            if time.monotonic() - ticket.made > seconds:
                raise UnavailableError(
                    f"no worker came free within sparql_timeout ({seconds:g} s); try again, or raise sparql_workers"
                )
            worker = self._take(ticket)
            try:
                answer = worker.call(evaluate, ticket.job, timeout=seconds)
                warn(answer.warning)
                return answer
            except TimeoutError:
                raise UnavailableError(f"the query ran longer than sparql_timeout allows ({seconds:g} s)") from None
            except (WorkerDied, MemoryError):
                worker.close()
                raise self._cause(ticket, worker.process.returncode) from None
        finally:
            self._give_back(ticket)

    def _take(self, ticket: Ticket) -> Worker:
        with self._lock:
            if ticket.withdrawn:
                raise self._cause(ticket, None)
            while self._idle:
                worker, _ = self._idle.popitem()
                if worker.process.poll() is None:
                    ticket.worker = worker
                    return worker
                worker.close()
        worker = Worker(quiet=True)
        try:
            worker.call(_prepare, self._settings.sparql_memory_mb, timeout=_START_SECONDS)
        except (WorkerDied, TimeoutError):
            raise UnavailableError("a SPARQL worker could not be started; try again") from None
        with self._lock:
            ticket.worker = worker
            if ticket.withdrawn:
                raise self._cause(ticket, None)
        return worker

    def _give_back(self, ticket: Ticket) -> None:
        with self._lock:
            worker, ticket.worker = ticket.worker, None
            self._tickets.discard(ticket)
            if worker and not ticket.withdrawn and worker.process.poll() is None:
                self._idle[worker] = ticket.job.source.path
                return
        if worker:
            worker.close()

    def _cause(self, ticket: Ticket, status: int | None) -> TesseraError:
        if ticket.withdrawn:
            return UnavailableError("the query was stopped because the server is shutting down")
        if status in (-signal.SIGSEGV, -signal.SIGBUS):
            return QueryError("the query is nested too deeply to be evaluated")
        megabytes = self._settings.sparql_memory_mb
        other = or_unsortable(ticket.job.query)
        return LimitError(f"the query needs more memory than sparql_memory_mb allows ({megabytes} MB){other}")


def _prepare(megabytes: int) -> None:
    """Being defined here makes a new worker import the engine now, outside any query's time."""
    limit_memory(megabytes)
