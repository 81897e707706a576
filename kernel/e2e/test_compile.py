"""Compiled cells and users' own files, through the installed binary."""

import json
import os
import shutil
import signal
import subprocess

import pytest

from client import connected

MINE = """package main

import (
	"fmt"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

var busy = seed.ByScore("Busy", func(h *hypergraph.Hypergraph, v int) float64 {
	return float64(h.Hyperdegree(v)) * 1.1 / float64(1+h.Degree(v))
})

var gossip = spread.ByStep("Gossip", 3, func(h *hypergraph.Hypergraph, s *spread.State) {
	for v := range h.NumNodes() {
		if s.InfectedAt(v) < 0 && s.Rand().Float64() < 0.02*float64(h.Hyperdegree(v)) {
			s.Infect(v)
		}
	}
})

func deep(n int) int { return deep(n+1) + 1 }

var faulty = seed.ByFunc("Faulty", func(h *hypergraph.Hypergraph, k int) []int {
	for fmt.Println("started"); k == 3; {
	}
	if k == 2 {
		deep(0)
	}
	return []int{h.Degrees()[99]}
})

func main() { panic("a file's own main is not for --with") }
"""


@pytest.fixture(scope="module")
def with_go(tmp_path_factory):
    """What a new user adds to the bare environment by installing Go and a C compiler."""
    names = ["GOCACHE", "GOMODCACHE", "GOTOOLCHAIN"]
    settings = json.loads(subprocess.check_output(["go", "env", "-json", *names]))
    return settings | {"PATH": os.environ["PATH"], "XDG_CACHE_HOME": str(tmp_path_factory.mktemp("cache"))}


@pytest.fixture
def mine(work):
    (work / "mine.go").write_text(MINE)
    return ("davis", "--with", "mine.go")


def test_a_file_gives_the_same_results_compiled_and_interpreted(hyperseed, mine, with_go):
    def results(**variables):
        arguments = ("-k", "3", "--algorithms", "BUSY,hdd", "--process", "gossip", "--runs", "50", "--json")
        done = hyperseed("compare", *mine, *arguments, **variables)
        rows = json.loads(done.stdout)["algorithms"]
        return [(row["seeds"], row["curve"]) for row in rows], "interpreted" in done.stderr

    (compiled, fell_back), (interpreted, said_so) = results(**with_go), results()
    assert compiled == interpreted
    assert (fell_back, said_so) == (False, True)


@pytest.mark.parametrize("compiled", [True, False])
def test_faults_in_a_file_name_their_line(hyperseed, binary, bare, work, mine, with_go, compiled):
    variables = with_go if compiled else {}
    arguments = ("seeds", *mine, "-a", "faulty", "-k")
    assert "at mine.go, line 31" in hyperseed(*arguments, "1", status=1, **variables).stderr
    assert "mine.go, line 23, in deep" in hyperseed(*arguments, "2", status=1, **variables).stderr
    options = {"cwd": work, "env": bare | variables, "stdout": subprocess.PIPE}
    with subprocess.Popen([binary, *arguments, "3"], **options) as endless:
        assert endless.stdout.readline() == b"started\n"
        endless.send_signal(signal.SIGINT)
        assert endless.wait(60) == 130


def test_a_cluster_node_without_go_runs_the_compiled_file(hyperseed, bare, work, mine, with_go):
    fakes = work / "fakes"
    fakes.mkdir()
    for tool in ("sbatch", "squeue", "scontrol"):
        body = f'for script; do :; done; echo "$script" >{work}/submitted; echo 7' if tool == "sbatch" else ""
        (fakes / tool).write_text(f"#!/bin/sh\n{body}\n")
        (fakes / tool).chmod(0o755)
    plan = {"data": ["davis"], "algorithms": ["busy"], "k": 2, "runs": 20, "with": ["mine.go"]}
    (work / "plan.json").write_text(json.dumps(plan))
    submitting = with_go | {"PATH": f"{fakes}:{with_go['PATH']}"}
    hyperseed("sweep", "plan.json", "--out", "out", "--slurm", "--no-wait", "--tasks", "1", **submitting)
    script = (work / "submitted").read_text().strip()
    task = hyperseed(script, program="/bin/sh", SLURM_ARRAY_TASK_ID="0")
    assert "interpreted" not in task.stderr
    assert len(list((work / "out/points").glob("*.json"))) == 1


