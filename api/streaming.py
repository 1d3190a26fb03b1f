"""Streaming a response from an iterator that one thread must make, read and drop, as the store's iterators demand."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable, Generator, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor

from starlette.responses import StreamingResponse
from starlette.types import Message, Receive, Scope, Send

# A client that has stopped reading would otherwise keep a thread and a snapshot for ever.
_STALL_SECONDS = 120


class ThreadedResponse(StreamingResponse):
    """`pieces` is called, and what it gives is read, in a thread of this response's own."""

    def __init__(self, pieces: Callable[[], Iterable[bytes]], media_type: str, headers: Mapping[str, str]) -> None:
        def read() -> Generator[bytes, None, None]:
            yield from pieces()

        self._thread, self._source = ThreadPoolExecutor(1), read()
        super().__init__(self._pieces(), headers=headers, media_type=media_type)

    async def _pieces(self) -> AsyncIterator[bytes]:
        while (piece := await asyncio.wrap_future(self._thread.submit(next, self._source, None))) is not None:
            if piece:
                yield piece

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["method"] == "HEAD":
            self._source.close()

        async def impatiently(message: Message) -> None:
            await asyncio.wait_for(send(message), _STALL_SECONDS)

        try:
            with contextlib.suppress(TimeoutError):
                await super().__call__(scope, receive, impatiently)
        finally:
            self._thread.submit(self._source.close)
            self._thread.shutdown(wait=False)
