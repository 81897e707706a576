"""The data of a hypergraph, as Python code reads it."""

from __future__ import annotations

import functools
import types
from collections.abc import Mapping
from typing import Any

from ._connection import Message
from ._errors import ArgumentError
from ._labels import Labels

Nodes = tuple[Any, ...]


class Structure:
    """Nothing in it can be changed, so several calls of a function can share it."""

    def __init__(self, data: Message, node_labels: Labels, hyperedge_labels: Labels) -> None:
        self._data = data
        self.nodes: Nodes = tuple(map(node_labels.object_of, data["nodes"]))
        self.hyperedge_labels = tuple(map(hyperedge_labels.object_of, data["hyperedges"]))
        self.members = self._labelled(data["members"])
        self.tails = self._labelled(data["tails"]) if "tails" in data else self.members
        self.heads = self._labelled(data["heads"]) if "heads" in data else self.members
        self.weights: tuple[float, ...] = tuple(map(float, data.get("weights") or [1] * len(self.members)))
        self.windows: tuple[int, ...] | None = tuple(data["windows"]) if "windows" in data else None
        self.probabilities = tuple(map(float, data["probabilities"])) if "probabilities" in data else None
        self.susceptibilities = None
        if "susceptibilities" in data:
            self.susceptibilities = _by_label(self.nodes, list(map(float, data["susceptibilities"])))
        self.node_attributes = _attributes(self.nodes, data["node_attributes"])
        self.hyperedge_attributes = _attributes(self.hyperedge_labels, data["hyperedge_attributes"])
        self._neighbours: dict[Any, Nodes] = {}

    def _labelled(self, lists: list[list[int] | None]) -> tuple[Nodes, ...]:
        return tuple(tuple(self.nodes[v] for v in numbers or ()) for numbers in lists)

    @functools.cached_property
    def _hyperedges_by_node(self) -> dict[Any, tuple[int, ...]]:
        lists: dict[Any, list[int]] = {node: [] for node in self.nodes}
        for e, members in enumerate(self.members):
            for node in members:
                lists[node].append(e)
        return {node: tuple(hyperedges) for node, hyperedges in lists.items()}

    def has(self, node: Any) -> bool:
        return node in self._hyperedges_by_node

    def hyperedges_of(self, node: Any) -> tuple[int, ...]:
        try:
            return self._hyperedges_by_node[node]
        except KeyError:
            raise ArgumentError(f"unknown node {node!r}; the first nodes are {self.nodes[:3]}") from None

    def neighbours(self, node: Any) -> Nodes:
        if node not in self._neighbours:
            numbers = {v for e in self.hyperedges_of(node) for v in self._data["members"][e]}
            self._neighbours[node] = tuple(self.nodes[v] for v in sorted(numbers) if self.nodes[v] != node)
        return self._neighbours[node]


def _by_label(labels: tuple[Any, ...], values: list[Any]) -> Mapping[Any, Any]:
    return types.MappingProxyType({label: x for label, x in zip(labels, values) if x is not None})


def _attributes(labels: tuple[Any, ...], columns: dict[str, list[Any]]) -> Mapping[str, Mapping[Any, Any]]:
    return types.MappingProxyType({name: _by_label(labels, values) for name, values in columns.items()})
