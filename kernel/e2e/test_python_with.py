"""--with mine.py, in a binary that was installed without the wheel."""

import functools
import json
import os
import signal
import subprocess
import sys
import textwrap

import hyperseed as hs
import pandas as pd
import pytest

from client import eventually
from test_python_process import await_end
from test_sweep import fake_slurm

MINE = """
import os, random
import hyperseed

print("loading")

def top(h, k, power=1, reverse=True, skip=None):
    print("choosing")
    os.write(1, b"from C\\n")
    nodes = [v for v in h.nodes if v != skip]
    return sorted(nodes, key=lambda v: h.degree(v) ** power, reverse=reverse)[:k]

def lottery(h, k, rng, tries=3):
    chance = random.Random(rng)
    sets = [chance.sample(h.nodes, k) for _ in range(tries)]
    means = list(hyperseed.spreads(h, sets, runs=20, rng=rng))
    return sets[means.index(max(means))]

def helper(h, k, population): ...
def other(graph, k): ...

if __name__ == "__main__":
    raise SystemExit("main has run")
"""


@pytest.fixture
def run(hyperseed, work):
    (work / "mine.py").write_text(MINE)
    return functools.partial(hyperseed, HYPERSEED_PYTHON=sys.executable)


def write(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(textwrap.dedent(text))


def seeds_of(run, algorithm, *flags):
    done = run("seeds", "davis", "-k3", "--with", "mine.py", "-a", algorithm, "--json", *flags)
    return json.loads(done.stdout)["seeds"]


def test_functions_are_algorithms_with_parameters(run):
    by_degree = seeds_of(run, "degree")
    assert seeds_of(run, "top") == seeds_of(run, "top:power=0.5") == by_degree
    assert seeds_of(run, "top:power=-1") == seeds_of(run, "top:reverse=false") != by_degree
    assert seeds_of(run, f"top:skip={by_degree[0]}")[:2] == by_degree[1:]
    assert (
        seeds_of(run, "lottery", "--rng=1") == seeds_of(run, "lottery", "--rng=1") != seeds_of(run, "lottery")
    )
    for algorithm, message in [
        ("top:powr=2", 'did you mean "power"'),
        ("other", "your own are top, lottery"),
    ]:
        assert message in run("seeds", "davis", "--with", "mine.py", "-a", algorithm, status=2).stderr


def test_prints_go_to_stderr(run):
    done = run("compare", "davis", "-k2", "--with", "mine.py", "-a", "own,hdd", "--json")
    assert [a["name"] for a in json.loads(done.stdout)["algorithms"]] == ["top", "lottery", "hdd"]
    assert done.stderr.count("loading") == 1
    assert "choosing\nfrom C\n" in done.stderr
    assert "helper cannot be an algorithm" in done.stderr


def test_a_benchmark_replicates_times_and_verifies(run, work):
    write(
        work / "slow.py",
        """
        import time
        def busy(h, k):
            end = time.process_time() + 0.05
            while time.process_time() < end: pass
            return h.nodes[:k]
    """,
    )
    flags = ["-k2", "--with", "mine.py", "--with", "slow.py", "-a", "own,hdd", "--runs=100", "-o", "out"]
    done = run("benchmark", "davis", *flags, "--json")
    rows = {row["algorithm"]: row for row in json.loads(done.stdout)["rows"]}
    assert (rows["top"]["replicates"], rows["lottery"]["replicates"]) == (1, 10)
    assert rows["busy"]["cpu_seconds"] >= 0.05, "Python's processor time must count"
    assert done.stderr.count("loading") == 1
    (work / "mine.py").unlink()
    assert json.loads(run("verify", "out", "--json").stdout)["differs"] == 0


def test_a_sweep_resumes_and_notices_edits_to_the_file_its_modules_and_its_data(run, work):
    write(
        work / "code/mine.py",
        """
        import hyperseed
        START = int(open(hyperseed.declare_file("start.txt")).read())
        def sliced(h, k, step=1):
            from tools.offsets import OFFSET
            return h.nodes[START + OFFSET :: step][:k]
    """,
    )
    write(work / "code/start.txt", "0")
    write(work / "code/tools/offsets.py", "from .base import OFFSET")
    write(work / "code/tools/base.py", "OFFSET = 0")
    plan = {
        "data": ["davis"],
        "with": ["code/mine.py"],
        "algorithms": ["sliced", "hdd"],
        "step": [1, 2],
        "k": 2,
    }
    write(work / "plan.json", json.dumps(plan))

    def sweep():
        printed = run("sweep", "plan.json", "-o", "out", "--pack").stdout
        return printed, pd.read_csv(work / "out/results.csv")

    _, first = sweep()
    assert first.algorithm.tolist() == ["sliced", "sliced (step=2)", "HDD"]
    assert "Reused 3 of 3" in sweep()[0]
    spreads = [first.spread[0]]
    for name, old, new in [("start.txt", "0", "1"), ("tools/base.py", "0", "1"), ("mine.py", "+", "+ 1 +")]:
        path = work / "code" / name
        path.write_text(path.read_text().replace(old, new))
        printed, results = sweep()
        assert "Reused 1 of 3" in printed
        spreads.append(results.spread[0])
    assert len(set(spreads)) == 4
    (work / "code").rename(work / "gone")
    verified = json.loads(run("verify", "out", "--json").stdout)
    assert verified["identical"] >= 3


def test_modules_are_hashed_however_they_are_imported_and_a_pool_runs_the_hashed_text(run, work):
    write(
        work / "code/my-method.v2.py",
        """
        import importlib, multiprocessing, os, sys
        import hyperseed
        sys.path.insert(0, os.path.join(os.path.dirname(__file__), "lib"))
        import cloned
        beside = importlib.import_module("beside")
        DATA = hyperseed.declare_file("data.txt")

        def start():
            return cloned.START + beside.START + int(open(DATA).read())

        def never_called():
            import legacy

        def mine(h, k):
            if "EDIT" in os.environ:
                open(beside.__file__, "w").write("START = 5")
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                assert pool.apply(cloned.start) == cloned.START
                return h.nodes[pool.apply(start) :][:k]
    """,
    )
    write(work / "code/lib/cloned.py", "START = 0\ndef start(): return START")
    write(work / "code/legacy.py", "print 'Python 2'")
    write(work / "code/beside.py", "START = 0")
    write(work / "code/data.txt", "0")
    plan = {"data": ["davis"], "with": ["code/my-method.v2.py"], "algorithms": ["mine"], "k": 1}
    write(work / "plan.json", json.dumps(plan))

    def seed(**variables):
        done = run(
            "sweep", "plan.json", "-o", "out", "--pack", "--json", TMPDIR=str(work / "tmp"), **variables
        )
        return json.loads(done.stdout)["points"][0]["seeds"][0]

    (work / "tmp").mkdir()
    nodes = hs.load("davis").nodes
    assert seed(EDIT="1") == nodes[0], "the edit comes after the file was hashed"
    assert seed() == nodes[5]
    write(work / "code/lib/cloned.py", "START = 1\ndef start(): return START")
    assert seed() == nodes[6]
    eventually(lambda: not list((work / "tmp").iterdir()), "the removal of temporary files")
    (work / "code").rename(work / "gone")
    assert json.loads(run("verify", "out", "--json").stdout)["identical"] >= 1


def test_a_module_that_cannot_be_hashed_gets_a_note(run, work):
    write(work / "late.py", "")
    write(work / "mine.py", "def mine(h, k): return __import__('late') and h.nodes[:k]")
    printed = run("seeds", "davis", "-k1", "--with", "mine.py", "-a", "mine").stdout
    assert "imports late only while it runs" in printed


@pytest.mark.parametrize(
    ("statement", "message"),
    [("raise ValueError('odd')", "ValueError: odd (in fail, line 4)"), ("os._exit(3)", "exit status 3")],
)
def test_a_failure_costs_only_its_own_points_which_are_tried_again(run, work, statement, message):
    write(
        work / "mine.py",
        f"""\
        import os
        def fail():
            if "MENDED" not in os.environ:
                {statement}
        def mine(h, k, size=2):
            if size % 2: fail()
            return h.nodes[:k]
    """,
    )
    plan = {"data": ["davis"], "with": ["mine.py"], "algorithms": ["mine", "hdd"], "size": [1, 2, 3], "k": 2}
    write(work / "plan.json", json.dumps(plan))
    done = run("sweep", "plan.json", "-o", "out", status=1)
    assert "mine (size=3) has no result on davis" in done.stdout
    assert message in done.stdout
    assert done.stderr.count("if size % 2: fail()") == ("raise" in statement), "the traceback, once"
    assert "_worker" not in done.stderr
    assert pd.read_csv(work / "out/results.csv").algorithm.tolist() == ["mine", "HDD"]
    assert "Reused 2 of 4" in run("sweep", "plan.json", "-o", "out", MENDED="1").stdout
    assert len(pd.read_csv(work / "out/results.csv")) == 4

    flags = ["-k2", "--with", "mine.py", "-a", "mine:size=1,hdd", "--figure", "curves.svg"]
    assert message in run("compare", "davis", *flags, status=1).stdout
    assert (work / "curves.svg").exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("def mine(h, k)\n", "SyntaxError"),
        ("import no_such_package\n", "set HYPERSEED_PYTHON"),
        ("def mine(graph, k): ...\n", "no top-level function has h and k"),
        ("", "no top-level function has h and k"),
        ("input()\n", "EOFError"),
        ("import hyperseed\ndef mine(h, k): hyperseed.declare_file('mine.py')\n", "too late"),
    ],
)
def test_a_bad_file_is_explained(run, work, text, message):
    (work / "mine.py").write_text(text)
    assert message in run("seeds", "davis", "-k1", "--with", "mine.py", "-a", "mine", status=1).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "latin-1"])
