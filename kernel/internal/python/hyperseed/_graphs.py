"""Write a graph of NetworkX as node-link data."""

from __future__ import annotations

import collections
import json
from typing import Any

from ._errors import warn
from ._hypergraph import Hypergraph
from ._labels import Labels
from ._sources import Attributes, Source, present


def from_networkx(graph: Any, chosen_format: str | None) -> Source:
    """As in a file, a graph whose nodes have the attribute "bipartite" has groups on one side."""
    sides = {side for _, side in graph.nodes(data="bipartite")}
    has_sides = sides == {0, 1} and chosen_format != "pairs"
    if has_sides and not chosen_format:
        warn(
            'The nodes whose attribute "bipartite" is 1 are taken as groups. To take each edge as a '
            'hyperedge, add format="pairs". To silence this note, add format="node-link".'
        )
    elif sides > {0, 1} and not chosen_format:
        warn(
            'Each edge is taken as a hyperedge, because the attribute "bipartite" is not 0 or 1 for '
            'every node. To silence this note, add format="pairs".'
        )
    vertices = Labels.of(graph.nodes)
    nodes = [
        _fields(attributes, "id") | {"id": vertices.text_of(v)} for v, attributes in graph.nodes(data=True)
    ]
    links = [
        _fields(attributes, "source", "target", "key")
        | {"source": vertices.text_of(u), "target": vertices.text_of(v)}
        for u, v, attributes in graph.edges(data=True)
    ]
    content = json.dumps(
        {"directed": graph.is_directed(), "multigraph": True, "nodes": nodes, "links": links}
    )

    def labels(h: Hypergraph) -> tuple[Labels, Labels]:
        return vertices, vertices if has_sides else _edge_labels(graph, vertices, h)

    layout = "node-link" if has_sides or not links else "pairs"
    return Source(str(graph.name or "graph"), "json", content, labels, {"format": layout})


def _fields(attributes: Attributes, *reserved: str) -> dict[str, Any]:
    """An attribute gets a final _ if the format needs its name."""
    return {name + "_" * (name in reserved): value for name, value in present(attributes).items()}


def _edge_labels(graph: Any, vertices: Labels, h: Hypergraph) -> Labels:
    """Label each hyperedge with its edge, as graph.edges lists it.

    The engine keeps the order of the edges, but may join an edge with its mirror image.
    """
    unused = collections.defaultdict(list)
    for edge in graph.edges:
        unused[frozenset(edge[:2])].append(edge)
    data, edges = h._texts(), {}
    nodes = list(map(vertices.object_of, data["nodes"]))
    for e, text in enumerate(data["hyperedges"]):
        alike = unused[frozenset(nodes[v] for v in data["members"][e])]
        tails = [nodes[v] for v in data["tails" if "tails" in data else "members"][e]]
        if fitting := [edge for edge in alike if edge[0] in tails]:
            edges[text] = fitting[0]
            alike.remove(fitting[0])
    labels = Labels(edges)
    if "tails" not in data:
        for text, (u, v, *key) in edges.items():
            labels.also((v, u, *key), text)
    return labels
