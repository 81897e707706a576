"""A client for Jupyter's debug protocol, for the tests."""

from itertools import count
from typing import Any

from client import TIMEOUT, Client, Exchange, Message


class Debugger:
    """Unlike Client, it keeps every published message, because events belong to no request."""

    def __init__(self, kernel: Client) -> None:
        self.kernel, self.sequence = kernel, count(1)
        self.published: list[Message] = []
        self.events: list[Message] = []  # those that no test has asked for yet
        self.cell = ""  # the id of the last execute_request

    def post(self, command: str, **arguments: Any) -> str:
        request = {"type": "request", "seq": next(self.sequence), "command": command, "arguments": arguments}
        return self.kernel.send("debug_request", request, "control")

    def response(self, request: str) -> Message:
        return dict(next(self.kernel.messages(request, "control"))["content"])

    def attempt(self, command: str, **arguments: Any) -> Message:
        return self.response(self.post(command, **arguments))

    def ask(self, command: str, **arguments: Any) -> Any:
        response = self.attempt(command, **arguments)
        if not response["success"]:
            raise RuntimeError(response)
        return response["body"]

    def attach(self, client: str = "tests") -> None:
        self.ask("initialize", clientID=client, adapterID="hyperseed")
        self.ask("attach")

    def set_breakpoints(self, code: str, *lines: int) -> list[int]:
        source = {"path": self.ask("dumpCell", code=code)["sourcePath"]}
        body = self.ask("setBreakpoints", source=source, breakpoints=[{"line": line} for line in lines])
        return [breakpoint["line"] for breakpoint in body["breakpoints"]]

    def receive(self) -> None:
        message = self.kernel.raw.get_iopub_msg(timeout=TIMEOUT)
        self.published.append(message)
        if message["msg_type"] == "debug_event":
            self.events.append(message["content"])

    def of_cell(self) -> list[Message]:
        return [m for m in self.published if m["parent_header"].get("msg_id") == self.cell]

    def cell_has_ended(self) -> bool:
        return any(m["content"].get("execution_state") == "idle" for m in self.of_cell())

    def event(self, name: str) -> Message:
        """Wait for an event, and drop the events before it."""
        while True:
            while not self.events:
                self.receive()
            if (event := self.events.pop(0))["event"] == name:
                return dict(event["body"])

    def start(self, code: str) -> None:
        self.published.clear()
        self.cell = self.kernel.send("execute_request", {"code": code})

    def stop(self) -> Message | None:
        """Wait for the next stop. Return None if the cell ends first."""
        while not any(event["event"] == "stopped" for event in self.events):
            if self.cell_has_ended():
                return None
            self.receive()
        return self.event("stopped")

    def finish(self) -> Exchange:
        if self.stop():
            raise RuntimeError(f"the cell has stopped at {self.stack()}")
        return Exchange(next(self.kernel.messages(self.cell, "shell"))["content"], self.of_cell())

    def run(self, code: str) -> Exchange:
        self.start(code)
        return self.finish()

    def run_to(self, code: str, *lines: int) -> None:
        self.set_breakpoints(code, *lines)
        self.start(code)
        if not self.stop():
            raise RuntimeError(f"the cell has not stopped: {self.finish()}")

    def go(self, command: str) -> list[tuple[str, int]]:
        """Go on, and return the stack at the next stop. It is empty if the cell has ended."""
        self.ask(command, threadId=1)
        return self.stack() if self.stop() else []

    def frames(self) -> list[Message]:
        return list(self.ask("stackTrace", threadId=1)["stackFrames"])

    def stack(self) -> list[tuple[str, int]]:
        return [(frame["name"], frame["line"]) for frame in self.frames()]

    def unfold(self, variable: Message) -> dict[str, Message]:
        children = self.ask("variables", variablesReference=variable["variablesReference"])["variables"]
        return {child["name"]: child for child in children}

    def scope(self, name: str = "Locals", frame: int = 0) -> dict[str, Message]:
        scopes = self.ask("scopes", frameId=self.frames()[frame]["id"])["scopes"]
        return self.unfold(next(scope for scope in scopes if scope["name"] == name))

    def values(self, name: str = "Locals", frame: int = 0) -> dict[str, str]:
        return {name: variable["value"] for name, variable in self.scope(name, frame).items()}

    def evaluate(self, code: str, frame: int = 0) -> Message:
        return self.attempt("evaluate", expression=code, frameId=self.frames()[frame]["id"], context="repl")

    def value_of(self, code: str, frame: int = 0) -> str:
        response = self.evaluate(code, frame)
        if not response["success"]:
            raise RuntimeError(response)
        return str(response["body"]["result"])
