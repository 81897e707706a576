"""The debugger, over Jupyter's protocol. test_browser.py also uses it through JupyterLab's panel."""

import random
from pathlib import Path

import nbformat
import pytest
from ipykernel.compiler import murmur2_x86

from client import connected, eventually
from debug_client import Debugger

CELL = "the cell"
SUM = """func square(x int) int {
	y := x * x
	return y
}
func sum(n int) (total int) {
	for i := range n {
		total += square(i + 1)
	}
	return total
}"""


@pytest.fixture
def debugger(kernel):
    debugger = Debugger(kernel)
    debugger.attach()
    return debugger


def lines_of_steps(debugger, command):
    """The line of this stop and of each later one."""
    stack, lines = debugger.stack(), []
    while stack:
        lines.append(stack[0][1])
        stack = debugger.go(command)
    return lines


def test_the_kernel_announces_a_debugger_that_is_off(kernel):
    assert kernel.manager.kernel_spec.metadata["debugger"] is True
    assert kernel.ask("kernel_info_request").reply["debugger"] is True
    debugger = Debugger(kernel)
    assert debugger.ask("debugInfo")["isStarted"] is False
    assert "is off" in debugger.attempt("dumpCell", code="1")["message"]
    debugger.attach()
    debugger.event("initialized")
    assert debugger.ask("debugInfo")["isStarted"] is True


def test_bad_requests_get_errors(debugger):
    assert "does not support" in debugger.attempt("stepBack")["message"]
    assert "bad arguments" in debugger.attempt("dumpCell", code=3)["message"]
    assert "not stopped" in debugger.attempt("next", threadId=1)["message"]
    assert "not stopped" in debugger.attempt("stackTrace", threadId=1)["message"]
    assert "out of date" in debugger.attempt("variables", variablesReference=77)["message"]
    assert "no cell or file" in debugger.attempt("source", source={"path": "nowhere.go"})["message"]
    assert "no filter" in debugger.attempt("setExceptionBreakpoints", filters=["all"])["message"]
    assert not debugger.response(debugger.kernel.send("debug_request", {"seq": "x"}, "control"))["success"]
    assert debugger.run("6 * 7").result == "42"


def test_cells_have_the_paths_that_ipykernel_would_compute(debugger):
    info, rng = debugger.ask("debugInfo"), random.Random(1)
    for length in range(40):
        code = "".join(rng.choices("ab \n\tβ−🙂", k=length))
        path = debugger.ask("dumpCell", code=code)["sourcePath"]
        assert path == f"{info['tmpFilePrefix']}{murmur2_x86(code, info['hashSeed'])}{info['tmpFileSuffix']}"
        assert debugger.ask("source", source={"path": path})["content"] == code == Path(path).read_text()
    debugger.kernel.manager.shutdown_kernel()
    assert not Path(path).parent.exists()


@pytest.mark.parametrize("magic", ["", "%%compile\n"], ids=["interpreted", "compiled"])
def test_a_function_from_before_the_debugger_was_on(kernel, magic):
    debugger, first = Debugger(kernel), len(magic.splitlines())
    debugger.run(magic + SUM + "\nkept := sum")
    debugger.attach()
    debugger.set_breakpoints(magic + SUM + "\nkept := sum", first + 3)
    debugger.start('fmt.Println("before")\nkept(2)')
    assert debugger.stop()["reason"] == "breakpoint"
    assert [m["content"]["text"] for m in debugger.of_cell() if m["msg_type"] == "stream"] == ["before\n"]
    assert debugger.stack() == [("square", first + 3), ("sum", first + 7), (CELL, 2)]
    assert debugger.values() == {"x": "1", "y": "1"}
    assert debugger.values(frame=1) == {"n": "2", "total": "0", "i": "0"}
    assert debugger.go("continue")
    assert debugger.values() == {"x": "2", "y": "4"}
    debugger.ask("disconnect")
    assert debugger.finish().result == "5"
    assert debugger.run("kept(3)").result == "14"
    assert debugger.ask("debugInfo")["breakpoints"] == []


