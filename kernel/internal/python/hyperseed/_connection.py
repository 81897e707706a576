"""Exchange messages with the engine. The Go package that holds this file describes the messages."""

from __future__ import annotations

import collections
import contextlib
import itertools
import json
import os
import queue
import subprocess
import threading
import time
from collections.abc import Callable
from typing import Any

from ._errors import ArgumentError, EngineError, Error
from ._progress import Bar

Message = dict[str, Any]
Answerer = Callable[[Message], Message]

# The engine has this many seconds to stop a cancelled call. Only a user's Go code can take longer.
SECONDS_TO_CANCEL = 5


class Connection:
    """The pipes to one engine, which any number of threads may use at once.

    Only two background threads touch the pipes. Ctrl-C never reaches such a thread, so it cannot cut
    a message in two.
    """

    def __init__(
        self,
        incoming: int,
        outgoing: int,
        *,
        child: subprocess.Popen[bytes] | None = None,
        at_end: Callable[[], None] | None = None,
    ) -> None:
        self.child = child
        self.ended = False
        self.end_was_reported = False
        self.released: collections.deque[int] = collections.deque()
        self._at_end = at_end
        self._pipes = {incoming, outgoing}
        self._ids = itertools.count(1)
        self._inboxes: dict[int, queue.SimpleQueue[Message | None]] = {}
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        threading.Thread(target=self._read, args=(incoming,), name="hyperseed reader", daemon=True).start()
        threading.Thread(target=self._write, args=(outgoing,), name="hyperseed writer", daemon=True).start()

    def request(self, message: Message, answerer: Answerer | None = None) -> Any:
        """Send a request and return its result. Meanwhile, this thread answers the engine's questions."""
        number = next(self._ids)
        line = _encode({**message, "id": number, "released": self._take_released()})
        inbox = self._inboxes[number] = queue.SimpleQueue()
        try:
            self._outbox.put(line)
            reply = self._await_reply(inbox, answerer)
        except BaseException:
            self._cancel(number, inbox)
            raise
        finally:
            del self._inboxes[number]
        if "error" in reply:
            raise (ArgumentError if reply["argument"] else Error)(reply["error"])
        return reply["result"]

    def how_it_ended(self) -> str:
        """Describe the end of the engine, and remember that the user has been told."""
        self.end_was_reported = True
        status = self.child.returncode if self.child else None
        if status is None:
            return "The engine has ended."
        if status < 0:
            cause = ", as happens when the memory runs out" if status == -9 else ""
            return f"The engine was killed by signal {-status}{cause}."
        return f"The engine has ended with exit status {status}."

    def abandon(self) -> None:
        """Let go of the engine of the parent process, after a fork. It then still ends with that parent."""
        self.ended = self.end_was_reported = True
        for pipe in list(self._pipes):
            self._close(pipe)

    def _await_reply(self, inbox: queue.SimpleQueue[Message | None], answerer: Answerer | None) -> Message:
        with contextlib.closing(Bar()) as bar:
            while not self.ended or not inbox.empty():
                try:
                    message = inbox.get(timeout=0.2)  # on Windows, Ctrl-C cannot end a wait without a limit
                except queue.Empty:
                    continue
                if message is None:
                    break
                if "progress" in message:
                    bar.show(message["progress"])
                elif "ask" in message and answerer:
                    answer = answerer(message)
                    self._outbox.put(_encode({"method": "answer", "ask": message["ask"], "answer": answer}))
                else:
                    return message
        raise EngineError(self.how_it_ended() + " The next call starts it again, with your hypergraphs.")

    def _cancel(self, number: int, inbox: queue.SimpleQueue[Message | None]) -> None:
        """Wait until the engine has stopped a call, so that the call no longer writes any files."""
        self._outbox.put(_encode({"method": "cancel", "id": number}))
        deadline = time.monotonic() + SECONDS_TO_CANCEL
        while not self.ended and time.monotonic() < deadline:
            with contextlib.suppress(queue.Empty):
                message = inbox.get(timeout=0.2)
                if message is None or "cancelled" in message:
                    return
        if self.child and not self.ended and len(self._inboxes) == 1:
            self.end_was_reported = True
            self.child.kill()
            self.child.wait()
            self.ended = True

    def _take_released(self) -> list[int]:
        handles = []
        with contextlib.suppress(IndexError):  # another thread may take the last one
            while self.released:
                handles.append(self.released.popleft())
        return handles

    def _read(self, pipe: int) -> None:
        try:
            unfinished: list[bytes] = []
            while chunk := os.read(pipe, 1 << 16):
                *ends, rest = chunk.split(b"\n")
                for end in ends:
                    message = json.loads(b"".join([*unfinished, end]))
                    unfinished.clear()
                    if inbox := self._inboxes.get(message["id"]):
                        inbox.put(message)
                unfinished.append(rest)
        finally:
            self._close(pipe)
            self._end()

    def _end(self) -> None:
        self._outbox.put(None)  # this closes the other pipe, which ends an engine that is still running
        if self.child:
            self.child.wait()
        if self._at_end:
            self._at_end()
        self.ended = True
        for inbox in list(self._inboxes.values()):
            inbox.put(None)

    def _write(self, pipe: int) -> None:
        with contextlib.suppress(OSError):  # the reader notices that the engine has ended
            while (line := self._outbox.get()) is not None:
                rest = memoryview(line)
                while rest:
                    rest = rest[os.write(pipe, rest) :]
        self._close(pipe)

    def _close(self, pipe: int) -> None:
        self._pipes.discard(pipe)
        os.close(pipe)


def _encode(message: Message) -> bytes:
    return json.dumps(message, allow_nan=False).encode() + b"\n"


class Handle:
    """A hypergraph or a figure that one engine keeps, until this object is gone."""

    def __init__(self, connection: Connection, number: int) -> None:
        self.connection, self.number = connection, number

    def __del__(self) -> None:
        self.connection.released.append(self.number)
