"""Influence maximisation in hypergraphs.

    h = hyperseed.load("davis")
    best = hyperseed.seeds(h, k=3, beta=0.02, certify=True)
    hyperseed.spread(h, best.seeds, beta=0.02, runs=1000).mean

The functions are named after the commands of the program hyperseed, which does the work in a child
process. Their keywords are the commands' flags, with _ in place of -. A flag that is a word of
Python gets a final _, as in with_ and from_. To list the flags, run "hyperseed seeds --help".
"""

# Jupyter starts the Go kernel by "python -m hyperseed", in a folder that may have a csv.py or a
# typing.py of its own. So this file imports nothing until one of its names is used.
TYPE_CHECKING = False

_MODULES = {
    "_commands": "benchmark compare gains protect rank seeds sentinels spread spreads stats",
    "_errors": "ArgumentError EngineError Error ResultWarning",
    "_functions": "honours",
    "_hypergraph": "Hypergraph",
    "_load": "load",
    "_results": "Figure Gains Record Result",
    "_user_file": "declare_file",
}

__all__ = [
    "ArgumentError",
    "EngineError",
    "Error",
    "Figure",
    "Gains",
    "Hypergraph",
    "Record",
    "Result",
    "ResultWarning",
    "benchmark",
    "compare",
    "declare_file",
    "gains",
    "honours",
    "load",
    "protect",
    "rank",
    "seeds",
    "sentinels",
    "spread",
    "spreads",
    "stats",
]

if TYPE_CHECKING:
    from ._commands import benchmark, compare, gains, protect, rank, seeds, sentinels, spread, spreads, stats
    from ._errors import ArgumentError, EngineError, Error, ResultWarning
    from ._functions import honours
    from ._hypergraph import Hypergraph
    from ._load import load
    from ._results import Figure, Gains, Record, Result
    from ._user_file import declare_file
else:

    def __getattr__(name: str) -> object:
        import importlib

        for module, names in _MODULES.items():
            if name in names.split():
                globals()[name] = getattr(importlib.import_module(f".{module}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
