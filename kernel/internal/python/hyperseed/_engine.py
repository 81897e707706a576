"""Keep one engine running for this Python process."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import threading
from typing import Any

from ._connection import Connection
from ._errors import EngineError, warn
from ._program import installed_program

# The variables that the engine reads, and that the user may set at any time.
_VARIABLES = ("HYPERSEED_DATA", "HYPERSEED_MIRROR", "HYPERSEED_OFFLINE")

_starting = threading.Lock()
_current: Connection | None = None
# The folder and the variables that the engine was last told.
_surroundings: dict[str, Any] = {}


def current() -> Connection:
    """Return the connection to the engine. Start the engine if it is not running."""
    global _current, _surroundings
    with _starting:
        unreported = None
        if _current is None or _current.ended:
            if _current and not _current.end_was_reported:
                unreported = _current.how_it_ended()
            _current, _surroundings = _start(), {}
        if _current.child and (now := _surroundings_now()) != _surroundings:
            _current.request({"method": "surroundings", **now})
            _surroundings = now
        connection = _current
    if unreported:
        warn(unreported + " It has been started again.")
    return connection


def use_parent(connection: Connection) -> None:
    """Make a worker's calls go to the program that has started it."""
    global _current
    _current = connection


def _surroundings_now() -> dict[str, Any]:
    variables = {name: os.environ.get(name, "") for name in _VARIABLES}
    variables["HYPERSEED_PYTHON"] = os.environ.get("HYPERSEED_PYTHON") or sys.executable
    try:
        folder = os.getcwd()
    except FileNotFoundError:  # the folder has been deleted
        folder = ""
    return {"folder": folder, "variables": variables}


def _start() -> Connection:
    program = os.environ.get("HYPERSEED_BINARY") or installed_program() or shutil.which("hyperseed")
    if not program:
        raise EngineError("The program hyperseed is missing from this environment: install its wheel again.")
    # Ctrl-C goes to a whole group of processes, and must not end the engine.
    own_group: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        own_group = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    (engine_reads, we_write), (we_read, engine_writes) = os.pipe(), os.pipe()
    try:
        child = subprocess.Popen([program, "serve"], stdin=engine_reads, stdout=engine_writes, **own_group)
    except OSError as error:
        os.close(we_read)
        os.close(we_write)
        raise EngineError(f"The program {program} cannot be started: {error.strerror}.") from None
    finally:
        os.close(engine_reads)
        os.close(engine_writes)
    return Connection(we_read, we_write, child=child)


def _after_fork_in_child() -> None:
    if _current:
        _current.abandon()
    _starting.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_after_fork_in_child
    )
