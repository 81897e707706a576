"""The functions that run the engine's commands."""

from __future__ import annotations

import array
import functools
import importlib
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence, ValuesView
from typing import Any

from . import _engine
from ._connection import Connection, Message
from ._errors import ArgumentError, Error, warn
from ._hypergraph import Hypergraph
from ._keywords import encode, is_numbers, is_one, take_reading
from ._labels import labels_in
from ._load import load, path_or_name
from ._results import Gains, Result


def stats(data: Any, /, **keywords: Any) -> Result:
    """Describe a hypergraph, as the paper's Table 1 does.

    The result has nodes, hyperedges, degree, clustering and other properties.
    """
    return _run("stats", data, keywords)


def seeds(data: Any, /, k: int | None = None, **keywords: Any) -> Result:
    """Pick k seeds, by default with Greedy.

        best = hyperseed.seeds(h, k=10, beta=0.02, certify=True)
        best.seeds, best.guarantee

    algorithm is a name, such as "hdd" or "h-ris:samples=1000", or a function of h and k. candidates,
    exclude and given are lists of labels. costs and values are dicts by label, or names of attributes.
    """
    return _run("seeds", data, {"k": k} | keywords)


def spread(data: Any, /, seeds: Any = None, **keywords: Any) -> Result:
    """Estimate how many nodes the seeds reach. The result has mean and stderr.

    With course=True, it also has the numbers of susceptible, infected and recovered nodes at each step.
    """
    return _run("spread", data, {"seeds": seeds} | keywords)


def spreads(data: Any, /, sets: Iterable[Iterable[Any]], **keywords: Any) -> Any:
    """Return the mean spread of each set of seeds, exactly as spread gives it, and much sooner.

    All the sets are scored on the same runs. The result is a NumPy array, or an array.array if NumPy
    is not installed. The keywords are runs, rng, share, given, values, and those of the process and the data.
    """
    h = _loaded("spreads", data, keywords)
    lists = []
    for seed_set in labels_in(sets, "sets"):
        if is_one(seed_set):
            raise ArgumentError(f"spreads takes a list of lists of seeds, but one item is {seed_set!r}")
        lists.append(list(map(h._node_labels.text_of, labels_in(seed_set, "a set"))))
    _, reply = _request("spreads", [h], keywords, {"sets": lists})
    return _array_type()(reply["json"]["means"])


def gains(data: Any, /, seeds: Any = (), **keywords: Any) -> Gains:
    """Return what each node would add to the spread of the seeds, as a dict by label.

    The gains come from a fixed sample, which depends on the keywords but not on the seeds. The engine
    keeps the sample for the next call. The keywords are runs, rng, effort, memory, values, and those of
    the process and the data. The gains of seeds that were chosen on the sample tend to be too high, so
    report what spread gives.
    """
    return Gains(_run("gains", data, {"seeds": seeds} | keywords))


def compare(data: Any, /, k: int | None = None, **keywords: Any) -> Result:
    """Compare algorithms by their spread curves. The result has a record for each in algorithms.

    algorithms is a list of names and functions. To name the functions yourself, give a dict.
    """
    return _run("compare", data, {"k": k} | keywords)


def rank(data: Any, /, **keywords: Any) -> Result:
    """Rank each node by its spread as the only seed. The result has ranking, and Kendall's τ in scores."""
    return _run("rank", data, keywords)


def protect(data: Any, /, k: int | None = None, **keywords: Any) -> Result:
    """Pick k nodes to vaccinate, or with hyperedges=True, k groups to close.

    The result has chosen, and the spread before and after.
    """
    return _run("protect", data, {"k": k} | keywords)


def sentinels(data: Any, /, k: int | None = None, **keywords: Any) -> Result:
    """Pick k nodes to watch for an outbreak. The result has chosen, and detected, the chance of detection."""
    return _run("sentinels", data, {"k": k} | keywords)


