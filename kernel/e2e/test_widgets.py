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
