"""Write the objects of other packages in the file formats that the engine reads.

So the engine reads an object exactly as it would read the saved file. No other package is imported
here: if the user has an object of a package, that package is in sys.modules.
"""

from __future__ import annotations

import dataclasses
import datetime
import json
import math
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from ._connection import Message
from ._errors import ArgumentError, warn
from ._labels import Labels

Attributes = Mapping[Any, Any]


@dataclasses.dataclass
class Source:
    """An object as the text of a file."""

    name: str
    extension: str
    content: str
    # labels returns the labels of the nodes and of the hyperedges. It may ask for the data as it was read.
    labels: Callable[[Callable[[], Message]], tuple[Labels, Labels]]
    keywords: dict[str, Any] = dataclasses.field(default_factory=dict)


@dataclasses.dataclass
class Member:
    node: Hashable
    direction: str | None = None  # "tail" or "head"
    attributes: Attributes | None = None


def is_instance(data: object, package: str, *types: str) -> bool:
    module = sys.modules.get(package)
    return any(isinstance(data, getattr(module, name)) for name in types if hasattr(module, name))


def plain(value: Any) -> Any:
    """Return the value of an attribute as JSON can hold it. A missing value becomes None."""
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None if math.isnan(value) else str(value)
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {str(key): plain(x) for key, x in value.items()}
    if type(value).__name__ == "datetime64":  # as a list, it may be a number of nanoseconds
        return str(value)
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, (list, tuple, set, frozenset)):
        return [plain(x) for x in value]
    return str(value)


def _present(attributes: Attributes | None) -> dict[str, Any]:
    return {name: value for name, value in plain(attributes or {}).items() if value is not None}


def as_hif(
    name: object,
    nodes: Mapping[Any, Attributes],
    hyperedges: Mapping[Any, Attributes],
    members: Mapping[Any, Iterable[Member]],
) -> Source:
    """Write the Hypergraph Interchange Format. The nodes and the hyperedges map to their attributes."""
    node_labels, hyperedge_labels = Labels.of(nodes), Labels.of(hyperedges)
    node_ids = {node: json.dumps(node_labels.text_of(node)) for node in nodes}
    hyperedge_ids = {e: json.dumps(hyperedge_labels.text_of(e)) for e in hyperedges}

    def attrs(attributes: Attributes | None) -> str:
        return f',"attrs":{json.dumps(_present(attributes))}' if attributes else ""

    def incidence(e: Hashable, m: Member) -> str:
        direction = f',"direction":{json.dumps(m.direction)}' if m.direction else ""
        return f'{{"edge":{hyperedge_ids[e]},"node":{node_ids[m.node]}{direction}{attrs(m.attributes)}}}'

    lists = {
        "nodes": (f'{{"node":{node_ids[v]}{attrs(a)}}}' for v, a in nodes.items()),
        "edges": (f'{{"edge":{hyperedge_ids[e]}{attrs(a)}}}' for e, a in hyperedges.items()),
        "incidences": (incidence(e, m) for e in hyperedges for m in members.get(e, ())),
    }
    content = "{" + ",".join(f'"{key}":[{",".join(items)}]' for key, items in lists.items()) + "}"
    return Source(str(name or "hypergraph"), "hif", content, lambda _: (node_labels, hyperedge_labels))


def _directed(tails: Iterable[Hashable], heads: Iterable[Hashable]) -> list[Member]:
    return [Member(v, "tail") for v in tails] + [Member(v, "head") for v in heads]


def _without_unit_weights(items: Mapping[Any, Attributes]) -> Mapping[Any, Attributes]:
    """Some packages give the weight 1 to everything, even if the user has given no weights."""
    if any(attributes.get("weight", 1) != 1 for attributes in items.values()):
        return items
    return {key: {k: x for k, x in attributes.items() if k != "weight"} for key, attributes in items.items()}


def from_xgi(h: Any) -> Source:
    if is_instance(h, "xgi", "DiHypergraph"):
        members = {e: _directed(*sides) for e, sides in h.edges.dimembers(dtype=dict).items()}
    else:
        members = {e: list(map(Member, nodes)) for e, nodes in h.edges.members(dtype=dict).items()}
    try:
        name = h["name"]
    except sys.modules["xgi"].exception.XGIError:
        name = None
    return as_hif(name, {v: h.nodes[v] for v in h.nodes}, {e: h.edges[e] for e in h.edges}, members)


def from_hypernetx(h: Any) -> Source:
    def properties(view: Any) -> Mapping[Any, Attributes]:
        rows = view.to_dataframe.to_dict("index")
        return _without_unit_weights({key: row.pop("misc_properties", {}) | row for key, row in rows.items()})

    members: dict[Any, list[Member]] = {}
    for (e, node), row in properties(h.incidences).items():
        attributes = _present(row)
        direction = attributes.pop("direction") if attributes.get("direction") in ("tail", "head") else None
        members.setdefault(e, []).append(Member(node, direction, attributes))
    return as_hif(h.name, properties(h.nodes), properties(h.edges), members)


