"""Write a list or a dict of hyperedges as HIF, and refuse the data that only looks like one."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ._errors import ArgumentError
from ._hypergraph import Hypergraph
from ._sources import Attributes, Member, Source, as_hif, directed, plain

_AS_FRAME = "give it as a pandas DataFrame"
_COLUMN_NAMES = {
    "node",
    "nodes",
    "edge",
    "edges",
    "hyperedge",
    "group",
    "source",
    "target",
    "person",
    "member",
}


def from_lists(data: Any) -> Source:
    """A hyperedge is a list of nodes, or a pair of lists that hold its tails and its heads."""
    if hasattr(data, "toarray"):
        raise ArgumentError(f"a sparse matrix does not say whether its rows are the nodes; {_AS_FRAME}")
    is_array = hasattr(data, "tolist") and not hasattr(data, "items")
    items = list(data.items() if hasattr(data, "items") else enumerate(data.tolist() if is_array else data))
    if len(dict(items)) < len(items):  # the index of a Series may repeat
        items = list(enumerate(edge for _, edge in items))
    edges = {e: _items_of(e, edge) for e, edge in items}
    has_tuple_sides = _has_tuple_sides(edges)
    members = {}
    for e, edge in edges.items():
        has_sides = has_tuple_sides or len(edge) == 2 and all(isinstance(side, (list, set)) for side in edge)
        members[e] = directed(*edge) if has_sides else list(map(Member, edge))
    try:
        nodes: dict[Hashable, Attributes] = {m.node: {} for edge in members.values() for m in edge}
    except TypeError as error:
        raise ArgumentError(f"a node must be hashable, such as a number or a string: {error}") from None
    _check(edges, nodes, is_array=is_array)
    return as_hif(None, nodes, {e: {} for e in members}, members)


def _items_of(e: Hashable, edge: Any) -> list[Any]:
    if isinstance(edge, (str, bytes, Mapping, Hypergraph)) or not isinstance(edge, Iterable):
        advice = f"; if the data is a table, {_AS_FRAME}" * isinstance(edge, Mapping)
        raise ArgumentError(f"each hyperedge must be a list of nodes, but {e!r} is {edge!r:.60}{advice}")
    return list(edge.tolist() if hasattr(edge, "tolist") else edge)


def _has_tuple_sides(edges: dict[Any, list[Any]]) -> bool:
    """Pairs of tuples are tails and heads if their lengths differ. Tuples of one length are labels, as in a grid."""
    if not all(len(edge) == 2 and all(type(side) is tuple for side in edge) for edge in edges.values()):
        return False
    return len({len(side) for edge in edges.values() for side in edge}) > 1


def _check(edges: dict[Any, list[Any]], nodes: Iterable[Any], *, is_array: bool) -> None:
    lists = edges.values()
    if not nodes:
        raise ArgumentError("the data has no nodes")
    if any(plain(v) is None for v in nodes):
        raise ArgumentError(
            "a hyperedge holds None or NaN, which cannot be a node; remove the missing values"
        )
    is_zero_one = set(nodes) <= {0, 1} and any(len(edge) > 2 for edge in lists)
    if is_zero_one or is_array and any(len(set(map(str, edge))) < len(edge) > 2 for edge in lists):
        raise ArgumentError(
            "numbers repeat within these rows, so they look like a matrix or like the columns of a table; "
            f"give a list of the members of each hyperedge, or {_AS_FRAME}"
        )
    if len(set(map(len, lists))) == 1 and _COLUMN_NAMES.intersection(str(e).lower() for e in edges):
        raise ArgumentError(f"the keys of this dict look like the names of columns; {_AS_FRAME}")
    if all(len(edge) == 2 and type(edge[0]) is tuple and isinstance(edge[1], (int, float)) for edge in lists):
        raise ArgumentError(
            f"each item looks like a hyperedge with a weight; {_AS_FRAME}, with a column weight"
        )