def test_a_file_as_windows_saves_it(run, work, encoding):
    header = "# coding: latin-1\n" * (encoding == "latin-1")
    (work / "my method.PY").write_text(header + "def é(h, k): return h.nodes[:k]\n", encoding, newline="\r\n")
    (work / "csv.py").write_text("raise SystemExit('a file of the user was imported')")
    assert "Brenda" in run("seeds", "davis", "-k1", "--with", "my method.PY", "-a", "é").stdout


def test_which_python_runs_the_file(hyperseed, bare, work):
    (work / "mine.py").write_text(
        "import sys\ndef mine(h, k):\n    print(sys.executable)\n    return h.nodes[:k]"
    )
    arguments = ["seeds", "davis", "-k1", "--with", "mine.py", "-a", "mine"]
    assert "none on PATH" in hyperseed(*arguments, status=1).stderr
    assert "is no program" in hyperseed(*arguments, status=1, HYPERSEED_PYTHON="nothing").stderr
    assert "ended at once" in hyperseed(*arguments, status=1, HYPERSEED_PYTHON="cat").stderr
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", work / "venv"], check=True)
    on_path = f"{work / 'venv/bin'}:{bare['PATH']}"
    assert str(work / "venv") in hyperseed(*arguments, PATH=on_path).stderr
    assert sys.executable in hyperseed(*arguments, PATH=on_path, HYPERSEED_PYTHON=sys.executable).stderr


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_python_and_its_children_end_with_the_command(binary, bare, work, ending):
    write(
        work / "mine.py",
        """
        import os, subprocess, sys
        def mine(h, k):
            child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"])
            print(os.getpid(), child.pid)
            while True: pass
    """,
    )
    arguments = [binary, "seeds", "davis", "-k1", "--with", "mine.py", "-a", "mine"]
    variables = bare | {"HYPERSEED_PYTHON": sys.executable}
    with subprocess.Popen(arguments, cwd=work, env=variables, stderr=subprocess.PIPE, text=True) as command:
        processes = list(map(int, command.stderr.readline().split()))
        command.send_signal(ending)
        assert command.wait() == (130 if ending == signal.SIGINT else -ending)
    assert len(processes) == 2
    for pid in processes:
        await_end(pid)