def from_hypergraphx(h: Any) -> Source:
    """There, a hyperedge is known by its members, and also by its time or its layer if it has one."""
    is_timed = is_instance(h, "hypergraphx", "TemporalHypergraph")
    prefix = "time" if is_timed else "layer" if is_instance(h, "hypergraphx", "MultiplexHypergraph") else None
    nodes, weights = h.get_nodes(metadata=True), h.get_weights(asdict=True)
    hyperedges, members = {}, {}
    for key, metadata in h.get_edges(metadata=True).items():
        hyperedges[key] = {**metadata, "weight": weights[key]} | ({prefix: key[0]} if prefix else {})
        edge = key[1] if prefix else key
        has_sides = len(edge) == 2 and all(isinstance(side, tuple) and side not in nodes for side in edge)
        is_directed = has_sides or is_instance(h, "hypergraphx", "DirectedHypergraph")
        members[key] = _directed(*edge) if is_directed else list(map(Member, edge))
    return as_hif(h.get_hypergraph_metadata().get("name"), nodes, _without_unit_weights(hyperedges), members)


def from_networkx(graph: Any, chosen_format: str | None) -> Source:
    """Write node-link data. As in a file, a graph with the attribute "bipartite" has groups on one side."""
    has_sides = chosen_format != "pairs" and {side for _, side in graph.nodes(data="bipartite")} == {0, 1}
    if has_sides and not chosen_format:
        warn(
            'The nodes whose attribute "bipartite" is 1 are taken as groups. To take each edge as a '
            'hyperedge, add format="pairs". To silence this note, add format="node-link".'
        )
    vertices = Labels.of(graph.nodes)
    nodes = [_present(attributes) | {"id": vertices.text_of(v)} for v, attributes in graph.nodes(data=True)]
    links = [
        _present(attributes) | {"source": vertices.text_of(u), "target": vertices.text_of(v)}
        for u, v, attributes in graph.edges(data=True)
    ]
    content = json.dumps(
        {"directed": graph.is_directed(), "multigraph": True, "nodes": nodes, "links": links}
    )

    def labels(read: Callable[[], Message]) -> tuple[Labels, Labels]:
        if has_sides:
            return vertices, vertices
        data, pairs = read(), {}
        for e, text in enumerate(data["hyperedges"]):
            numbers = data["tails"][e] + data["heads"][e] if "tails" in data else data["members"][e]
            u, v = (vertices.object_of(data["nodes"][numbers[end]]) for end in (0, -1))
            pairs[text] = (u, v) if graph.has_edge(u, v) else (v, u)
        edges = Labels(pairs)
        for text, (u, v) in pairs.items():
            if "tails" not in data:
                edges.also((v, u), text)
        return vertices, edges

    return Source(
        str(graph.name or "graph"), "json", content, labels, {"format": "node-link" if has_sides else "pairs"}
    )


def from_lists(data: Any) -> Source:
    """Write a list of hyperedges, or a dict of them. A pair of lists is a hyperedge's tails and heads."""
    data = data.tolist() if hasattr(data, "tolist") and not hasattr(data, "items") else data
    members = {}
    for e, edge in data.items() if hasattr(data, "items") else enumerate(data):
        if isinstance(edge, (str, bytes)) or not isinstance(edge, Iterable):
            raise ArgumentError(
                f"each hyperedge must be a list of nodes, but the hyperedge {e!r} is {edge!r}"
            )
        edge = edge.tolist() if hasattr(edge, "tolist") else list(edge)
        has_sides = len(edge) == 2 and all(isinstance(side, (list, set)) for side in edge)
        members[e] = _directed(*edge) if has_sides else list(map(Member, edge))
    try:
        nodes: dict[Hashable, Attributes] = {m.node: {} for edge in members.values() for m in edge}
    except TypeError as error:
        raise ArgumentError(f"a node must be hashable, such as a number or a string: {error}") from None
    if not nodes:
        raise ArgumentError("the data has no nodes")
    if set(nodes) <= {0, 1} and any(len(edge) > 2 for edge in members.values()):
        raise ArgumentError(
            "these lists hold only 0 and 1, so they look like a matrix; give a list of the members of each "
            "hyperedge, or give the matrix as a DataFrame with a row for each node"
        )
    if any(v is None or isinstance(v, float) and math.isnan(v) for v in nodes):
        raise ArgumentError(
            "a hyperedge holds None or NaN, which cannot be a node; remove the missing values"
        )
    return as_hif(None, nodes, {e: {} for e in members}, members)
