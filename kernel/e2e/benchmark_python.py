"""Time the Python client: what a call costs beyond its work, and spreads beside a simulation in NumPy.

Usage: HYPERSEED_BINARY=PATH/TO/hyperseed PYTHONPATH=kernel/internal/python \\
    .venv/bin/python kernel/e2e/benchmark_python.py [DATA...]
"""

import functools
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import hyperseed
import numpy as np
from numpy.typing import NDArray

PAPER = [
    "algebra",
    "restaurant-rev",
    "geometry",
    "music-rev",
    "ndc-classes",
    "bars-rev",
    "iaf1260b",
    "ijo1366",
]
BETA, STEPS, K, RUNS, POPULATION, ROUNDS = 0.01, 25, 25, 100, 50, 3
MOST_MILLISECONDS, LEAST_RATIO = 1, 20


class NumPySimulation:
    """The contact process. It runs all the runs of one seed set at once, and draws only the successful contacts."""

    def __init__(self, h: hyperseed.Hypergraph) -> None:
        self.number = {node: v for v, node in enumerate(h.nodes)}
        self.members, self.first_member, self.size = packed(
            [[self.number[v] for v in e] for e in h.hyperedges]
        )
        self.hyperedges, self.first_hyperedge, self.hyperdegree = packed(
            [list(h.hyperedges_of(v)) for v in h]
        )
        self.chance = np.random.default_rng(0)

    def spread(self, seeds: list[Any]) -> float:
        infected = np.zeros((RUNS, len(self.number)), dtype=bool)
        infected[:, [self.number[node] for node in seeds]] = True
        for _ in range(STEPS):
            run, node = np.nonzero(infected & (self.hyperdegree > 0))
            edge = self.hyperedges[self.first_hyperedge[node] + self.chance.integers(self.hyperdegree[node])]
            # With a Poisson number of hits on random members, each member is hit with probability β.
            hits = self.chance.poisson(-np.log1p(-BETA) * self.size[edge])
            run, edge = np.repeat(run, hits), np.repeat(edge, hits)
            infected[run, self.members[self.first_member[edge] + self.chance.integers(self.size[edge])]] = (
                True
            )
        return float(infected.sum() / RUNS)

    def spreads(self, population: list[list[Any]]) -> list[float]:
        return [self.spread(seeds) for seeds in population]


def packed(lists: list[list[int]]) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    lengths = np.array(list(map(len, lists)))
    return np.array([x for items in lists for x in items]), np.cumsum(lengths) - lengths, lengths


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def overhead_in_milliseconds(h: hyperseed.Hypergraph) -> float:
    """Return the median time of a call, less the time that the engine reports for its work."""
    calls = [timed(lambda: hyperseed.spread(h, h.nodes[:K], runs=1)) for _ in range(2000)]
    return 1000 * statistics.median(seconds - float(result.seconds) for seconds, result in calls)


def main() -> None:
    missed = False
    print(f"{'data':15} {'ms beyond work':>14} {'NumPy s':>8} {'spreads s':>9} {'ratio':>6}  means")
    for name in sys.argv[1:] or PAPER:
        h = hyperseed.load(name)
        simulation = NumPySimulation(h)
        population = [
            [h.nodes[v] for v in simulation.chance.permutation(len(h))[:K]] for _ in range(POPULATION)
        ]
        with_engine = functools.partial(hyperseed.spreads, h, population, runs=RUNS, beta=BETA, steps=STEPS)
        with_numpy = functools.partial(simulation.spreads, population)
        rounds = [(timed(with_numpy), timed(with_engine)) for _ in range(ROUNDS)]
        theirs, ours = (statistics.median(pair[side][0] for pair in rounds) for side in (0, 1))
        means = " ".join(f"{np.mean(result):.1f}" for _, result in rounds[0])
        overhead = overhead_in_milliseconds(h)
        print(f"{name:15} {overhead:14.2f} {theirs:8.3f} {ours:9.4f} {theirs / ours:6.1f}  {means}")
        missed = missed or overhead > MOST_MILLISECONDS or theirs / ours < LEAST_RATIO
    if missed:
        sys.exit(f"Missed a target: under {MOST_MILLISECONDS} ms, and at least {LEAST_RATIO} times as fast.")


if __name__ == "__main__":
    main()
