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

from ._hypergraph import Hypergraph
from ._labels import Labels

Attributes = Mapping[Any, Any]


@dataclasses.dataclass
class Source:
    """An object as the text of a file."""

    name: str
    extension: str
    content: str
    # labels returns the labels of the nodes and of the hyperedges, once the engine has read the text.
    labels: Callable[[Hypergraph], tuple[Labels, Labels]]
    # The user's keywords override the defaults, and the translated keywords override the user's.
    defaults: dict[str, Any] = dataclasses.field(default_factory=dict)
    translated: dict[str, Any] = dataclasses.field(default_factory=dict)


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
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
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


def present(attributes: Attributes | None) -> dict[str, Any]:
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
        return f',"attrs":{json.dumps(present(attributes))}' if attributes else ""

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


def directed(tails: Iterable[Hashable], heads: Iterable[Hashable]) -> list[Member]:
    return [Member(v, "tail") for v in tails] + [Member(v, "head") for v in heads]
