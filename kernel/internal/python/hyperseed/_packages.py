"""Write the hypergraphs of XGI, HyperNetX and hypergraphx as HIF."""

from __future__ import annotations

import itertools
import sys
from collections.abc import Hashable, Mapping
from typing import Any

from ._sources import Attributes, Member, Source, as_hif, directed, is_instance, present


def _without_unit_weights(items: Mapping[Any, Attributes]) -> Mapping[Any, Attributes]:
    """Some packages give the weight 1 to everything, even if the user has given no weights."""
    if any(attributes.get("weight", 1) != 1 for attributes in items.values()):
        return items
    return {key: {k: x for k, x in attributes.items() if k != "weight"} for key, attributes in items.items()}


def from_xgi(h: Any) -> Source:
    if is_instance(h, "xgi", "DiHypergraph"):
        members = {e: directed(*sides) for e, sides in h.edges.dimembers(dtype=dict).items()}
    else:
        members = {e: list(map(Member, nodes)) for e, nodes in h.edges.members(dtype=dict).items()}
    try:
        name = h["name"]
    except sys.modules["xgi"].exception.XGIError:
        name = None
    return as_hif(name, {v: h.nodes[v] for v in h.nodes}, {e: h.edges[e] for e in h.edges}, members)


def from_hypernetx(h: Any) -> Source:
    tables = _hypernetx_tables(h) if hasattr(h, "incidences") else _older_hypernetx_tables(h)
    nodes, hyperedges, incidences = map(_without_unit_weights, tables)
    members: dict[Any, list[Member]] = {}
    weights: dict[Any, set[Any]] = {}
    for (e, node), row in incidences.items():
        attributes = present(row)
        direction = attributes.pop("direction") if attributes.get("direction") in ("tail", "head") else None
        members.setdefault(e, []).append(Member(node, direction, attributes))
        weights.setdefault(e, set()).add(attributes.get("weight"))
    # The weights of the cells are those of the hyperedges, if the cells of each hyperedge agree.
    cells_agree = all(len(values) == 1 and None not in values for values in weights.values())
    if cells_agree and not any("weight" in row for row in hyperedges.values()):
        hyperedges = {e: {**row, "weight": next(iter(weights.get(e, [1])))} for e, row in hyperedges.items()}
        for member in itertools.chain(*members.values()):
            member.attributes = {k: x for k, x in (member.attributes or {}).items() if k != "weight"}
    return as_hif(h.name, nodes, hyperedges, members)


def _hypernetx_tables(h: Any) -> list[Mapping[Any, Attributes]]:
    """Return the properties of the nodes, of the hyperedges, and of the incidences."""
    tables = [view.to_dataframe.to_dict("index") for view in (h.nodes, h.edges, h.incidences)]
    # The order of these tables can change from one Python process to the next, and would change the random numbers.
    tables[1] = {e: tables[1][e] for e in h.edges} | tables[1]
    return [{key: row.pop("misc_properties", {}) | row for key, row in rows.items()} for rows in tables]


def _older_hypernetx_tables(h: Any) -> list[Mapping[Any, Attributes]]:
    """HyperNetX 2.2 is the last release for Python 3.9."""

    def properties(item: Hashable, level: int) -> Attributes:
        row = {key: x for key, x in h.get_properties(item, level=level).items() if key != "uid"}
        return dict(row.pop("properties", {})) | row

    def of_cell(e: Hashable, node: Hashable) -> Attributes:
        row = dict(h.get_cell_properties(e, node))
        return {"weight" if key == "cell_weights" else key: x for key, x in row.items()}

    cells = {(e, node): of_cell(e, node) for e, nodes in h.incidence_dict.items() for node in nodes}
    return [{v: properties(v, 1) for v in h.nodes}, {e: properties(e, 0) for e in h.edges}, cells]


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
        members[key] = directed(*edge) if is_directed else list(map(Member, edge))
    return as_hif(h.get_hypergraph_metadata().get("name"), nodes, _without_unit_weights(hyperedges), members)
