"""Writes that run while the curator goes on."""

import threading
import time

from api.desk.writer import Job, Result
from graphstore import StorageError
from graphstore.progress import task


def test_a_job_tells_its_progress_and_after_a_failure_can_be_tried_again(curator):
    said, go_on, attempts = threading.Event(), threading.Event(), []

    def work():
        attempts.append(1)
        if len(attempts) > 1:
            return Result(path="works/x")
        with task(curator.catalog.progress, "Reading records") as reading:
            reading.reach(10_000)
            said.set()
            go_on.wait(60)
        raise StorageError("no room to write")

    job = curator.desk.writer.submit(Job("describe", "A job", work))
    assert said.wait(60)
    progress = curator.get(f"jobs/{job.id}/progress", headers={"Accept-Language": "pt"}).json()
    go_on.set()
    assert progress == {"ended": False, "lines": ["Lendo os registros: 10.000"]}
    while not job.ended:
        time.sleep(0.05)
    page = curator.get(f"jobs/{job.id}")
    assert "no room to write" in curator.read(page, "//*[@role='alert']")
    assert "saved and published" in curator.read(curator.submit(page, {}))