def test_from_a_go_cell(kernel, work):
    write(
        work / "mine.py",
        """
        import hyperseed
        def best(h, k, runs=50):
            print("process", h.process["name"])
            while runs < 0: pass
            means = dict(zip(h, hyperseed.spreads(h, [[v] for v in h], runs=runs, rng=9)))
            return sorted(means, key=means.get)[-k:]
    """,
    )
    setup = f"""os.Setenv("HYPERSEED_PYTHON", {json.dumps(sys.executable)})
h := must(dataset.Load(ctx, "davis"))
mine := must(sweep.LoadAlgorithms(ctx, "mine.py"))[0]"""
    assert kernel.run(setup).reply["status"] == "ok"
    compared = kernel.run(
        "must(experiment.Compare(ctx, h, spread.SIR{Beta: 0.1, Gamma: 0.2, Steps: 5}, 2, mine))"
    )
    assert "best" in compared.result
    assert compared.text("stderr") == "process sir\n"

    endless = kernel.start('must(must(seed.With(mine, map[string]any{"runs": -1})).Select(ctx, h, nil, 1))')
    kernel.manager.interrupt_kernel()
    assert kernel.finish(endless).reply["status"] == "error"
    assert kernel.run("len(must(mine.Select(ctx, h, nil, 3)))").result == "3"

    plan = 'sweep.Plan{Data: []string{"davis"}, With: []string{"mine.py"}, Algorithms: []string{"own"}, K: 2}'
    assert "best" in kernel.run(f'must(benchmark.Run(ctx, {plan}, "out"))').result
    write(work / "mine.py", "def edited(h, k): return h.nodes[:k]")
    assert "edited" in kernel.run(f'must(sweep.Run(ctx, {plan}, ""))').result


