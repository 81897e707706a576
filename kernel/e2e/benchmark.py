"""Time the hyperseed kernel beside ipykernel, taking turns in one run.

Usage: .venv/bin/python kernel/e2e/benchmark.py PATH/TO/hyperseed [ROUNDS]
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from jupyter_client.manager import KernelManager

from client import Client, started

LINES = 100_000
TARGETS = {"start": 4, "trivial cell": 2, "100,000 lines": 1, "interrupt": 1}


@dataclass
class Kernel:
    name: str
    printing: str
    spinning: str


OURS = Kernel("hyperseed", f"for i := range {LINES} {{ fmt.Println(i) }}", 'fmt.Println("go")\nfor {}')
THEIRS = Kernel("python3", f"for i in range({LINES}): print(i)", 'print("go", flush=True)\nwhile True: pass')


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def run_trivial(client: Client) -> None:
    if client.run("1 + 1").result != "2":
        raise RuntimeError("wrong sum")


def measure(kernel: Kernel) -> Iterator[tuple[str, float]]:
    start = time.perf_counter()
    with started(KernelManager(kernel_name=kernel.name), stderr=subprocess.DEVNULL) as client:
        run_trivial(client)
        yield "start", time.perf_counter() - start
        yield "trivial cell", statistics.median(seconds(lambda: run_trivial(client)) for _ in range(200))

        start = time.perf_counter()
        printed = client.run(kernel.printing)
        yield "100,000 lines", time.perf_counter() - start
        if printed.text().count("\n") != LINES:
            raise RuntimeError(f"{kernel.name} lost lines")

        request = client.start(kernel.spinning)
        time.sleep(0.2)
        start = time.perf_counter()
        client.manager.interrupt_kernel()
        client.finish(request)
        yield "interrupt", time.perf_counter() - start


def main(binary: str, rounds: int) -> None:
    samples: dict[tuple[str, str], list[float]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(JUPYTER_DATA_DIR=scratch, IPYTHONDIR=scratch)
        subprocess.run([binary, "install"], check=True, stdout=subprocess.DEVNULL)
        for _ in range(rounds):
            for kernel in (OURS, THEIRS):
                for task, taken in measure(kernel):
                    samples[task, kernel.name].append(taken * 1000)
    print(f"{'median, ms':16}{'hyperseed':>10}{'ipykernel':>11}{'ratio':>8}{'target':>8}")
    missed = []
    for task, target in TARGETS.items():
        ours, theirs = (statistics.median(samples[task, kernel.name]) for kernel in (OURS, THEIRS))
        print(f"{task:16}{ours:10.1f}{theirs:11.1f}{theirs / ours:8.1f}{target:8}")
        if theirs / ours < target:
            missed.append(task)
    if missed:
        sys.exit("short of the target: " + ", ".join(missed))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) == 3 else 9)
