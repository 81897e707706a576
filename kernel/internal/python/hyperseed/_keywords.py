"""Turn keywords into flags. The engine says which flags a command has, so this file names almost none."""

from __future__ import annotations

import dataclasses
import datetime
import difflib
import functools
import math
import os
from collections.abc import Iterable, Sequence
from keyword import iskeyword
from typing import Any

from . import _engine
from ._connection import Message
from ._errors import ArgumentError
from ._functions import Functions
from ._hypergraph import Hypergraph
from ._labels import Labels, labels_in, text_for
from ._results import Result
from ._sources import plain


@functools.cache
def _flags_of(command: str) -> dict[str, Message]:
    """Return the flags of a command, by their keywords."""
    flags = _engine.current().request({"method": "flags", "command": command})
    del flags["json"]
    keywords = {name.replace("-", "_"): flag for name, flag in flags.items()}
    return {name + "_" * iskeyword(name): flag for name, flag in keywords.items()}


def _flag_for(command: str, keyword: str) -> Message:
    flags = _flags_of(command)
    if flag := flags.get(keyword) or flags.get(keyword + "_"):
        return flag
    if close := difflib.get_close_matches(keyword, flags, n=1):
        raise ArgumentError(f"{command} has no keyword {keyword}; did you mean {close[0]}?")
    raise ArgumentError(f"{command} has no keyword {keyword}; it has {', '.join(sorted(flags))}")


def take_reading(command: str, keywords: dict[str, Any]) -> dict[str, Any]:
    """Remove the keywords that are about loading the data, and return them."""
    return {key: keywords.pop(key) for key in list(keywords) if _flag_for(command, key)["reads"]}


def is_numbers(value: object) -> bool:
    """Report whether a value is a dict, or a pandas Series, of numbers by label."""
    return hasattr(value, "items") and not any(callable(x) for _, x in value.items())


def is_one(value: object) -> bool:
    """Report whether a value is a single item, and not a collection of items."""
    return isinstance(value, (str, bytes, os.PathLike)) or not isinstance(value, Iterable)


@dataclasses.dataclass
class Encoded:
    command: str
    flags: list[str] = dataclasses.field(default_factory=list)
    attributes: list[Message] = dataclasses.field(default_factory=list)
    functions: Functions = dataclasses.field(default_factory=Functions)

    def request(self) -> Message:
        parts = {"flags": self.flags, "attributes": self.attributes, "functions": self.functions.described}
        return {"method": "run", "command": self.command, **parts}


def encode(command: str, keywords: dict[str, Any], data: Sequence[Hypergraph]) -> Encoded:
    """A keyword whose value is None is left out."""
    encoded = Encoded(command)
    for keyword, value in keywords.items():
        flag = _flag_for(command, keyword)
        if value is None:
            continue
        name, kind = flag["name"], flag["kind"]
        # With hyperedges=True, the things to choose from are hyperedges. An outbreak still starts from nodes.
        of_hyperedges = bool(keywords.get("hyperedges")) and name not in ("seeds", "values")
        labels = [h._hyperedge_labels if of_hyperedges else h._node_labels for h in data]
        if kind == "switch":
            texts = [_switch(keyword, value)]
        elif kind == "labels":
            is_label = isinstance(value, str) and "," in value and not of_hyperedges
            is_label = is_label and any(value in h for h in data)
            texts = _labels(keyword, [value] if is_label else value, labels)
        elif kind == "numbers" and not is_one(value):
            texts = [f"{keyword} from Python"]
            values = _numbers(keyword, value, labels)
            encoded.attributes.append({"name": texts[0], "of_hyperedges": of_hyperedges, "values": values})
        elif kind == "list":
            texts = [_list(value, encoded.functions)]
        elif kind == "repeated":
            texts = _repeated(value, encoded.functions)
        else:
            texts = [encoded.functions.add(value) if callable(value) else _value(keyword, value)]
        encoded.flags += [f"--{name}={text}" for text in texts]
    return encoded


def _switch(keyword: str, value: Any) -> str:
    if not is_one(value) or value not in (True, False):
        raise ArgumentError(f"{keyword} must be True or False, not {value!r}")
    return "true" if value else "false"


def _value(keyword: str, value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, os.PathLike) or isinstance(value, str) and value.startswith("~/"):
        return str(os.path.expanduser(value))
    if isinstance(value, float) and value.is_integer():  # as in runs=1e4
        return str(int(value))
    if not is_one(value):
        raise ArgumentError(f"{keyword} takes one value, not a {type(value).__name__}")
    return str(value)


def _list(value: Any, functions: Functions) -> str:
    """A dict gives its own names to the functions in it."""
    if isinstance(value, str):
        return value
    if hasattr(value, "items"):
        if renamed := [
            x for name, x in value.items() if not callable(x) and str(name).lower() != str(x).lower()
        ]:
            raise ArgumentError(
                f"only a function can get another name, so the key of {renamed[0]!r} must be that name"
            )
        names = [functions.add(x, str(name)) if callable(x) else str(x) for name, x in value.items()]
    else:
        items = [value] if is_one(value) else list(value)
        taken = [item for item in items if isinstance(item, str)]
        names = [functions.add(x, taken=taken) if callable(x) else str(x) for x in items]
    return ",".join(name.replace(",", r"\,") for name in names)


def _repeated(value: Any, functions: Functions) -> list[str]:
    """A function needs no flag, because the engine treats it like one from --with."""
    texts = []
    for item in [value] if is_one(value) else value:
        if callable(item):
            functions.add(item)
        else:
            texts.append(os.path.expanduser(item))
    return texts


def _text_among(labels: list[Labels], label: Any) -> str:
    for each in labels:
        if each.knows(label):
            return each.text_of(label)
    return text_for(label)


def _labels(keyword: str, value: Any, labels: list[Labels]) -> list[str]:
    """Return a row of CSV, or no row for an empty list. A string that is no label is read as in a shell."""
    if isinstance(value, Result):
        # The seeds of a result with "chosen" are those from which an outbreak or a group has started.
        if "chosen" in value or "seeds" not in value:
            raise ArgumentError(
                f"{keyword} is a whole result, but must be a list of labels, such as result.chosen"
            )
        value = value["seeds"]
    elif any(each.knows(value) for each in labels):
        value = [value]
    elif isinstance(value, os.PathLike):
        return ["@" + os.path.expanduser(value)]
    elif isinstance(value, str):
        return [value]
    items = [value] if is_one(value) else labels_in(value, keyword)
    quoted = [_text_among(labels, item).replace('"', '""') for item in items]
    if not quoted and keyword == "candidates":
        raise ArgumentError("candidates is empty, so nothing could be chosen")
    return [",".join(f'"{text}"' for text in quoted)] if quoted else []


def _numbers(keyword: str, value: Any, labels: list[Labels]) -> dict[str, float]:
    if not hasattr(value, "items"):
        raise ArgumentError(
            f"{keyword} must be a dict or a Series by label, the name of an attribute, or a path"
        )
    numbers = {}
    for label, given in value.items():
        if plain(given) is None:
            continue
        try:
            number = float(given)
        except (TypeError, ValueError):
            number = math.nan
        if not math.isfinite(number):
            raise ArgumentError(f"{keyword} has {given!r} for {label!r}, which is not a finite number")
        text = _text_among(labels, label)
        if text in numbers:
            raise ArgumentError(f"{keyword} has two numbers for {label!r}")
        numbers[text] = number
    return numbers