def test_over_into_and_out(debugger):
    debugger.run_to(SUM + "\na := sum(2)\nb := sum(1)\na + b", 11)
    assert debugger.go("stepIn") == [("sum", 6), (CELL, 11)]
    assert debugger.go("next") == [("sum", 7), (CELL, 11)]
    assert debugger.go("stepIn")[0] == ("square", 2)
    assert debugger.go("stepOut")[0] == ("sum", 7)
    assert lines_of_steps(debugger, "next") == [7, 6, 7, 9, 11, 12, 13]
    assert debugger.finish().result == "6"


def test_steps_follow_every_kind_of_statement(debugger):
    code = """n := 0
outer:
for i := 0; i < 3; i++ {
	switch {
	case i == 0:
		continue
	case i == 1:
		n++
		fallthrough
	default:
		if n > 1 {
			n = 9
		} else if i == 2 {
			break outer
		}
	}
}
for x := range slices.Values([]int{1, 2}) {
	n += x
}
if n > 0 { n++; n++ }
select {
default:
	goto end
}
end:
n += 0
n"""
    debugger.run_to(code, 1)
    first, second, third = [3, 4, 6], [3, 4, 8, 9, 11, 13], [3, 4, 11, 13, 14]
    assert lines_of_steps(debugger, "next") == [
        1,
        *first,
        *second,
        *third,
        18,
        19,
        18,
        19,
        21,
        22,
        24,
        27,
        28,
    ]
    assert debugger.finish().result == "6"


def test_a_step_over_a_recursive_call_stays_in_its_call(debugger):
    code = "func f(n int) int {\n\tif n == 0 {\n\t\treturn 1\n\t}\n\tm := f(n - 1)\n\treturn n * m\n}\nf(4)"
    debugger.run_to(code, 5)
    debugger.set_breakpoints(code)
    assert debugger.go("next") == [("f", 6), (CELL, 8)]
    assert debugger.values() == {"n": "4", "m": "6"}


@pytest.mark.parametrize("magic", ["%%time", "%%compile", "%compile on", "!true"])
def test_lines_are_counted_with_the_magics(debugger, magic):
    debugger.run_to(f"{magic}\nx := 1\nx++\nx", 3)
    assert (debugger.stack(), debugger.values()) == ([(CELL, 3)], {"x": "1"})
    assert lines_of_steps(debugger, "next") == [3, 4]
    assert debugger.finish().result == "2"


def test_steps_go_on_after_a_magic(debugger):
    debugger.run_to("x := 1\n%time x++\n!true\nx", 1)
    assert lines_of_steps(debugger, "next") == [1, 2, 4]


def test_breakpoints_come_and_go_while_a_cell_runs(debugger):
    code = 'fmt.Println("started")\ndone := false\nfor !done {\n\ttime.Sleep(time.Millisecond)\n}\n"ended"'
    debugger.start(code)
    while not any(m["msg_type"] == "stream" for m in debugger.of_cell()):
        debugger.receive()
    debugger.ask("inspectVariables")
    debugger.set_breakpoints(code, 4)
    assert debugger.stop()["reason"] == "breakpoint"
    debugger.set_breakpoints(code)
    debugger.ask("continue", threadId=1)
    debugger.ask("pause", threadId=1)
    assert debugger.stop()["reason"] == "pause"
    debugger.value_of("done = true")
    assert not debugger.go("continue")
    assert debugger.finish().result == "ended"


def test_a_breakpoint_belongs_to_the_text_of_a_cell(debugger):
    edited = "// faster\n" + SUM
    debugger.run(SUM)
    assert debugger.set_breakpoints(SUM, 1, 4) == [2, 3]
    debugger.run(edited)
    assert debugger.run("sum(1)").result == "1"
    debugger.set_breakpoints(edited, 10)
    debugger.start("sum(1)")
    debugger.stop()
    frame = debugger.frames()[0]
    assert (frame["line"], debugger.ask("source", source=frame["source"])["content"]) == (10, edited)


def test_a_file_that_a_cell_has_run(debugger, work):
    (work / "sum.go").write_text(SUM)
    debugger.run("%run sum.go")
    (module,) = debugger.ask("modules")["modules"]
    assert Path(module["path"]).samefile(work / "sum.go")
    debugger.ask("setBreakpoints", source={"path": module["path"]}, breakpoints=[{"line": 9}])
    debugger.start("sum(3)")
    debugger.stop()
    assert debugger.frames()[0]["source"]["path"] == module["path"]
    assert debugger.values() == {"n": "3", "total": "14"}


