"""Translate between the user's labels, which are any objects, and the engine's, which are text."""

from __future__ import annotations

import unicodedata
from collections.abc import Hashable, Iterable
from typing import Any

from ._errors import ArgumentError


def text_for(label: object) -> str:
    """Return the usual text of a label. The engine's readers leave such a text unchanged."""
    if type(label) is int:  # this is the most common case, and a population has many labels
        return str(label)
    if isinstance(label, float) and label.is_integer():  # as in Python, 1.0 is the same label as 1
        return str(int(label))
    text = str(_without_numpy(label))
    if not text or not text.isprintable():
        text = text.encode("utf-8", "backslashreplace").decode()
        text = repr(text) if not text.strip() or any(map(_is_control, text)) else text
    return unicodedata.normalize("NFC", text.strip() or repr(text))


def _is_control(character: str) -> bool:
    return unicodedata.category(character) == "Cc"


def _without_numpy(label: object) -> object:
    """NumPy prints its numbers as np.int64(1) inside a tuple."""
    if type(label) is tuple:
        return tuple(map(_without_numpy, label))
    if type(label).__module__ == "numpy" and hasattr(label, "item"):
        return label.item()
    return label


def labels_in(collection: Any, what: str) -> list[Any]:
    """Return the items of a collection of labels. Refuse one in which the user may mean other items."""
    if hasattr(collection, "columns"):
        raise ArgumentError(
            f"{what} is a DataFrame, but must be a list of labels, such as one of its columns"
        )
    is_numeric_series = hasattr(collection, "iloc") and collection.dtype.kind in "iufb"
    if is_numeric_series and list(collection.index) != list(range(len(collection))):
        raise ArgumentError(
            f"{what} is a Series of numbers, whose labels may be its index or its values; "
            "write .index or .tolist() after it"
        )
    items = collection.tolist() if hasattr(collection, "tolist") else list(collection)
    if len(items) > 1 and all(type(_without_numpy(item)) is bool for item in items):
        raise ArgumentError(f"{what} holds True and False, but must be a list of labels, and not a mask")
    return list(items)


class Labels:
    """The labels of the nodes, or of the hyperedges, of one hypergraph."""

    def __init__(self, objects: dict[str, Any] | None = None, *, integers: bool = False) -> None:
        """A text that has no object comes back as an int if integers is set, and otherwise as it is."""
        self._objects = objects or {}
        self._texts = {label: text for text, label in reversed(self._objects.items())}
        self._integers = integers

    @classmethod
    def of(cls, objects: Iterable[Hashable]) -> Labels:
        """Give each object its own text, even if two of them look alike, as 1 and "1" do."""
        by_text: dict[str, Hashable] = {}
        alike = []
        for label in dict.fromkeys(objects):
            if by_text.setdefault(text_for(label), label) is not label:
                alike.append(label)
        for label in alike:
            text = f"{text_for(label)} ({type(label).__name__})"
            while text in by_text:
                text += "'"
            by_text[text] = label
        return cls(by_text)

    def also(self, label: Hashable, text: str) -> None:
        """Accept another way to write a label."""
        self._texts.setdefault(label, text)

    def knows(self, label: Any) -> bool:
        try:
            return label in self._texts
        except TypeError:  # it is not hashable
            return False

    def text_of(self, label: Any) -> str:
        try:
            return self._texts.get(label) or text_for(label)
        except TypeError:  # it is not hashable, so the engine will say that it is unknown
            return text_for(label)

    def object_of(self, text: str) -> Any:
        if text in self._objects:
            return self._objects[text]
        return int(text) if self._integers else text
