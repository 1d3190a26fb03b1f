"""Costly requests wait for threads of their own, so that a flood of one kind cannot hold up the others."""

import asyncio
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

T = TypeVar("T")


def busy() -> HTTPException:
    return HTTPException(503, "too many requests are waiting; send this one again in a moment")


class Queue:
    """Python runs one thread at a time, so more threads would serve no more, and only slow the pages down."""

    def __init__(self, name: str, threads: int, most_waiting: int) -> None:
        self._threads, self._most = ThreadPoolExecutor(threads, f"tessera-{name}"), threads + most_waiting
        self._turns: set[object] = set()

    async def run(self, work: Callable[..., T], *arguments: object) -> T:
        if len(self._turns) >= self._most:
            raise busy()
        turn = self._threads.submit(work, *arguments)
        self._turns.add(turn)
        turn.add_done_callback(self._turns.discard)
        return await asyncio.wrap_future(turn)

    def of(self, view: Callable[[Request], Response]) -> Callable[[Request], Awaitable[Response]]:
        """The view as an endpoint that waits here."""

        async def endpoint(request: Request) -> Response:
            return await self.run(view, request)

        return endpoint