def test_literals_and_methods_that_the_engine_calls(kernel):
    code = """type First struct{ offset int }
func (First) Name() string { return "First" }
func (a First) Select(_ context.Context, h *hypergraph.Hypergraph, _ spread.Process, k int) ([]int, error) {
	return []int{a.offset}, nil
}
func scorer(weight float64) seed.Algorithm {
	return seed.ByScore("mine", func(h *hypergraph.Hypergraph, v int) float64 {
		return weight * float64(v)
	})
}
h, process, mine := course.Town(), spread.Contact{Beta: 0.1, Steps: 2}, scorer(0.5)"""
    debugger = Debugger(kernel)
    debugger.run(code)
    debugger.attach()
    debugger.set_breakpoints(code, 4, 8)
    debugger.start("seed.Select(ctx, h, process, 1, First{7})\nseed.Select(ctx, h, process, 1, mine)\n1")
    debugger.stop()
    assert debugger.stack() == [("First.Select", 4), (CELL, 1)]
    assert debugger.values()["a"] == "First{offset:7}"
    assert debugger.go("continue") == [("a function literal in scorer", 8), (CELL, 2)]
    assert debugger.value_of("weight + float64(h.NumNodes())") == "22.5"
    debugger.set_breakpoints(code)
    assert lines_of_steps(debugger, "next") == [8, 2, 3]


def test_goroutines_stop_in_turn_and_a_step_stays_with_its_goroutine(debugger):
    code = """var group sync.WaitGroup
var count atomic.Int64
for worker := range 6 {
	group.Go(func() {
		mine := worker
		count.Add(1)
		_ = mine
	})
}
group.Wait()
count.Load()"""
    debugger.run_to(code, 5)
    seen = []
    for _ in range(6):
        seen.append(debugger.values()["worker"])
        assert debugger.value_of("count.Load()") == str(len(seen) - 1)
        assert debugger.go("next")[0][1] == 6
        assert debugger.go("next")[0][1] == 7
        assert debugger.values()["mine"] == seen[-1]
        debugger.go("continue")
    assert sorted(seen) == list("012345")
    assert debugger.finish().result == "6"


def test_workers_of_the_engine(debugger):
    """The engine simulates a compiled process on all cores."""
    code = """%%compile
process := spread.ByRun("mine", 1, func(h *hypergraph.Hypergraph, s *spread.State) func() {
	return func() {
		s.Infect(5)
	}
})
must(spread.Estimate(ctx, course.Town(), process, []int{0})).Mean"""
    debugger.run_to(code, 4)
    for command in ["continue", "next", "stepIn", "stepOut"] * 5:
        stack = debugger.go(command)
        assert stack[0][1] in (3, 4, 7)
    debugger.set_breakpoints(code)
    assert not debugger.go("continue")
    assert debugger.finish().result == "2"


def test_a_goroutine_that_has_outlived_its_cell(debugger):
    code = "wake := make(chan int)\ngo func() {\n\tn := <-wake\n\twake <- n + 1\n}()"
    debugger.set_breakpoints(code, 4)
    debugger.run(code)
    debugger.start("time.AfterFunc(100*time.Millisecond, func() { wake <- 1 });")
    debugger.event("stopped")
    assert debugger.value_of("n * 10") == "10"
    debugger.ask("continue", threadId=1)
    assert debugger.run("<-wake").result.startswith("2")


def test_scopes_and_shadowing(debugger):
    code = """x := "global"
func f(x int) {
	if x := float64(x) / 2; x > 0 {
		gone := 1
		_ = gone
	}
	for _, x := range []string{"inner"} {
		x := x + "most"
		_ = x
	}
	later := 2
	_ = later
}
f(3)
unborn := 1"""
    debugger.run_to(code, 4, 9, 11)
    assert debugger.values() == {"x (shadowed)": "3", "x": "1.5"}
    assert debugger.values("Globals") == {"x": '"global"'}
    debugger.go("continue")
    assert (debugger.value_of("x"), debugger.value_of("x", frame=1)) == ("innermost", "global")
    debugger.go("continue")
    assert debugger.values() == {"x": "3"}
    assert "undefined: later" in debugger.evaluate("later")["message"]


