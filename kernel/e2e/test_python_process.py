"""The life of the engine behind the Python client: threads, forks, interrupts and deaths."""

import concurrent.futures
import functools
import os
import pickle
import signal
import sys
from pathlib import Path

import hyperseed as hs
import pexpect
import pytest
from hyperseed import _engine
from jupyter_client.manager import KernelManager

from client import eventually, started

FOR_HOURS = "hyperseed.spread(h, [1], runs=10**11)"
LOAD = "import hyperseed\nh = hyperseed.load([[1, 2, 3], [3, 4]])\n"


def output_of(process):
    out, err = process.communicate(timeout=120)
    assert process.returncode == 0, err
    return out


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def await_end(pid):
    eventually(lambda: not is_running(pid), "the end of the process")


def test_threads_get_their_own_results_and_do_not_wait_for_each_other():
    h = hs.load("davis")

    def work(i):
        return hs.spread(h, [h.nodes[i % 18]], rng=i).mean, hs.gains(h, [h.nodes[i % 18]], runs=50)

    expected = list(map(work, range(100)))
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(100))) == expected

        def with_threads(h, k):
            means = dict(zip(h, pool.map(lambda node: hs.spread(h, [node]).mean, h)))
            return sorted(means, key=means.get)[-k:]

        assert len(hs.seeds(h, 2, algorithm=with_threads).seeds) == 2


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_multiprocessing(python, method):
    script = """
        import multiprocessing, sys
        import hyperseed

        def score(h, node):
            return hyperseed.spread(h, [node], rng=1)

        def inherited(node):
            return score(shared, node).mean

        def in_a_pool(h, k):
            global shared
            shared = h
            with context.Pool(2) as pool:
                means = [result.mean for result in pool.starmap(score, [(h, node) for node in h])]
                assert sys.argv[1] != "fork" or pool.map(inherited, h.nodes) == means
            assert means == [score(h, node).mean for node in h]
            print(max(means))
            return h.nodes[:k]

        if __name__ == "__main__":
            context = multiprocessing.get_context(sys.argv[1])
            shared = hyperseed.load([([(0, 0)], [(0, 1)]), ([(0, 1)], [(1, 1)])], directed=True)
            in_a_pool(shared, 1)
            hyperseed.seeds(shared, 1, algorithm=hyperseed.honours("direction")(in_a_pool), process="sir", beta=1)
    """
    default, under_sir = map(float, output_of(python(script, method)).split())
    assert 1 < default < 1.5
    assert under_sir == 3, "the pool must get the directions and the process"


def test_the_engine_ends_with_a_parent_that_is_killed_and_has_a_fork(python):
    script = f"""{LOAD}
import os, time
if (fork := os.fork()) == 0:
    time.sleep(60)
    os._exit(0)
print(hyperseed._engine.current().child.pid, fork, flush=True)
{FOR_HOURS}
"""
    parent = python(script)
    engine, fork = map(int, parent.stdout.readline().split())
    links = [os.readlink(path) for path in Path(f"/proc/{engine}/fd").iterdir()]
    parent.kill()
    try:
        await_end(engine)
    finally:
        os.kill(fork, signal.SIGKILL)
    assert [link for link in links if link.startswith("socket")] == [], "it opens no port"


def test_a_dead_engine_gives_an_error_and_is_started_again(work, monkeypatch):
    monkeypatch.chdir(work)
    for name in ("kept.txt", "edited.txt"):
        Path(name).write_text("1 2 3\n3 4\n")
    kept, edited = hs.load("kept.txt"), hs.load("edited.txt")
    Path("chances.csv").write_text("node,chance\n1,1\n2,0.5\n")
    with_side_file = hs.load([[1, 2]], susceptibility="chances.csv")
    derived = hs.load(hs.load([["a", "b"], ["a", "c", "d"]]), max_size=2)
    before = hs.spread(kept, [1]).mean, hs.spread(derived, ["a"]).mean
    comparison = hs.compare(kept, 1)

    def kill_the_engine(h, k):
        _engine.current().child.kill()

    with pytest.raises(hs.EngineError, match="killed by signal 9.*starts it again"):
        hs.seeds(kept, 1, algorithm=kill_the_engine)
    Path("edited.txt").write_text("1 2\n3 4\n")
    Path("chances.csv").write_text("node,chance\n1,1\n2,0.9\n")
    monkeypatch.chdir(work.parent)
    assert (hs.spread(kept, [1]).mean, hs.spread(derived, ["a"]).mean) == before
    assert hs.load("work/edited.txt").hyperedges == ((1, 2), (3, 4))
    for changed in (edited, with_side_file):
        with pytest.raises(hs.Error, match="its file has changed"):
            hs.stats(changed)
    assert "<table" in comparison._repr_html_()

    idle = _engine.current()
    idle.child.kill()
    eventually(lambda: idle.ended, "the end of the engine")
    with pytest.warns(hs.ResultWarning, match="started again"):
        assert hs.spread(pickle.loads(pickle.dumps(kept)), [1]).mean == before[0]


def test_in_a_terminal_a_long_call_shows_a_bar_and_ctrl_c_cancels_it(checkout):
    variables = os.environ | {
        "PYTHONPATH": str(checkout / "kernel/internal/python"),
        "PYTHON_BASIC_REPL": "1",
    }
    terminal = pexpect.spawn(sys.executable, env=variables, encoding="utf-8", timeout=60)
    try:
        terminal.sendline(LOAD + "engine = hyperseed._engine.current()")
        for call in (FOR_HOURS, f"hyperseed.compare(h, 1, algorithms=[lambda h, k: {FOR_HOURS}])"):
            terminal.sendline(call)
            terminal.expect("░")
            terminal.sendintr()
            terminal.expect("KeyboardInterrupt")
        terminal.sendline("print('same' * (engine is hyperseed._engine.current()), hyperseed.stats(h).nodes)")
        terminal.expect("same 4")
    finally:
        terminal.close(force=True)


def test_in_a_notebook_a_long_call_shows_a_bar_and_an_interrupt_cancels_it(checkout):
    manager = KernelManager(kernel_name="python3")
    with started(
        manager, env=os.environ | {"PYTHONPATH": str(checkout / "kernel/internal/python")}
    ) as client:
        run = functools.partial(client.run, silent=False)
        run(LOAD + "engine = hyperseed._engine.current()")
        request = client.send("execute_request", {"code": FOR_HOURS, "silent": False})
        bar = next(m for m in client.messages(request) if m["msg_type"] == "display_data")
        assert "<progress" in bar["content"]["data"]["text/html"]
        manager.interrupt_kernel()
        assert client.finish(request).reply["ename"] == "KeyboardInterrupt"
        assert run("engine is hyperseed._engine.current(), hyperseed.stats(h).nodes").result == "(True, 4)"


def test_no_other_package_is_needed(python):
    script = f"""{LOAD}
print(hyperseed.spreads(h, [[1]], steps=1, beta=1))
try:
    hyperseed.stats(h).to_pandas()
except ImportError as error:
    print(error)
"""
    printed = output_of(python(script, program=(sys.executable, "-S", "-W", "error")))
    assert printed == "array('d', [3.0])\nto_pandas needs pandas: run pip install pandas\n"
