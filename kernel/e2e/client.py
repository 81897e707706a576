"""A thin layer over jupyter_client, for the tests and the benchmark."""

import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import KernelManager

TIMEOUT = 60
Message = dict[str, Any]


@dataclass
class Exchange:
    """The content of a reply, and all that was published for its request, from busy to idle."""

    reply: Message
    published: list[Message]

    @property
    def kinds(self) -> list[str]:
        return [m["msg_type"] for m in self.published]

    def contents(self, kind: str) -> list[Message]:
        return [m["content"] for m in self.published if m["msg_type"] == kind]

    def text(self, stream: str = "stdout") -> str:
        return "".join(c["text"] for c in self.contents("stream") if c["name"] == stream)

    @property
    def result(self) -> str:
        (result,) = self.contents("execute_result")
        return str(result["data"]["text/plain"])


class Client:
    def __init__(self, manager: KernelManager, raw: BlockingKernelClient) -> None:
        self.manager, self.raw = manager, raw

    def send(self, kind: str, content: Message | None = None, channel: str = "shell") -> str:
        """Send exactly this content, and return the message's id."""
        message = self.raw.session.msg(kind, content or {})
        getattr(self.raw, f"{channel}_channel").send(message)
        return str(message["header"]["msg_id"])

    def messages(self, request: str, channel: str = "iopub") -> Iterator[Message]:
        """Yield the messages for one request, and discard the others."""
        while True:
            message = getattr(self.raw, f"get_{channel}_msg")(timeout=TIMEOUT)
            if message["parent_header"].get("msg_id") == request:
                yield message

    def until_idle(self, request: str) -> list[Message]:
        published = []
        for message in self.messages(request):
            published.append(message)
            if message["content"].get("execution_state") == "idle":
                break
        return published

    def finish(self, request: str, channel: str = "shell") -> Exchange:
        published = self.until_idle(request)
        return Exchange(next(self.messages(request, channel))["content"], published)

    def ask(self, kind: str, channel: str = "shell", **content: Any) -> Exchange:
        return self.finish(self.send(kind, content, channel), channel)

    def run(self, code: str, **options: Any) -> Exchange:
        return self.ask("execute_request", code=code, **options)

    def move(self, comm: str, value: float, attribute: str = "value") -> str:
        """Set a control as a front end does, and return the message's id."""
        data = {"method": "update", "state": {attribute: value}, "buffer_paths": []}
        return self.send("comm_msg", {"comm_id": comm, "data": data})

    def start(self, code: str) -> str:
        """Send a cell, and return its id once it has printed something."""
        request = self.send("execute_request", {"code": code})
        for message in self.messages(request):
            if message["msg_type"] == "stream":
                break
            if message["msg_type"] == "error":
                raise RuntimeError(message["content"])
        return request


@contextmanager
def connected(manager: KernelManager, raw: BlockingKernelClient | None = None) -> Iterator[Client]:
    """Connect to a running kernel, and wait until its iopub has welcomed us."""
    raw = raw or manager.blocking_client()
    raw.start_channels(hb=False)
    try:
        while raw.get_iopub_msg(timeout=TIMEOUT)["msg_type"] != "iopub_welcome":
            pass
        yield Client(manager, raw)
    finally:
        raw.stop_channels()


@contextmanager
def started(manager: KernelManager, **options: Any) -> Iterator[Client]:
    manager.start_kernel(**options)
    try:
        with connected(manager) as client:
            yield client
    finally:
        manager.shutdown_kernel(now=True)


def listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def eventually(condition: Any, what: str) -> None:
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain for {what}")
        time.sleep(0.05)
