"""Import the user's own modules from the texts that were hashed, in a worker and in the processes that it starts.

A user's module is one that is found in a folder which the user's file has added to sys.path, or in the
folder of that file. The engine is told of each, and says where it is. That matters because "hyperseed
verify" and Slurm run a copy of the user's file, in another folder.
"""

from __future__ import annotations

import ast
import atexit
import dataclasses
import importlib.abc
import importlib.machinery
import importlib.util
import linecache
import os
import pickle
import shutil
import sys
import tempfile
import types
from collections.abc import Callable, Iterator, Sequence

# A process from spawn imports a function's module anew, through sys.path. It finds this in its place.
_STUB = "import hyperseed._modules\nhyperseed._modules.replace_stub(__name__, __file__)\n"
_STATE = "modules.pickle"


@dataclasses.dataclass
class Module:
    place: str  # its __file__
    text: bytes
    is_package: bool = False


class Modules(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """The modules whose texts are fixed."""

    def __init__(self) -> None:
        self.by_name: dict[str, Module] = {}
        self.declared: dict[str, str] = {}  # the places of the files from declare_file

    def install(self) -> None:
        global installed
        installed = self
        sys.meta_path.insert(sys.meta_path.index(importlib.machinery.PathFinder), self)

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: types.ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        if module := self.by_name.get(name):
            folders = [os.path.dirname(module.place)] if module.is_package else None
            return importlib.util.spec_from_file_location(
                name, module.place, loader=self, submodule_search_locations=folders
            )
        is_folder = any(other.startswith(name + ".") for other in self.by_name)
        if is_folder and not _is_in_a_real_folder(name, path):  # it has no __init__.py
            return importlib.machinery.ModuleSpec(name, None, is_package=True)
        return None

    def exec_module(self, module: types.ModuleType) -> None:
        fixed = self.by_name[module.__name__]
        code = compile(fixed.text, fixed.place, "exec", dont_inherit=True)
        # Tracebacks must show the text that has run, even if the file is edited meanwhile.
        lines = importlib.util.decode_source(fixed.text).splitlines(keepends=True)
        linecache.cache[fixed.place] = (len(fixed.text), None, lines, fixed.place)
        exec(code, module.__dict__)  # noqa: S102 - the user has asked for it


def _is_in_a_real_folder(name: str, path: Sequence[str] | None) -> bool:
    spec = importlib.machinery.PathFinder.find_spec(name, path)
    return spec is not None and spec.submodule_search_locations is not None


installed: Modules | None = None


class Collector(importlib.abc.MetaPathFinder):
    """Add the user's modules to a Modules, as they are imported."""

    def __init__(self, modules: Modules, folder: str, declare: Callable[[str], str | None]) -> None:
        """declare returns the place of a file, or None if there is none or it is too late to hash it."""
        self._modules, self._folder, self._declare = modules, folder, declare
        self._given_folders = set(sys.path)
        self._roots: dict[str, str] = {}  # by top-level name: the folder under which its files are declared

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: types.ModuleType | None = None
    ) -> None:
        self._collect(name)

    def collect_imports(self) -> None:
        """Also add the modules that functions import, which they do only when they are called."""
        scanned: set[str] = set()
        while unscanned := sorted(set(self._modules.by_name) - scanned):
            for name in unscanned:
                module = self._modules.by_name[name]
                for imported in _imported_names(
                    module.text, name if module.is_package else name.rpartition(".")[0]
                ):
                    if imported not in sys.modules:
                        self._collect(imported)
            scanned.update(unscanned)

    def is_users(self, folder: str) -> bool:
        """Report whether an entry of sys.path holds the user's code. Some packages add entries too."""
        if folder in self._given_folders or "site-packages" in folder or "dist-packages" in folder:
            return False
        return _is_under(folder, self._folder) or not _is_under(folder, tempfile.gettempdir())

    def _collect(self, name: str) -> None:
        if name in self._modules.by_name:
            return
        top = name.partition(".")[0]
        for folder in [self._roots[top]] if top in self._roots else self._roots_to_try(top):
            stem = os.path.join(folder, *name.split("."))
            for file in (os.path.join(stem, "__init__.py"), stem + ".py"):
                if place := self._declare(file.replace(os.sep, "/")):
                    with open(place, "rb") as source:
                        self._modules.by_name[name] = Module(place, source.read(), file != stem + ".py")
                    self._roots[top] = folder
                    return

    def _roots_to_try(self, top: str) -> Iterator[str]:
        """Yield the user's folders that Python searches before it finds a package of that name."""
        for folder in map(str, sys.path):
            if self.is_users(folder):
                # A path from the folder of the user's file stays right when that folder is moved.
                relative = _is_under(folder, self._folder) and os.path.relpath(folder, self._folder)
                yield "" if relative == "." else relative or os.path.abspath(folder)
            elif (spec := importlib.machinery.PathFinder.find_spec(top, [folder])) and spec.loader:
                return


def _is_under(path: str, folder: str) -> bool:
    return path == folder or path.startswith(os.path.join(folder, ""))


def _imported_names(text: bytes, package: str) -> Iterator[str]:
    """Yield each name that may be a module which the code imports, after the names of its packages."""
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):  # that is reported if the module is ever imported
        return
    for node in ast.walk(tree):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and (package or not node.level):
            base = package.rsplit(".", node.level - 1)[0] if node.level else ""
            names = [".".join(filter(None, (base, node.module, alias.name))) for alias in node.names]
        for parts in (name.removesuffix(".*").split(".") for name in names):
            yield from (".".join(parts[:end]) for end in range(1, len(parts) + 1))


_stubs: str | None = None


def write_stubs(modules: Modules) -> None:
    """Make the processes that this one starts import the same texts."""
    global _stubs
    _stubs = tempfile.mkdtemp(prefix="hyperseed-")
    atexit.register(remove_stubs)
    with open(os.path.join(_stubs, _STATE), "wb") as state:
        pickle.dump(modules, state)
    for top in {name.partition(".")[0] for name in modules.by_name}:
        with open(os.path.join(_stubs, top + ".py"), "w", encoding="utf-8") as stub:
            stub.write(_STUB)
    sys.path.insert(0, _stubs)


def remove_stubs() -> None:
    if _stubs:
        shutil.rmtree(_stubs, ignore_errors=True)


def replace_stub(name: str, stub: str) -> None:
    if installed is None:
        with open(os.path.join(os.path.dirname(stub), _STATE), "rb") as state:
            pickle.load(state).install()
    del sys.modules[name]
    importlib.import_module(name)