def benchmark(data: Any = (), /, k: int | None = None, **keywords: Any) -> Result:
    """Compare algorithms on a list of data sets, by default the paper's eight. A dict also names them.

        hyperseed.benchmark([h, "algebra"], algorithms=["hdd", "greedy", my_function]).to_pandas()

    The result has rows, mean_rank and tests. With with_=my_function, the function meets all the
    baselines. With out="folder", the tables and figures for a paper are saved there.
    """
    keywords, items = {"k": k} | keywords, _several(data)
    if isinstance(items, dict):
        reading = take_reading("benchmark", keywords)
        items = [load(item, name=str(name), **reading) for name, item in items.items()]
    has_dict = any(is_numbers(value) for key, value in keywords.items() if key != "algorithms")
    if has_dict and not items:
        raise ArgumentError("a dict by label belongs to one hypergraph, so name the data")
    if all(isinstance(item, (str, os.PathLike)) for item in items) and not has_dict:
        # The folder of the results records names and paths, so that "hyperseed verify" can find the data.
        reading, names = take_reading("benchmark", dict(keywords)), list(map(path_or_name, items))
        loaded = _with_distinct_names([load(name, **reading) for name in names])  # for their labels
        connection, reply = _request("benchmark", [], keywords, {"names": names})
        loaded = loaded or [load(name, **reading) for name in _data_in(reply)]
    else:
        reading = take_reading("benchmark", keywords)
        loaded = _with_distinct_names([load(item, **reading) for item in items])
        connection, reply = _request("benchmark", loaded, keywords)
    by_name = {h.name: h for h in loaded}
    return Result(connection, reply, lambda row: by_name[row["data"]])


def _data_in(reply: Message) -> list[str]:
    return list(dict.fromkeys(row["data"] for row in reply["json"].get("rows", ())))


def _several(data: Any) -> list[Any] | dict[Any, Any]:
    """Tell several data sets from one hypergraph, which may also be a list or a dict of lists."""

    def is_hyperedge(item: Any) -> bool:
        return isinstance(item, (list, tuple, set, frozenset)) and any(map(is_one, item))

    if isinstance(data, dict):
        return [data] if any(map(is_hyperedge, data.values())) else data
    if isinstance(data, (list, tuple, set, Iterator, ValuesView)):
        items = list(data)
        return [items] if any(map(is_hyperedge, items)) else items
    return [data]


def _with_distinct_names(data: list[Hypergraph]) -> list[Hypergraph]:
    """Number equal names in the way that the engine does."""
    distinct: dict[str, Hypergraph] = {}
    for h in data:
        name, number = h.name, 2
        while name in distinct:
            name, number = f"{h.name} ({number})", number + 1
        distinct[name] = h if name == h.name else load(h, name=name)
    return list(distinct.values())


def _loaded(command: str, data: Any, keywords: dict[str, Any]) -> Hypergraph:
    reading = take_reading(command, keywords)
    return data if isinstance(data, Hypergraph) and not reading else load(data, **reading)


def _run(command: str, data: Any, keywords: dict[str, Any]) -> Result:
    h = _loaded(command, data, keywords)
    return Result(*_request(command, [h], keywords), lambda _: h)


def _request(
    command: str, data: Sequence[Hypergraph], keywords: dict[str, Any], more: Message | None = None
) -> tuple[Connection, Message]:
    encoded = encode(command, keywords, data)
    functions, tracebacks = encoded.functions, {""}
    functions.data = data
    connection = _engine.current()

    def answer(question: Message) -> Message:
        found = functions.select(connection, question["select"])
        traceback = found.pop("traceback", "")
        # In seeds, the exception ends the call, and becomes the cause of its error.
        if traceback not in tracebacks and command != "seeds":
            tracebacks.add(traceback)
            print(traceback, end="", file=sys.stderr)
        return found

    handles = [h._handle_in(connection) for h in data]
    request = encoded.request() | {"handles": [handle.number for handle in handles]} | (more or {})
    try:
        reply = connection.request(request, answer)
    except Error as error:
        raise error.with_traceback(None) from functions.last_exception
    for remark in reply["remarks"] or ():
        warn(remark)
    return connection, reply


@functools.cache
def _array_type() -> Callable[[list[float]], Any]:
    try:
        return functools.partial(importlib.import_module("numpy").array, dtype=float)
    except ImportError:
        return functools.partial(array.array, "d")
