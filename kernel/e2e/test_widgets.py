"""Widgets on the wire. test_browser.py has them in JupyterLab."""

import ipywidgets

CELL = """
k := widget.NewIntSlider("K", 1, 99, 2)
controls := []widget.Control{k, widget.NewSlider("x", 0, 1, 0.5), widget.NewLogSlider("β", 0.001, 1, 0.01),
	widget.NewDropdown("name", "a", "b"), widget.NewCheckbox("loud", true)}
var drawn []int
widget.Interact(func() any {
	drawn = append(drawn, k.Value())
	return 100 / (99 - k.Value())
}, controls...)
"""


def move(kernel, opened, value):
    comm = next(c for c in opened if c["data"]["state"].get("description") == "K")
    return kernel.move(comm["comm_id"], value)


def test_every_attribute_is_one_that_ipywidgets_has(kernel):
    opened = [m for m in kernel.run(CELL).published if m["msg_type"] == "comm_open"]
    assert len(opened) > 5
    for message in opened:
        assert message["metadata"] == {"version": ipywidgets.__protocol_version__}
        state = message["content"]["data"]["state"]
        identity = [
            state[f"_{a}_{b}"] for a in ("model", "view") for b in ("module", "module_version", "name")
        ]
        real = ipywidgets.widgets.widget._registry.get(*identity)().get_state()
        assert set(state) <= set(real)
        assert all(state[key] == real[key] for key in state if key.startswith(("_model", "_view")))


def test_moves_that_pile_up_are_drawn_once(kernel):
    opened = kernel.run(CELL).contents("comm_open")
    kernel.start('fmt.Println("busy"); time.Sleep(time.Hour)')
    moves = [move(kernel, opened, value) for value in range(3, 40)]
    kernel.manager.interrupt_kernel()
    kernel.until_idle(moves[-1])
    drawn = kernel.run("drawn").result.strip("[]").split()
    assert (drawn[0], drawn[-1]) == ("2", "39")
    assert len(drawn) < 10


def test_an_error_is_shown_in_the_output_which_then_lets_go(kernel):
    opened = kernel.run(CELL).contents("comm_open")
    request = move(kernel, opened, 99)
    events = [
        m["content"].get("data", {}).get("state", {}).get("msg_id", m["msg_type"])
        for m in kernel.until_idle(request)
    ]
    assert events[-5:] == [request, "clear_output", "error", "", "status"]
    assert "display_data" in [m["msg_type"] for m in kernel.until_idle(move(kernel, opened, 5))]


def test_the_first_drawing_is_in_the_state_so_the_client_need_not_answer(kernel):
    done = kernel.run("""fmt.Println("before")
        widget.Interact(func() any { display(0); display.Clear(); fmt.Print("a"); display(1); fmt.Print("b"); return 2 })
        fmt.Println("after")""")
    (state,) = [c["data"]["state"] for c in done.contents("comm_open") if "outputs" in c["data"]["state"]]
    assert [output.get("text") or output["data"]["text/plain"] for output in state["outputs"]] == list("a1b2")
    assert (done.text(), done.kinds.count("display_data")) == ("before\nafter\n", 1)
    assert "comm_msg" not in done.kinds


def test_a_first_drawing_shows_its_bar_and_what_it_printed_before_an_error(kernel):
    done = kernel.run("""widget.Interact(func() any {
        fmt.Println("clue")
        progress.Start(ctx, "slow", 4)
        time.Sleep(800 * time.Millisecond)
        panic("broken")
    })""")
    assert (done.text(), done.reply["evalue"]) == ("clue\n", "broken")
    assert "slow" in done.contents("display_data")[0]["data"]["text/plain"]
    assert kernel.run('fmt.Print("on")').text() == "on"
