"""Load hypergraphs into the engine."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from . import _engine, _packages
from ._errors import ArgumentError, warn
from ._frames import from_frame
from ._graphs import from_networkx
from ._hypergraph import Hypergraph, Origin
from ._keywords import encode, is_numbers
from ._lists import from_lists
from ._sources import Source, is_instance


def load(data: Any, /, *, name: str | None = None, **keywords: Any) -> Hypergraph:
    """Load a hypergraph once, for use in many calls.

    data is one of these:

    - the name of a data set, or the path of a file;
    - a list or a dict of hyperedges, each of which is a list of nodes;
    - a pandas DataFrame, which is read like a CSV file;
    - a hypergraph of XGI, HyperNetX or hypergraphx, or a graph of NetworkX;
    - a Hypergraph, to which the keywords then apply.

    name is the name that tables show. The other keywords are the flags for reading data, such as
    node_column="person", weights=True, directed=True or window="1h". Weights, directions, times and
    probabilities count only if you ask for them.

    The labels in results are the objects that you gave. The labels of a file are ints if all of them are
    whole numbers, and otherwise strings.
    """
    keywords["name"] = name
    if isinstance(data, Hypergraph):
        return _derived(data, keywords)
    # A dict by node needs the nodes, so it is applied in a second step.
    later = {key: keywords.pop(key) for key in list(keywords) if is_numbers(keywords[key])}
    if isinstance(data, (str, os.PathLike)):
        h = _from_disk(data, keywords)
    else:
        h = _from_source(_source_of(data, keywords), keywords)
    return _derived(h, later) if later else h


def path_or_name(data: str | os.PathLike[str]) -> str:
    """A Path always means a file, even if a data set has that name."""
    text = os.path.expanduser(data)
    return text if isinstance(data, str) or os.path.dirname(text) else os.path.join(".", text)


def _source_of(data: Any, keywords: dict[str, Any]) -> Source:
    if is_instance(data, "xgi", "Hypergraph", "DiHypergraph", "SimplicialComplex"):
        return _packages.from_xgi(data)
    if is_instance(data, "hypernetx", "Hypergraph"):
        return _packages.from_hypernetx(data)
    kinds = ("Hypergraph", "DirectedHypergraph", "TemporalHypergraph", "MultiplexHypergraph")
    if is_instance(data, "hypergraphx", *kinds):
        return _packages.from_hypergraphx(data)
    if is_instance(data, "networkx", "Graph"):
        return from_networkx(data, keywords.get("format"))
    if is_instance(data, "pandas", "DataFrame"):
        return from_frame(data, keywords)
    if isinstance(data, Iterable) and not isinstance(data, bytes) and not hasattr(data, "columns"):
        return from_lists(data)
    raise ArgumentError(
        f"an object of the type {type(data).__name__} cannot be loaded; give a name, a path, a list of "
        "lists, a pandas DataFrame, or an object of XGI, HyperNetX, hypergraphx or NetworkX"
    )


def _from_disk(data: str | os.PathLike[str], keywords: dict[str, Any]) -> Hypergraph:
    h = _run(Origin({"names": [path_or_name(data)], "from_disk": True}), keywords)
    assert h._origin
    h._origin.request["names"] = [_absolute(path_or_name(data))]
    return h


def _from_source(source: Source, keywords: dict[str, Any]) -> Hypergraph:
    origin = Origin({"names": [f"{source.name}.{source.extension}"], "content": source.content})
    h = _run(
        origin, source.defaults | keywords | source.translated | {"name": keywords["name"] or source.name}
    )
    h._node_labels, hyperedge_labels = source.labels(h)
    if not keywords.get("cliques"):  # which makes new hyperedges
        h._hyperedge_labels = hyperedge_labels
    return h


def _derived(parent: Hypergraph, keywords: dict[str, Any]) -> Hypergraph:
    if all(value is None for value in keywords.values()):
        return parent
    h = _run(Origin({}, parent), keywords)
    h._node_labels = parent._node_labels
    if not keywords.get("cliques"):
        h._hyperedge_labels = parent._hyperedge_labels
    return h


def _run(origin: Origin, keywords: dict[str, Any]) -> Hypergraph:
    connection = _engine.current()
    parents = [origin.parent] if origin.parent is not None else []
    request = origin.request | encode("load", keywords, parents).request()
    handles = [parent._handle_in(connection) for parent in parents]
    reply = connection.request(request | {"handles": [handle.number for handle in handles]})
    # The working folder may have changed by the time that the hypergraph is loaded again.
    flags = [flag.partition("=") for flag in request["flags"]]
    request["flags"] = [
        f"{name}={value if name == '--name' else _absolute(value)}" for name, _, value in flags
    ]
    request["from_disk"] = request.get("from_disk") or any(_is_path(value) for _, _, value in flags)
    h = Hypergraph(connection, reply["loaded"], Origin(request, origin.parent))
    h._notes = tuple(reply["json"]["notes"] or ())
    h._text, h._html = reply["text"], reply["html"]
    for remark in reply["remarks"] or ():
        warn(remark)
    return h


def _is_path(text: str) -> bool:
    """A plain word may be a column or a data set, even if a file has that name."""
    return bool(os.path.dirname(text) or os.path.splitext(text)[1]) and os.path.exists(text)


def _absolute(text: str) -> str:
    return os.path.abspath(text) if _is_path(text) else text
