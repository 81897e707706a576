"""A hypergraph that the engine holds."""

from __future__ import annotations

import collections
import dataclasses
import os
import weakref
from collections.abc import Iterator, Mapping
from typing import Any

from . import _engine
from ._connection import Connection, Handle, Message
from ._errors import Error
from ._labels import Labels
from ._structure import Nodes, Structure


@dataclasses.dataclass(frozen=True)
class Origin:
    """How to load a hypergraph again, in an engine that was restarted or that serves another process."""

    request: Message
    parent: Hypergraph | None = None
    # The token is the same in every copy of the hypergraph.
    token: str = dataclasses.field(default_factory=lambda: os.urandom(16).hex())


class Hypergraph:
    """A hypergraph from hyperseed.load. It never changes, and it can be sent to other processes.

    Nodes are always given by their labels. Hyperedges are in a fixed order, which is the same in
    hyperedges, hyperedge_labels, tails, heads, weights, windows and probabilities.
    """

    __module__ = "hyperseed"

    def __init__(self, connection: Connection, facts: Message, origin: Origin | None) -> None:
        """Do not call this; call hyperseed.load."""
        self._handle: Handle | None = Handle(connection, facts["handle"])
        self._facts, self._origin = facts, origin
        self._node_labels = Labels(integers=facts["integer_nodes"])
        self._hyperedge_labels = Labels(integers=facts["integer_hyperedges"])
        self._known_structure: Structure | None = None
        self._text = f"{facts['name']}: {facts['nodes']} nodes, {facts['hyperedges']} hyperedges"
        self._html: str | None = None
        self._notes: tuple[str, ...] = ()
        if origin is None:
            _without_origin.add(self)

    @property
    def name(self) -> str:
        return str(self._facts["name"])

    @property
    def notes(self) -> tuple[str, ...]:
        """How the data was read, and what else you should know about it."""
        return self._notes

    @property
    def features(self) -> tuple[str, ...]:
        """The features that count: weights, direction, time, probabilities or susceptibilities."""
        return tuple(self._facts["features"])

    @property
    def process(self) -> Mapping[str, Any]:
        """Inside an algorithm, the process for which it picks seeds: its "name", and its parameters.

        It is the default of every call on this hypergraph. Outside an algorithm, it is empty.
        """
        process = self._facts["process"]
        if not process:
            return {}
        return {"name": process["name"]} | {k.replace("-", "_"): x for k, x in process["parameters"].items()}

    @property
    def nodes(self) -> Nodes:
        return self._structure().nodes

    @property
    def hyperedges(self) -> tuple[Nodes, ...]:
        """The members of each hyperedge."""
        return self._structure().members

    @property
    def hyperedge_labels(self) -> tuple[Any, ...]:
        return self._structure().hyperedge_labels

    @property
    def tails(self) -> tuple[Nodes, ...]:
        """The members of each hyperedge that can infect. Unless directions count, these are all members."""
        return self._structure().tails

    @property
    def heads(self) -> tuple[Nodes, ...]:
        """The members of each hyperedge that can be infected."""
        return self._structure().heads

    @property
    def weights(self) -> tuple[float, ...]:
        """The weight of each hyperedge, which is 1 unless weights count."""
        return self._structure().weights

    @property
    def windows(self) -> tuple[int, ...] | None:
        """The step, from 1, in which each hyperedge is present. It is None unless times count."""
        return self._structure().windows

    @property
    def probabilities(self) -> tuple[float, ...] | None:
        """The β of each hyperedge. It is None unless probabilities count."""
        return self._structure().probabilities

    @property
    def susceptibilities(self) -> Mapping[Any, float] | None:
        """The susceptibility of each node. It is None unless susceptibilities count."""
        return self._structure().susceptibilities

    @property
    def node_attributes(self) -> Mapping[str, Mapping[Any, Any]]:
        """The values of each attribute, as in h.node_attributes["age"][node]. A missing value is left out."""
        return self._structure().node_attributes

    @property
    def hyperedge_attributes(self) -> Mapping[str, Mapping[Any, Any]]:
        """Like node_attributes, by the labels of the hyperedges."""
        return self._structure().hyperedge_attributes

    def hyperedges_of(self, node: Any) -> tuple[int, ...]:
        """Return the positions, in hyperedges, of the hyperedges that hold the node."""
        return self._structure().hyperedges_of(node)

    def neighbours(self, node: Any) -> Nodes:
        """Return the nodes that share a hyperedge with the node."""
        return self._structure().neighbours(node)

    def degree(self, node: Any) -> int:
        """Return the number of neighbours. XGI's degree is what hyperdegree returns."""
        return len(self.neighbours(node))

    def hyperdegree(self, node: Any) -> int:
        """Return the number of hyperedges that hold the node."""
        return len(self.hyperedges_of(node))

    def __len__(self) -> int:
        return int(self._facts["nodes"])

    def __iter__(self) -> Iterator[Any]:
        return iter(self.nodes)

    def __contains__(self, node: object) -> bool:
        return self._structure().has(node)

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str | None:
        return self._html

    def __getstate__(self) -> dict[str, Any]:
        self._secure_origin()
        return self.__dict__ | {"_handle": None, "_known_structure": None}

    def _structure(self) -> Structure:
        if self._known_structure is None:
            self._known_structure = Structure(self._texts(), self._node_labels, self._hyperedge_labels)
        return self._known_structure

    def _texts(self) -> Message:
        """Return the data under the engine's labels."""
        data: Message = self._request("structure")
        return data

    def _request(self, method: str) -> Any:
        connection = _engine.current()
        handle = self._handle_in(connection)
        return connection.request({"method": method, "handle": handle.number})

    def _handle_in(self, connection: Connection) -> Handle:
        """Return the handle in an engine, which loads the hypergraph if it does not have it."""
        if (handle := self._handle) and handle.connection is connection:
            return handle
        if self._origin is None:
            raise Error(f"{self.name} was given to an algorithm by an engine that has ended")
        for token, handle in list(_reloaded):
            if token == self._origin.token and handle.connection is connection:
                self._handle = handle
                return handle
        parents = [self._origin.parent._handle_in(connection)] if self._origin.parent is not None else []
        again = f"{self.name} has to be loaded again, for a new engine"
        try:
            facts = connection.request(self._origin.request | {"handles": [p.number for p in parents]})
        except Error as error:
            raise type(error)(f"{again}: {error}") from None
        handle = Handle(connection, facts["loaded"]["handle"])
        if self._origin.request.get("from_disk") and facts["loaded"]["digest"] != self._facts["digest"]:
            raise Error(f"{again}, but its file has changed; call hyperseed.load to read the new file")
        self._handle = handle
        _reloaded.append((self._origin.token, handle))
        return handle

    def _secure_origin(self) -> None:
        """Copy a hypergraph that only the engine has, so that another process can load it."""
        if self._origin is None and self._handle and not self._handle.connection.ended:
            copy = self._request("export")
            flags = [f"--{name}={str(x).lower() if x is True else x}" for name, x in copy["options"].items()]
            self._origin = Origin(
                {"method": "run", "command": "load", "names": ["copy.hif"], "content": copy["content"]}
                | {"flags": [*flags, f"--name={self.name}"], "process": copy["process"]}
            )


# The hypergraphs that were loaded again most recently. A process of a pool gets a new copy with each task.
_reloaded: collections.deque[tuple[str, Handle]] = collections.deque(maxlen=8)

# The hypergraphs that were given to algorithms. A fork copies them without pickling them.
_without_origin: weakref.WeakSet[Hypergraph] = weakref.WeakSet()


def _before_fork() -> None:
    for h in list(_without_origin):
        h._secure_origin()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork)