def test_two_scripts_compile_at_once_after_one_was_killed(binary, bare, work, with_go):
    (work / "name.go").write_text(
        "fmt.Println(runtime.FuncForPC(reflect.ValueOf(func() {}).Pointer()).Name(), os.Args[1])"
    )
    command = [binary, "run", "--compile", "name.go", "-x"]
    options = {"cwd": work, "env": bare | with_go, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **options) as killed, pytest.raises(subprocess.TimeoutExpired):
        try:
            killed.wait(0.2)
        finally:
            killed.kill()
    for process in [subprocess.Popen(command, **options) for _ in range(2)]:
        printed = process.communicate()[0]
        assert printed.startswith("plugin/") and printed.endswith(" -x\n")


@pytest.fixture
def compiled(hyperseed, binary, work, with_go, tmp_path):
    """Run a script with a cache of the test's own, and check that it was compiled."""

    def run(number, through=(), **variables):
        name = "runtime.FuncForPC(reflect.ValueOf(func() {}).Pointer()).Name()"
        (work / "script.go").write_text(f"fmt.Println({name}, {number})")
        program, *arguments = [*through, binary, "run", "--compile", "script.go"]
        variables = with_go | {"XDG_CACHE_HOME": str(tmp_path / "cache")} | variables
        done = hyperseed(*arguments, program=program, **variables)
        assert done.stdout.startswith("plugin/") and done.stdout.endswith(f" {number}\n"), done.stderr

    return run


