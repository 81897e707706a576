"""Run a user's file of algorithms, and tell the engine which other files it depends on."""

from __future__ import annotations

import ast
import functools
import importlib.abc
import importlib.machinery
import importlib.util
import inspect
import linecache
import os
import sys
import types
from collections.abc import Iterator, Sequence

from ._connection import Connection
from ._errors import ArgumentError, Error
from ._functions import Functions

# In a worker, this is the connection to the program that has started it.
_parent: Connection | None = None


def declare_file(path: str | os.PathLike[str]) -> str:
    """Say that your file of algorithms reads another file, and return the path from which to read it.

        weights = numpy.load(hyperseed.declare_file("weights.npy"))

    Call it at the top level of the file. A relative path starts at the folder of that file. A sweep or a
    benchmark then computes your points again when the declared file changes. The modules that you import
    from the same folder are declared for you. Outside --with, the path is only made absolute.
    """
    if _parent and not _parent.ended:
        return str(_parent.request({"method": "declare", "path": os.fspath(path)}))
    caller = sys._getframe(1).f_globals.get("__file__", "")
    return os.path.abspath(os.path.join(os.path.dirname(caller), path))


def run(parent: Connection, path: str, text: bytes) -> Functions:
    """Run the text as the module at that path, and return its algorithms."""
    global _parent
    _parent = parent
    sys.path.insert(1, os.path.dirname(path))  # after the folder of this package
    sys.argv[:] = [path]
    tree = ast.parse(text, path)
    # Tracebacks must show the text that has run, even if the file is edited meanwhile.
    linecache.cache[path] = (len(text), None, importlib.util.decode_source(text).splitlines(True), path)
    name = os.path.splitext(os.path.basename(path))[0]
    if name in sys.modules:
        name = "_" + name
    module = sys.modules[name] = types.ModuleType(name)
    module.__file__ = path
    finder = _LocalModules()
    finder.declare_imports(tree, package="")
    sys.meta_path.insert(0, finder)
    exec(compile(tree, path, "exec", dont_inherit=True), module.__dict__)  # noqa: S102 - the user has asked for it
    return _algorithms_of(module)


def _algorithms_of(module: types.ModuleType) -> Functions:
    functions = Functions()
    for name, value in list(vars(module).items()):
        is_own = isinstance(value, functools.partial) or getattr(value, "__module__", "") == module.__name__
        if is_own and callable(value) and not isinstance(value, type) and _takes_h_and_k(value):
            try:
                functions.add(value, name)
            except ArgumentError as error:
                print(f"note: {error}", file=sys.stderr)
    return functions


def _takes_h_and_k(function: object) -> bool:
    try:
        return list(inspect.signature(function).parameters)[:2] == ["h", "k"]  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return False


class _LocalModules(importlib.abc.MetaPathFinder):
    """The modules in the folder of the user's file.

    They are found in the text, so an import inside a function counts too. They are imported from the
    places that the engine names, because a sweep runs a copy of the user's file, in another folder.
    """

    def __init__(self) -> None:
        self._places: dict[str, str | None] = {}

    def declare_imports(self, tree: ast.AST, package: str) -> None:
        for name in _imported_names(tree, package):
            if name not in self._places and name not in sys.modules:
                self._declare(name)

    def _declare(self, name: str) -> None:
        self._places[name] = None
        stem = name.replace(".", "/")
        for file, package in ((f"{stem}/__init__.py", name), (f"{stem}.py", name.rpartition(".")[0])):
            try:
                place = declare_file(file)
            except Error:  # there is no such file
                continue
            self._places[name] = place
            with open(place, "rb") as source:
                self.declare_imports(ast.parse(source.read(), place), package)
            return

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: types.ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        if place := self._places.get(name):
            return importlib.util.spec_from_file_location(name, place, loader=_UncachedLoader(name, place))
        is_folder = any(other.startswith(name + ".") and place for other, place in self._places.items())
        if is_folder and not importlib.machinery.PathFinder.find_spec(name, path):
            return importlib.machinery.ModuleSpec(name, None, is_package=True)
        return None


class _UncachedLoader(importlib.machinery.SourceFileLoader):
    """Python's cache of bytecode can miss an edit within one second, and a sweep would then save stale results."""

    def path_stats(self, path: str) -> dict[str, float]:
        raise OSError  # the loader then neither reads nor writes the cache


def _imported_names(tree: ast.AST, package: str) -> Iterator[str]:
    """Yield each name that may be a module which the code imports, after the names of its packages."""
    for node in ast.walk(tree):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and (package or not node.level):
            base = package.rsplit(".", node.level - 1)[0] if node.level else ""
            names = [".".join(filter(None, (base, node.module, alias.name))) for alias in node.names]
        for parts in (name.removesuffix(".*").split(".") for name in names):
            yield from (".".join(parts[:end]) for end in range(1, len(parts) + 1))
