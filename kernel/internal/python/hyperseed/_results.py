"""The results of the commands."""

from __future__ import annotations

import html
import importlib
import os
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from . import _engine
from ._connection import Connection, Handle, Message
from ._errors import Error
from ._hypergraph import Hypergraph


class Record(Mapping[str, Any]):
    """A read-only dict whose keys are also attributes."""

    __module__ = "hyperseed"

    def __init__(self, values: dict[str, Any]) -> None:
        self._values = values

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._values:
            raise AttributeError(f"the result has no {name}; it has {', '.join(self._values)}")
        return self._values[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def __repr__(self) -> str:
        return repr(self._values)

    def to_dict(self) -> dict[str, Any]:
        """Return the values as plain dicts and lists."""
        return {key: _without_records(value) for key, value in self._values.items()}


def _without_records(value: Any) -> Any:
    if isinstance(value, Record):
        return value.to_dict()
    return list(map(_without_records, value)) if isinstance(value, list) else value


class Figure:
    """The figure of a result. A notebook shows it."""

    __module__ = "hyperseed"

    def __init__(self, handle: Handle | None) -> None:
        self._handle = handle
        self._shown: Message | None = None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Save the figure as a .pdf, .svg or .png file."""
        self._draw(os.path.expanduser(path))

    def _draw(self, path: str) -> Any:
        if self._handle is None or self._handle.connection.ended:
            raise Error(
                "this result comes from another process, or from an engine that has ended; make the call again here"
            )
        return _engine.current().request({"method": "draw", "handle": self._handle.number, "path": path})

    def _repr_html_(self) -> str:
        try:
            self._shown = self._shown or self._draw("")
        except Error as error:
            return f"<p>There is no figure: {html.escape(str(error))}.</p>"
        data, width = self._shown["Data"], self._shown["Metadata"]["image/png"]["width"]
        picture = f'src="data:image/png;base64,{data["image/png"]}" width="{width}"'
        return f'<img {picture} alt="{html.escape(data["text/plain"])}">'

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_handle": None}


class Result(Record):
    """The result of a command. Its attributes are the keys that the command prints with --json.

    Printed, it is the command's text. In a notebook, it shows as tables and a figure. Read its notes
    before you publish a number from it.
    """

    __module__ = "hyperseed"

    # These are the most common keys, for type checkers.
    notes: list[str]
    seeds: list[Any]
    chosen: list[Any]
    mean: float
    guarantee: float
    seconds: float

    def __init__(self, connection: Connection, reply: Message, data_of: Callable[[Message], Hypergraph]):
        """data_of returns the hypergraph to which the labels in a part of the reply belong."""
        fields = reply["fields"] or ()
        for field in fields:
            if "holds" in field and field["path"][0] in reply["json"]:
                _convert(reply["json"], field["path"], field["holds"], data_of)
        super().__init__({key: _with_records(value) for key, value in reply["json"].items()})
        self._text, self._html = reply["text"].rstrip(), reply["html"]
        self._frame = {field["path"][0]: field["frame"] for field in fields if "frame" in field}
        self._figure = Figure(Handle(connection, reply["figure"])) if "figure" in reply else None

    @property
    def figure(self) -> Figure:
        """The figure. Not every command draws one."""
        if self._figure is None:
            raise AttributeError("figure")
        return self._figure

    def to_pandas(self) -> Any:
        """Return the main table as a DataFrame. Its attrs["notes"] holds the notes."""
        try:
            pandas = importlib.import_module("pandas")
        except ImportError:
            raise ImportError("to_pandas needs pandas: run pip install pandas") from None
        values = self.to_dict()
        notes = values.pop("notes", [])
        columns = {name: values[key] for key, name in self._frame.items() if values.get(key) is not None}
        if "*" in columns:
            # JSON leaves out some keys where they are false.
            switches = [key for row in columns["*"] for key, x in row.items() if x is True]
            frame = pandas.DataFrame(
                [row | {k: False for k in switches if k not in row} for row in columns["*"]]
            )
        elif columns:
            frame = pandas.DataFrame({name: pandas.Series(column) for name, column in columns.items()})
        else:
            frame = pandas.DataFrame([values])
        frame.attrs["notes"] = notes
        return frame

    def __repr__(self) -> str:
        return str(self._text)

    def _repr_html_(self) -> str:
        return str(self._html) + (self._figure._repr_html_() if self._figure else "")


def _with_records(value: Any) -> Any:
    if isinstance(value, dict):
        return Record({key: _with_records(x) for key, x in value.items()})
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return list(map(_with_records, value))
    return value


def _convert(part: Any, path: list[str], holds: str, data_of: Callable[[Message], Hypergraph]) -> None:
    """Replace the labels, or the floats, that the path leads to."""
    if isinstance(part, list):
        for element in part:
            _convert(element, path, holds, data_of)
        return
    value = part.get(path[0])
    if value is None:
        return
    if len(path) > 1:
        _convert(value, path[1:], holds, data_of)
    elif holds == "floats":
        part[path[0]] = _each(value, float)
    else:
        h = data_of(part)
        part[path[0]] = _each(value, (h._node_labels if holds == "nodes" else h._hyperedge_labels).object_of)


def _each(value: Any, convert: Callable[[Any], Any]) -> Any:
    if isinstance(value, list):
        return [_each(element, convert) for element in value]
    return None if value is None else convert(value)


class Gains(dict[Any, float]):
    """The marginal gain of each node, by its label."""

    __module__ = "hyperseed"

    def __init__(self, result: Result) -> None:
        super().__init__(zip(result["nodes"], result["gains"]))
        self._result = result
        self.notes: list[str] = result["notes"]

    def to_pandas(self) -> Any:
        """Return a DataFrame with the columns node and gain."""
        return self._result.to_pandas()

    def _repr_html_(self) -> str:
        return self._result._repr_html_()
