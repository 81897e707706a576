"""Run the user's Python functions as algorithms."""

from __future__ import annotations

import functools
import importlib
import inspect
import os
import time
import traceback
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from ._connection import Connection, Message
from ._errors import ArgumentError, is_ours
from ._hypergraph import Hypergraph
from ._labels import labels_in
from ._results import Result

Function = Callable[..., Any]
F = TypeVar("F", bound=Function)

_FEATURES = ("weights", "direction", "time", "probabilities", "susceptibilities")


def honours(*features: str) -> Callable[[F], F]:
    """Declare the features of the data that an algorithm takes into account.

        @hyperseed.honours("direction")
        def mine(h, k): ...

    Without this, a function is refused for data whose directions, probabilities or susceptibilities
    count. On timed data, it is given all the hyperedges without their times, and results say so.
    """
    for feature in features:
        if feature not in _FEATURES:
            raise ArgumentError(f"honours takes the names {', '.join(_FEATURES)}, and not {feature!r}")

    def declare(function: F) -> F:
        function.__dict__["_hyperseed_honours"] = (*_honoured_by(function), *features)
        return function

    return declare


def _honoured_by(function: Function) -> tuple[str, ...]:
    inherited = _honoured_by(function.func) if isinstance(function, functools.partial) else ()
    return tuple(getattr(function, "_hyperseed_honours", inherited))


def _name_of(function: Function) -> str:
    if isinstance(function, functools.partial) and not hasattr(function, "__name__"):
        settings = ", ".join(f"{key}={value}" for key, value in function.keywords.items())
        return f"{_name_of(function.func)} ({settings})" if settings else _name_of(function.func)
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>")


def _describe(function: Function, name: str) -> Message:
    """Describe a function as the Go type own.Function does."""
    signature = inspect.signature(function)
    further = list(signature.parameters.values())[2:]
    is_fixed = isinstance(function, functools.partial) and "rng" in function.keywords
    is_random = not is_fixed and any(p.name == "rng" for p in further)
    try:
        signature.bind("h", "k", **({"rng": 0} if is_random else {}))
    except TypeError as error:
        raise ArgumentError(
            f"{name} cannot be an algorithm, because it cannot be called as {name}(h, k): {error}"
        ) from None
    parameters = []
    for p in further:
        if p.name != "rng" and p.default is not p.empty and p.kind is not p.POSITIONAL_ONLY:
            kind = next((t for t in (bool, int, float, str) if isinstance(p.default, t)), type(p.default))
            parameters.append({"name": p.name, "type": kind.__name__, "default": str(p.default)})
    return {"name": name, "parameters": parameters, "random": is_random, "honours": _honoured_by(function)}


class Functions:
    """The functions that the engine may ask for seeds, during one call or in one worker."""

    def __init__(self) -> None:
        self.described: list[Message] = []
        # If a hypergraph of the engine is one of these, or was made from one, it has the same labels.
        self.data: Sequence[Hypergraph] = ()
        self.last_exception: BaseException | None = None
        self._by_name: dict[str, tuple[Function, bool]] = {}
        self._previous: Hypergraph | None = None

    def add(self, function: Function, name: str | None = None, *, taken: Iterable[str] = ()) -> str:
        """Return the name of the function, which gets a number if it is taken."""
        name = first = name or _name_of(function)
        used = {other.lower() for other in (*self._by_name, *taken)}
        for number in range(2, len(used) + 2):
            if name.lower() in used:
                name = f"{first} ({number})"
        self.described.append(_describe(function, name))
        self._by_name[name] = function, self.described[-1]["random"]
        return name

    def select(self, connection: Connection, question: Message) -> Message:
        """Call a function, and answer as the Go type selection expects."""
        function, is_random = self._by_name[question["function"]]
        h = self._hypergraph(connection, question["hypergraph"])
        values = question["values"] | ({"rng": question["rng"]} if is_random else {})
        start = _cpu_seconds()
        try:
            answer = _answer_for(h, function(h, question["k"], **values))
        except (Exception, SystemExit) as error:  # noqa: BLE001 - any of them fails only this call
            self.last_exception = error
            answer = {"exception": "it raised " + summary_of(error), "traceback": traceback_of(error)}
        return answer | {"cpu_seconds": _cpu_seconds() - start}

    def _hypergraph(self, connection: Connection, facts: Message) -> Hypergraph:
        h = Hypergraph(connection, facts, None)
        named = [known for known in self.data if known.name == h.name]
        for known in named or self.data[:1]:
            labels = known._node_labels, known._hyperedge_labels
            h._node_labels, h._hyperedge_labels = reversed(labels) if facts["dual"] else labels
        # A benchmark calls a function many times on the same data, and should not time its transfer each time.
        previous, self._previous = self._previous, h
        if previous is not None and (previous.name, previous._facts["digest"]) == (h.name, facts["digest"]):
            h._known_structure = previous._known_structure
        return h


def _answer_for(h: Hypergraph, returned: Any) -> Message:
    if isinstance(returned, (str, bytes)) or not isinstance(returned, Iterable):
        what = "None" if returned is None else f"a value of the type {type(returned).__name__}"
        return {"exception": f"it returned {what}, and not a list of labels"}
    if isinstance(returned, Result):
        returned = returned.chosen if "chosen" in returned else returned.seeds
    texts = list(map(h._node_labels.text_of, labels_in(returned, "its result")))
    if not isinstance(returned, (set, frozenset)):
        return {"seeds": texts}
    note = "it returned a set, which has no order, so only the last point of its spread curve is meaningful."
    return {"seeds": sorted(texts), "notes": [note]}


def _cpu_seconds() -> float:
    """Include the processes that have been started and have ended, such as those of a pool."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def _users_frames(error: BaseException) -> list[traceback.FrameSummary]:
    return [frame for frame in traceback.extract_tb(error.__traceback__) if _is_users(frame)]


def _is_users(frame: traceback.FrameSummary) -> bool:
    is_import = frame.filename.startswith("<frozen importlib") or frame.filename == importlib.__file__
    return not is_ours(frame.filename) and not is_import


def summary_of(error: BaseException) -> str:
    """Describe an exception in one line, with the place at which it left the user's file."""
    summary = f"{type(error).__name__}: {error}".partition("\n")[0].rstrip(".: ")
    frames = _users_frames(error)
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    return f"{summary} (in {own[-1].name}, line {own[-1].lineno})" if own else summary


def traceback_of(error: BaseException) -> str:
    """Return the traceback without the frames of this package."""
    shown = traceback.TracebackException.from_exception(error)
    shown.stack = traceback.StackSummary.from_list([frame for frame in shown.stack if _is_users(frame)])
    return "".join(shown.format())
