"""Run a user's file of algorithms, and tell the engine which other files it depends on."""

from __future__ import annotations

import functools
import importlib
import importlib.machinery
import importlib.util
import inspect
import os
import re
import sys
import types

from . import _modules
from ._connection import Connection
from ._errors import ArgumentError, Error
from ._functions import Functions

# These are set in a worker.
_parent: Connection | None = None
_collector: _modules.Collector | None = None


def declare_file(path: str | os.PathLike[str]) -> str:
    """Say that your file of algorithms reads another file, and return the path from which to read it.

        weights = numpy.load(hyperseed.declare_file("weights.npy"))

    Call it at the top level of the file. A relative path starts at the folder of that file. A sweep or a
    benchmark then computes your points again when the declared file changes. Your own modules are
    declared for you. Outside --with, the path is only made absolute.
    """
    path = os.fspath(path)
    declared = _modules.installed.declared if _modules.installed else {}
    if path not in declared and _parent and not _parent.ended:
        declared[path] = _parent.request({"method": "declare", "path": path})
    caller = sys._getframe(1).f_globals.get("__file__", "")
    return declared.get(path) or os.path.abspath(os.path.join(os.path.dirname(caller), path))


def _declare_if_present(path: str) -> str | None:
    try:
        place = declare_file(path)
    except Error:
        return None
    return place if os.path.isfile(place) else None


def run(parent: Connection, path: str, text: bytes) -> Functions:
    """Run the text as the module at that path, and return its algorithms."""
    global _parent, _collector
    folder, file = os.path.split(path)
    name = re.sub(r"\W", "_", os.path.splitext(file)[0])
    if name in sys.modules or importlib.util.find_spec(name):  # the file must not hide a package
        name = "_hyperseed_" + name
    modules = _modules.Modules()
    modules.by_name[name] = _modules.Module(path, text)
    _parent, _collector = parent, _modules.Collector(modules, folder, _declare_if_present)
    sys.path.insert(1, folder)  # after the folder of this package
    sys.argv[:] = [path]
    sys.meta_path.insert(sys.meta_path.index(importlib.machinery.PathFinder), _collector)
    modules.install()
    module = importlib.import_module(name)
    _collector.collect_imports()
    sys.meta_path.remove(_collector)
    _modules.write_stubs(modules)
    return _algorithms_of(module)


def notes() -> list[str]:
    """Return a note if a function has imported a module of the user's that is not hashed."""
    assert _collector and _modules.installed
    folders = {os.path.abspath(folder) for folder in map(str, sys.path) if _collector.is_users(folder)}
    late = [
        name
        for name, module in list(sys.modules.items())
        if name not in _modules.installed.by_name and _folder_of(module) in folders
    ]
    if not late:
        return []
    return [
        f"it imports {', '.join(late)} only while it runs, so edits there are not noticed. Import it at the top of your file."
    ]


def _folder_of(module: object) -> str | None:
    """Return the entry of sys.path in which a top-level module was found."""
    file = vars(module).get("__file__") if isinstance(module, types.ModuleType) else None
    return os.path.dirname(file.removesuffix(os.sep + "__init__.py")) if isinstance(file, str) else None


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
