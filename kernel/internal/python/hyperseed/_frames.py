"""Write a DataFrame as CSV, so that the engine finds its layout as it does for a file."""

from __future__ import annotations

import json
from typing import Any

from ._errors import ArgumentError, warn
from ._hypergraph import Hypergraph
from ._labels import Labels, text_for
from ._sources import Source, plain


def from_frame(frame: Any, keywords: dict[str, Any]) -> Source:
    is_matrix = "matrix" in str(keywords.get("format")) or _looks_like_a_matrix(frame)
    index = []
    if is_matrix or any(frame.index.names) or frame.index.dtype.kind != "i":
        index = [_Column(name, frame.index.get_level_values(i)) for i, name in enumerate(frame.index.names)]
    columns = index + [_Column(name, series) for name, series in frame.items()]
    if not columns or len(frame) == 0:
        raise ArgumentError("the DataFrame is empty")
    # pandas numbers the columns from 0 if they have no names. The engine numbers them from 1.
    is_numbered = not is_matrix and list(frame.columns) == list(range(frame.shape[1])) and frame.shape[1] > 0
    header = [] if is_numbered else [["" if c.name is None else _quoted(text_for(c.name)) for c in columns]]
    content = "".join(",".join(row) + "\n" for row in [*header, *zip(*(c.cells for c in columns))])

    def labels(h: Hypergraph) -> tuple[Labels, Labels]:
        if not is_matrix and any(note.startswith("Read as") and "-matrix:" in note for note in h.notes):
            raise ArgumentError(
                'the DataFrame looks like a matrix; if it is one, add format="incidence-matrix" or '
                'format="adjacency-matrix", so that its index gives the labels'
            )
        holders = [c.objects for c in (index if is_matrix else columns)]
        holders.append({text_for(name): name for name in frame.columns} if not is_numbered else {})
        data = h._texts()
        return _node_labels(holders, data["nodes"]), _hyperedge_labels(holders, data["hyperedges"])

    defaults: dict[str, Any] = {"separator": "comma", "encoding": "utf-8", "header": not is_numbered}
    if any(c.has_tuple_labels for c in columns):
        defaults["list_separator"] = False
    translated = _by_position(keywords, first=len(index) + 1) if is_numbered else {}
    return Source("DataFrame", "csv", content, labels, defaults, translated)


def _looks_like_a_matrix(frame: Any) -> bool:
    if frame.shape[1] <= 2 or not all(dtype.kind in "iufb" for dtype in frame.dtypes):
        return False
    first = frame.head(1000)
    return bool((first.isin([0, 1]) | first.isna()).all(axis=None))


def _by_position(keywords: dict[str, Any], *, first: int) -> dict[str, Any]:
    """Translate the keywords that name columns by pandas' numbers."""

    def position(column: Any) -> Any:
        if isinstance(column, (list, tuple)):
            return list(map(position, column))
        return column + first if isinstance(column, int) else column

    return {key: position(value) for key, value in keywords.items() if key.endswith(("_column", "_columns"))}


def _quoted(text: str) -> str:
    """In quotes, a text such as #ai or NA is neither a comment nor a missing value."""
    return '"' + text.replace('"', '""') + '"'


class _Column:
    """The cells of a column as text, and the objects that those texts stand for."""

    def __init__(self, name: Any, series: Any) -> None:
        self.name = name
        self.objects: dict[str, Any] = {}
        values = [None if _is_missing(value) else value for value in series.tolist()]
        known = [value for value in values if value is not None]
        if len(known) < len(values) and all(isinstance(x, float) and x.is_integer() for x in known):
            # pandas has made floats of the ints, to make room for a missing value.
            values = [None if value is None else int(value) for value in values]
        self.has_tuple_labels = all(type(x) is tuple for x in known) and len(set(map(len, known))) == 1
        if self.has_tuple_labels:
            warn(
                f"Each tuple in the column {name!r} is taken as one label. If it lists nodes, make it a list."
            )
        self.cells = list(map(self._cell, values))

    def _cell(self, value: Any) -> str:
        if value is None:
            return ""
        if _is_list(value) and not self.has_tuple_labels:
            items = value.tolist() if hasattr(value, "tolist") else value
            texts = [self._text(item) for item in items if not _is_missing(item)]
            return _quoted(json.dumps(texts, ensure_ascii=False))
        return self._text(value) if isinstance(value, (int, float)) else _quoted(self._text(value))

    def _text(self, value: Any) -> str:
        text = text_for(plain(value) if hasattr(value, "total_seconds") else value)
        other = self.objects.setdefault(text, value)
        # As in a file, two strings that differ only in the spaces around them are one label.
        if other != value and not (isinstance(other, str) and isinstance(value, str)):
            raise ArgumentError(
                f"the column {self.name!r} holds both {other!r} and {value!r}; give it one type"
            )
        return text


def _is_list(value: Any) -> bool:
    return isinstance(value, (list, set, frozenset, tuple)) or getattr(value, "ndim", 0) == 1


def _is_missing(value: Any) -> bool:
    return not value.strip() if isinstance(value, str) else not _is_list(value) and plain(value) is None


def _objects_for(holders: list[dict[str, Any]], texts: list[str]) -> dict[str, Any]:
    """Take each object from the column that holds the most of the texts. Another column may have 1 for "1".

    Of two columns that hold them all, the one with fewer other values is the better fit.
    """
    wanted = set(texts)
    found: dict[str, Any] = {}
    for objects in sorted(holders, key=lambda objects: (len(wanted.intersection(objects)), -len(objects))):
        found.update((text, objects[text]) for text in wanted.intersection(objects))
    return found


def _node_labels(holders: list[dict[str, Any]], texts: list[str]) -> Labels:
    return Labels(_objects_for(holders, texts))


def _hyperedge_labels(holders: list[dict[str, Any]], texts: list[str]) -> Labels:
    """If no column holds all the labels, the engine has numbered the hyperedges, or has joined several columns."""
    if any(objects.keys() >= set(texts) for objects in holders):
        return Labels(_objects_for(holders, texts))
    return Labels(integers=all(text.isascii() and text.isdigit() for text in texts))
