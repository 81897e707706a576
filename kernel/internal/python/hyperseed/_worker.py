"""The Python process that hyperseed starts for --with mine.py."""

from __future__ import annotations

import base64
import contextlib
import importlib
import os
import signal
import sys

from . import _engine, _modules, _user_file
from ._connection import Connection, Message
from ._errors import Error
from ._functions import Functions, traceback_of


class Worker:
    def __init__(self) -> None:
        # The messages get copies of the standard streams. Whatever is printed, even by a library in C,
        # then goes to stderr, and input() finds the end of a file.
        incoming, outgoing, self._stderr = os.dup(0), os.dup(1), os.dup(2)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        os.write(outgoing, b"hyperseed worker\n")
        self._is_busy = False
        self._functions = Functions()
        self._connection = Connection(incoming, outgoing, at_end=self._end_if_busy)
        _engine.use_parent(self._connection)

    def work(self) -> None:
        with contextlib.suppress(Error):  # the parent has ended
            self._connection.request({"method": "work"}, self._answer)

    def _answer(self, question: Message) -> Message:
        self._is_busy = True
        if "load" in question:
            answer = self._load(question["load"]["path"], base64.b64decode(question["load"]["text"]))
        else:
            with contextlib.suppress(OSError):
                os.chdir(question["select"]["folder"])
            answer = self._functions.select(self._connection, question["select"])
            answer["notes"] = [*answer.get("notes", ()), *_user_file.notes()]
        self._is_busy = False
        os.write(self._stderr, b"\0")  # this tells the parent that it has seen all the prints
        return answer

    def _load(self, path: str, text: bytes) -> Message:
        try:
            self._functions = _user_file.run(self._connection, path, text)
        except (Exception, SystemExit) as error:  # noqa: BLE001 - the parent reports it
            advice = ""
            if isinstance(error, ImportError):
                advice = (
                    f"The Python is {sys.executable}. To choose another, set HYPERSEED_PYTHON to its path."
                )
            return {"error": f"the file cannot be run:\n{traceback_of(error)}{advice}".rstrip()}
        if not self._functions.described:
            return {
                "error": "no top-level function has h and k as its first parameters; add one, as in def mine(h, k)"
            }
        return {"functions": self._functions.described}

    def _end_if_busy(self) -> None:
        """The parent has ended or was interrupted, so end the function and any processes that it has started."""
        if not self._is_busy:
            return
        _modules.remove_stubs()
        if sys.platform != "win32":
            os.killpg(0, signal.SIGKILL)
        os._exit(1)


def main() -> None:
    # Only the parent acts on Ctrl-C.
    if sys.platform == "win32":
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    else:
        os.setsid()
    # The client is imported now, because the user's folder may have a module with the name of one that it needs.
    importlib.import_module("hyperseed._commands")
    Worker().work()
