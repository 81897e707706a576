"""Translate papermill's parameters to Go. It is loaded as an engine, since translators have no entry point."""

import json
import re
from typing import Any

from papermill.engines import NBClientEngine  # type: ignore[import-untyped]
from papermill.exceptions import PapermillException  # type: ignore[import-untyped]
from papermill.models import Parameter  # type: ignore[import-untyped]
from papermill.translators import Translator, papermill_translators  # type: ignore[import-untyped]

__all__ = ["NBClientEngine"]

DECLARATION = re.compile(
    r"(?:var\s+)?(?P<names>\w+(?:\s*,\s*\w+)*)\s*(?P<type>[^:=/]*?)\s*"
    r'(?::?=\s*(?P<default>(?:"(?:\\.|[^"\\])*"|`[^`]*`|.)*?))?\s*(?://\s*(?P<help>.*))?'
)


class GoTranslator(Translator):  # type: ignore[misc]
    """Only the kernel knows a variable's type, so the value goes to %set as text."""

    @classmethod
    def comment(cls, text: str) -> str:
        return f"// {text}"

    @classmethod
    def translate(cls, value: Any) -> str:
        if value is None:
            raise PapermillException("Go's parameters cannot be None; to pass the word None as text, use -r")
        if isinstance(value, (list, tuple, dict)):
            return json.dumps(value, ensure_ascii=False, default=str)
        if isinstance(value, (int, float)):
            return str(value)
        return json.dumps(str(value), ensure_ascii=False)

    @classmethod
    def assign(cls, name: str, text: str) -> str:
        if not name.isidentifier():
            raise PapermillException(f"{name!r} cannot be the name of a Go variable")
        return f"%set {name} {text}"

    @classmethod
    def inspect(cls, parameters_cell: Any) -> list[Any]:
        found, grouped = [], False
        for line in map(str.strip, parameters_cell["source"].splitlines()):
            if line in ("var (", ")"):
                grouped = line != ")"
            elif (grouped or ":=" in line or line.startswith("var ")) and (m := DECLARATION.fullmatch(line)):
                details = (m["type"] or "None", m["default"] or "", m["help"] or "")
                found += [Parameter(name.strip(), *details) for name in m["names"].split(",")]
        return found


papermill_translators.register("hyperseed", GoTranslator)