def test_a_function_can_estimate_under_a_process_from_a_go_file(run, work):
    write(
        work / "still.go",
        'var still = spread.ByStep("still", 3, func(h *hypergraph.Hypergraph, s *spread.State) {})',
    )
    write(
        work / "mine.py",
        """
        import hyperseed
        def mine(h, k):
            assert hyperseed.spread(h, h.nodes[:2]).mean == 2
            return h.nodes[:k]
    """,
    )
    assert len(seeds_of(run, "mine", "--with", "still.go", "--process", "still")) == 3


def test_the_client_runs_a_file_in_its_own_python(work, monkeypatch):
    monkeypatch.delenv("HYPERSEED_PYTHON", raising=False)
    write(
        work / "mine.py",
        f"""
        import os, sys
        def last(h, k):
            assert sys.executable == {sys.executable!r} and os.getpid() != {os.getpid()}
            return h.nodes[-k:]
    """,
    )
    assert hs.seeds([[1, 2], [2, 3]], 1, algorithm="last", with_=work / "mine.py").seeds == [3]


def test_a_slurm_task_uses_the_python_and_the_path_of_its_submission(hyperseed, bare, work, tmp_path):
    write(work / "library/helpers.py", "BEST = ['Flora Price', 'Nora Fayette']")
    write(work / "mine.py", "import helpers\ndef top(h, k): return helpers.BEST[:k]")
    plan = {"data": ["davis"], "algorithms": ["top"], "k": 2, "runs": 20, "with": ["mine.py"]}
    write(work / "plan.json", json.dumps(plan))
    login = {
        "PATH": f"{fake_slurm(tmp_path)}:{bare['PATH']}",
        "HYPERSEED_PYTHON": os.path.relpath(sys.executable, work),
        "PYTHONPATH": "library",
    }
    hyperseed("sweep", "plan.json", "--out", "out", "--slurm", "--no-wait", **login)

    (script,) = work.glob("out/slurm/1/*.sh")
    subprocess.run(["/bin/sh", script], cwd=tmp_path, env={}, check=True)
    (point,) = work.glob("out/points/*.json")
    assert json.loads(point.read_text())["seeds"] == ["Flora Price", "Nora Fayette"]