def test_a_damaged_cache_is_built_again(compiled, tmp_path):
    compiled(1)
    for damage in (
        lambda whole: whole[: len(whole) // 2],
        lambda whole: b"",
        lambda whole: whole[:1000].ljust(len(whole), b"\0"),
        lambda whole: whole[:-1] + bytes([whole[-1] ^ 1]),
    ):
        (plugin,) = tmp_path.glob("cache/**/*.so")
        damaged = damage(plugin.read_bytes())
        plugin.write_bytes(damaged)
        for source in tmp_path.glob("cache/**/source-*/go.mod"):
            source.chmod(0o600)
            source.write_bytes(damage(source.read_bytes()))
        compiled(1)
        assert [path.read_bytes() == damaged for path in tmp_path.glob("cache/**/*.so")] == [False]


def test_a_read_only_cache_is_used_and_new_plugins_go_elsewhere(compiled, tmp_path):
    cache, temporary = tmp_path / "cache", tmp_path / "temporary"
    temporary.mkdir()
    compiled(1)
    (first,) = cache.rglob("*.so")
    compiled(2)
    (second,) = set(cache.rglob("*.so")) - {first}
    second.write_bytes(b"")
    subprocess.run(["chmod", "-R", "a=rX", cache], check=True)
    user = {"TMPDIR": str(temporary)}
    if os.geteuid() == 0:  # root can write anywhere, until it gives up its privileges
        subprocess.run(["chown", "-R", "65534", cache], check=True)
        user["through"] = [shutil.which("setpriv"), "--bounding-set=-all", "--inh-caps=-all"]
    try:
        compiled(1, **user, PATH="")
        assert not list(temporary.rglob("*.so"))
        for number in (2, 3):
            compiled(number, **user)
            compiled(number, **user, PATH="")
        assert len(list(temporary.rglob("*.so"))) == 2
    finally:
        subprocess.run(["chmod", "-R", "u+w", cache], check=True)


def test_warm_loads_what_it_builds(hyperseed, work, with_go):
    assert hyperseed("warm", **with_go).stdout == "Cells can be compiled.\n"
    # This go reports success, but leaves an empty file in place of a plugin.
    builds = 'for word; do case $word in *.so) : >"$word"; exit;; esac; done'
    (work / "go").write_text(f'#!/bin/sh\n{builds}\nexec {shutil.which("go")} "$@"\n')
    (work / "go").chmod(0o755)
    told = hyperseed("warm", status=1, **with_go | {"PATH": f"{work}:{with_go['PATH']}"}).stderr
    assert "does not load" in told


def test_a_compiled_cell_in_jupyter_has_sliders_help_and_interrupts(kernel):
    cell = """%%compile
// Twice doubles.
func Twice(n int) int { return 2 * n }
k := widget.NewIntSlider("K", 1, 9, 2)
last := 0
widget.Interact(func() any { last = Twice(k.Value()); return last }, k)
display("shown")
fmt.Println("spinning")
for {}"""
    request = kernel.send("execute_request", {"code": cell})
    published = []
    for message in kernel.messages(request):
        published.append(message["content"])
        if "spinning" in message["content"].get("text", "") or message["msg_type"] == "error":
            break
    kernel.manager.interrupt_kernel()
    assert "line 9" in "".join(kernel.finish(request).reply["traceback"])
    assert any("shown" in str(content.get("data")) for content in published)
    slider = next(c for c in published if c.get("data", {}).get("state", {}).get("description") == "K")
    kernel.until_idle(kernel.move(slider["comm_id"], 7))
    assert kernel.run("last").result == "14"
    assert "doubles" in kernel.ask("inspect_request", code="Twice", cursor_pos=2).reply["data"]["text/plain"]
    typed = "%%compile\nTwi"
    assert kernel.ask("complete_request", code=typed, cursor_pos=len(typed)).reply["matches"] == ["Twice"]


# The Go runtime names the function that is running, and so tells a plugin from the interpreter.
IS_COMPILED = """func isCompiled() bool {
	caller, _, _, _ := runtime.Caller(0)
	return strings.HasPrefix(runtime.FuncForPC(caller).Name(), "plugin/")
}"""


def test_a_hot_loop_in_jupyter_is_compiled_without_a_word_and_can_be_interrupted(kernel):
    kernel.run(IS_COMPILED)
    cell = """rounds := 0
for !isCompiled() {
	for range 5000 { rounds++ }
}
fmt.Println("compiled", rounds%5000)
for {}"""
    request = kernel.send("execute_request", {"code": cell})
    printed = next(m for m in kernel.messages(request) if m["msg_type"] in ("stream", "error"))
    assert printed["content"] == {"name": "stdout", "text": "compiled 0\n"}
    kernel.manager.interrupt_kernel()
    assert "line 6" in "".join(kernel.finish(request).reply["traceback"])
    assert kernel.run("isCompiled()").result == "true"


def test_a_script_that_ends_during_a_build_leaves_nothing_behind(hyperseed, work, with_go, tmp_path):
    tools, cache, temporary = tmp_path / "slow", tmp_path / "plugins", tmp_path / "temporary"
    tools.mkdir()
    temporary.mkdir()
    (tools / "go").write_text(
        f"#!/bin/sh\nmktemp\necho $$ > {work}/pid\nmv {work}/pid {work}/building\nexec sleep 600\n"
    )
    (tools / "go").chmod(0o700)
    (work / "script.go").write_text(
        'for _, err := os.Stat("building"); err != nil; _, err = os.Stat("building") {\n\tfor range 50000 {}\n}'
    )
    variables = {"PATH": f"{tools}:{with_go['PATH']}", "XDG_CACHE_HOME": str(cache), "TMPDIR": str(temporary)}
    assert hyperseed("run", "script.go", **variables).stderr == ""
    with pytest.raises(ProcessLookupError):
        os.kill(int((work / "building").read_text()), 0)
    assert not list(cache.rglob(".building-*")) and not list(temporary.iterdir())


def test_the_next_kernel_says_what_ended_the_last(kernel):
    kernel.run("1")
    cell = "m := map[int]int{}\nfor range 4 {\ngo func() { for { maps.Copy(m, map[int]int{1: 1, 2: 2}) } }()\n}\nselect {}"
    kernel.send("execute_request", {"code": cell})
    kernel.manager.provisioner.process.wait(60)
    kernel.manager.restart_kernel(now=True)
    with connected(kernel.manager) as again:
        told = again.run("2").text("stderr")
        assert "ended in In[2]" in told and "one map at once" in told
        assert again.run("3").text("stderr") == ""
