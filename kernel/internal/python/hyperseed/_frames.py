"""Write a DataFrame as CSV, so that the engine finds its layout as it does for a file."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Callable
from typing import Any

from ._connection import Message
from ._errors import ArgumentError
from ._labels import Labels, text_for
from ._sources import Source, plain

# The objects of one column, by their texts.
Column = dict[str, Any]


def from_frame(frame: Any) -> Source:
    is_matrix = frame.shape[1] > 2 and bool(frame.head(1000).isin([0, 1]).all(axis=None))
    has_labels = any(frame.index.names) or frame.index.dtype.kind != "i"
    has_header = is_matrix or list(frame.columns) != list(range(frame.shape[1]))
    columns: list[Column] = []
    header, cells = [], []
    if has_labels or is_matrix:
        for level, name in enumerate(frame.index.names):
            header.append("" if name is None else text_for(name))
            cells.append(_cells(name, frame.index.get_level_values(level).tolist(), columns))
    for name, series in frame.items():
        header.append(text_for(name))
        cells.append(_cells(name, series.tolist(), columns))
    columns.append({text_for(name): name for name in frame.columns})  # a matrix has labels there

    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows([header] * has_header + list(zip(*cells)))
    if frame.empty:
        raise ArgumentError("the DataFrame is empty")

    def labels(read: Callable[[], Message]) -> tuple[Labels, Labels]:
        data = read()
        return _labels_among(columns, data["nodes"], numbered=False), _labels_among(
            columns, data["hyperedges"], numbered=True
        )

    keywords = {"separator": "comma", "encoding": "utf-8", "header": has_header}
    return Source("DataFrame", "csv", out.getvalue(), labels, keywords)


def _cells(name: object, values: list[Any], columns: list[Column]) -> list[str]:
    """Return the texts of a column's cells, and add its objects to columns."""
    objects: Column = {}

    def text_of(value: Any) -> str:
        text = text_for(value)
        if (other := objects.setdefault(text, value)) != value:
            raise ArgumentError(f"the column {name!r} holds both {other!r} and {value!r}; give it one type")
        return text

    def cell(value: Any) -> str:
        if isinstance(value, (list, set, frozenset, tuple)) or getattr(value, "ndim", 0) == 1:
            items = value.tolist() if hasattr(value, "tolist") else value
            return json.dumps(list(map(text_of, items)), ensure_ascii=False)
        return "" if plain(value) in (None, "") else text_of(value)

    cells = list(map(cell, values))
    columns.append(objects)
    return cells


def _labels_among(columns: list[Column], texts: list[str], *, numbered: bool) -> Labels:
    """Take each label from the column that holds the most of them. Another column may have 1 for "1".

    If numbered is set, the engine may have numbered the items itself, and no column then holds them all.
    """
    wanted = set(texts)
    found: Column = {}
    for column in sorted(columns, key=lambda column: len(wanted.intersection(column)) - len(column) / 1e9):
        found.update((text, column[text]) for text in wanted.intersection(column))
    if numbered and len(found) < len(wanted):
        return Labels(integers=all(text.isascii() and text.isdigit() for text in texts))
    return Labels(found)