def test_values_unfold(debugger):
    code = """type node struct { next *node; data any }
func f[T any](generic T) {
	type local struct{ n int }
	ring := &node{data: map[string][]local{"a": {{1}, {2}}}}
	ring.next = ring
	huge, town, own := make([]int, 1_000_000), course.Town(), local{5}
	huge[123_456] = 7
	_, _ = town, own
}
f(2.5)"""
    debugger.run_to(code, 8)
    scope = debugger.scope()

    def follow(name, *path):
        variable = scope[name]
        for child in path:
            variable = debugger.unfold(variable)[child]
        return variable["value"]

    assert (scope["generic"]["type"], scope["ring"]["type"]) == ("float64", "*node")
    assert follow("ring", "next", "next", "data", '["a"]', "[1]", "n") == "2"
    assert follow("huge", "[120000:130000]", "[123400:123500]", "[123456]") == "7"
    assert follow("town", "Members(e)", "[0]") == debugger.value_of("town.Members(0)")
    assert debugger.value_of("generic * float64(own.n)") == "12.5"
    assert debugger.unfold(debugger.evaluate("huge[123455:123457]")["body"])["[1]"]["value"] == "7"


def test_expressions_at_a_stop(debugger):
    debugger.run_to(SUM + "\nsum(2)", 3)
    assert debugger.value_of("square(y + 2) + len(strings.Repeat(`a`, x))") == "10"
    assert debugger.value_of("n", frame=1) == "2"
    assert debugger.value_of('fmt.Println("y is", y); y + 1') == "y is 1\n2"
    assert (debugger.value_of("io.EOF"), debugger.value_of("error(nil)")) == ("EOF", "<nil>")
    assert "undefined: n" in debugger.evaluate("n")["message"]
    assert "syntax error" in debugger.evaluate("x +")["message"]
    assert "divide by zero" in debugger.evaluate("x / (y - 1)")["message"]
    assert "stack overflow" in debugger.evaluate("func loop() { loop() }; loop()")["message"]
    debugger.value_of("y = 100; saved := y + 1")
    assert debugger.values()["y"] == "100"
    debugger.ask("disconnect")
    done = debugger.finish()
    assert (done.result, done.text()) == ("104", "")
    assert debugger.run("saved").result == "101"
    assert "undefined: y" in debugger.run("y").reply["evalue"]


@pytest.mark.parametrize("ending", ["interrupt", "continue", "disconnect"])
def test_an_expression_that_never_ends(debugger, work, ending):
    debugger.run_to("x := 1\nx + 1", 2)
    endless = debugger.post("evaluate", expression='os.WriteFile("began", nil, 0o600); for {}')
    eventually((work / "began").exists, "the expression")
    if ending == "interrupt":
        debugger.kernel.send("interrupt_request", channel="control")
    else:
        debugger.post(ending)
    assert "nterrupted" in debugger.response(endless)["message"]
    if ending == "interrupt":
        assert debugger.value_of("x") == "1"
        debugger.ask("continue")
    assert debugger.finish().result == "2"


def test_rich_views_and_copies(debugger):
    debugger.run_to('func f() {\n\th := course.Town()\n\t_ = h\n}\nh := "taken"\nf()', 3)
    frame = debugger.frames()[0]["id"]
    assert (
        "<table" in debugger.ask("richInspectVariables", variableName="h", frameId=frame)["data"]["text/html"]
    )
    for name, message in [("[0]", "whole variable"), ("gone", "undefined: gone")]:
        assert message in debugger.ask("richInspectVariables", variableName=name)["data"]["text/plain"]
    debugger.ask("copyToGlobals", srcVariableName="h", dstVariableName="h", srcFrameId=frame)
    assert not debugger.go("continue")
    debugger.finish()
    assert debugger.run("h.NumNodes()").result == "22"
    (h,) = debugger.ask("inspectVariables")["variables"]
    assert "22 nodes" in h["value"]
    assert len(debugger.unfold(debugger.unfold(h)["Label(v)"])) == 22
    assert "text/html" in debugger.ask("richInspectVariables", variableName="h")["data"]


PANICS = """func at(xs []int, i int) int {
	return xs[i]
}
func safely(i int) (x int) {
	defer func() { recover() }()
	return at(nil, i)
}
func itself() {
	defer func() { recover() }()
	panic("own")
}
safely(1)
itself()
at([]int{4}, 2)"""


@pytest.mark.parametrize(
    ("filters", "stops"),
    [([], []), (["uncaught"], [14]), (["raised"], [12, 13, 14]), (["raised", "uncaught"], [12, 13, 14])],
)
def test_stopping_at_panics(debugger, filters, stops):
    debugger.ask("setExceptionBreakpoints", filters=filters)
    debugger.start(PANICS)
    for line in stops:
        stop = debugger.stop()
        assert (stop["reason"], debugger.stack()[-1]) == ("exception", (CELL, line))
        if line == 14:
            assert debugger.stack()[0] == ("at", 2)
            assert "index out of range [2] with length 1" in stop["description"]
            assert debugger.values() == {"panic": stop["description"], "xs": "[4]", "i": "2"}
            assert debugger.value_of("xs[i-2]") == "4"
        debugger.ask("continue")
    done = debugger.finish()
    assert "out of range [2]" in done.reply["evalue"]
    assert "line 2, in at" in "\n".join(done.reply["traceback"])


def test_a_panic_that_the_engine_turns_into_an_error(debugger):
    debugger.ask("setExceptionBreakpoints", filters=["uncaught"])
    debugger.start("""mine := seed.ByScore("mine", func(h *hypergraph.Hypergraph, v int) float64 {
	return float64(1 / (v - 3))
})
must(seed.Select(ctx, course.Town(), spread.Contact{Beta: 0.1, Steps: 2}, 1, mine))""")
    debugger.stop()
    assert (debugger.stack()[0][1], debugger.values()["v"]) == (2, "3")
    assert not debugger.go("continue")
    assert "divide by zero" in debugger.finish().reply["evalue"]


def test_an_interrupt_at_a_stop_ends_the_cell(debugger):
    debugger.ask("setExceptionBreakpoints", filters=["raised", "uncaught"])
    debugger.run_to("x := 1\nx = 2", 2)
    debugger.kernel.manager.interrupt_kernel()
    debugger.event("continued")
    assert debugger.finish().reply["ename"] == "Interrupted"
    assert debugger.ask("debugInfo")["stoppedThreads"] == []
    assert debugger.run("x").result == "1"


def test_a_shutdown_at_a_stop(debugger):
    debugger.run_to("x := 1\nx = 2", 2)
    debugger.kernel.send("shutdown_request", {"restart": True}, "control")
    eventually(lambda: not debugger.kernel.manager.is_alive(), "the kernel's exit")
    assert debugger.kernel.manager.provisioner.process.returncode == 0


def test_another_client_finds_the_stop(debugger):
    debugger.run_to(SUM + "\nsum(1)", 3)
    manager = debugger.kernel.manager
    raw = manager.blocking_client()
    raw.session = manager.session.clone()
    raw.session.session = "reloaded"
    with connected(manager, raw) as client:
        reloaded = Debugger(client)
        info = reloaded.ask("debugInfo")
        assert (info["isStarted"], info["stoppedThreads"]) == (True, [1])
        path = reloaded.frames()[0]["source"]["path"]
        assert info["breakpoints"] == [{"source": path, "breakpoints": [{"line": 3}]}]
        reloaded.ask("continue", threadId=1)
    assert debugger.finish().result == "1"


def test_the_lesson_on_hdd_shows_what_its_solution_says(debugger, checkout):
    lesson = nbformat.read(checkout / "notebooks/course/3-overlap.ipynb", 4)
    (code,) = (cell.source for cell in lesson.cells if cell.source.startswith("func hdd"))
    debugger.run("town := course.Town()")
    debugger.run_to(code, 1 + code.splitlines().index("\t\ts := seed.Best(score, seeds)"))
    debugger.go("continue")
    debugger.go("continue")
    score = debugger.unfold(debugger.scope()["score"])
    assert (score["[1]"]["value"], score["[17]"]["value"]) == ("5", "4")
    assert not debugger.go("continue")
    assert debugger.finish().result == "[0 10 1]"
    real = debugger.run("must(seed.Select(ctx, town, spread.Contact{Beta: 0.15, Steps: 8}, 3, seed.HDD{}))")
    assert real.result == "[0 10 1]"
