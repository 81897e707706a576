"""Real JupyterLab, started by hyperseed lab, in headless Chromium.

Screenshots go to the folder in HYPERSEED_SCREENSHOTS, if that is set.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import urllib.error
import urllib.request
from pathlib import Path

import nbformat
import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect, sync_playwright

from client import eventually, listens

expect.set_options(timeout=60_000)

CHROMIUM_OPTIONS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]
LAB_OPTIONS = [
    "--no-browser",
    "--LabApp.expose_app_in_browser=True",
    # These keep the server off the network.
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


class Lab:
    """The notebook that is in front in JupyterLab."""

    def __init__(self, page, server):
        self.page, self.folder = page, Path(server["root_dir"])
        self.wait_for_kernel("tour.ipynb")

    def command(self, name, **arguments):
        self.page.evaluate("([n, a]) => { jupyterapp.commands.execute(n, a) }", [name, arguments])

    def wait_for_kernel(self, name):
        context = "window.jupyterapp?.shell.currentWidget?.sessionContext"
        ready = f"name => {context}?.path == name && {context}.session?.kernel?.status == 'idle'"
        self.page.wait_for_function(ready, arg=name)
        self.find_notebook()

    def find_notebook(self):
        self.notebook = self.page.locator("#" + self.page.evaluate("jupyterapp.shell.currentWidget.id"))
        self.cells = self.notebook.locator(".jp-CodeCell")

    def new(self, *codes):
        name = f"test{len(list(self.folder.iterdir()))}.ipynb"
        spec = {"name": "hyperseed", "display_name": "Go (hyperseed)"}
        cells = [nbformat.v4.new_code_cell(code) for code in codes]
        nbformat.write(
            nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": spec}), self.folder / name
        )
        self.open(name)
        return name

    def open(self, name):
        self.command("docmanager:open", path=name)
        self.wait_for_kernel(name)

    def run_all(self):
        self.command("notebook:run-all-cells")
        expect(self.cells.last.locator(".jp-InputPrompt")).to_have_text(re.compile(r"\[\d+\]"))
        expect(self.notebook.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)

    def save(self):
        with self.page.expect_response(
            lambda response: response.request.method == "PUT" and "/contents/" in response.url
        ):
            self.command("docmanager:save")

    def restart(self, name):
        self.notebook.locator('[data-command="notebook:restart-kernel"]').click()
        with self.page.expect_response("**/restart*"):
            self.page.locator(".jp-Dialog .jp-mod-accept").click()
        self.wait_for_kernel(name)

    def reload(self, name):
        self.page.goto(self.page.url.split("/lab")[0] + f"/lab/tree/{name}?reset")
        self.wait_for_kernel(name)

    def slide(self, index, steps):
        self.output(index).locator(".noUi-handle").click()
        for _ in range(steps):
            self.page.keyboard.press("ArrowRight")

    def shut_down(self):
        self.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        self.page.evaluate("jupyterapp.shell.currentWidget.dispose()")

    def editor(self, index):
        return self.cells.nth(index).locator(".cm-content")

    def output(self, index):
        return self.cells.nth(index).locator(".jp-Cell-outputArea")

    def run(self, index):
        self.editor(index).click()
        self.page.keyboard.press("Control+Enter")

    def screenshot(self, name):
        if folder := os.environ.get("HYPERSEED_SCREENSHOTS"):
            self.page.screenshot(path=Path(folder, f"{name}.png"))


@pytest.fixture(scope="module")
def server(binary, tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    for name, settings in SETTINGS.items():
        path = home / f".jupyter/lab/user-settings/@jupyterlab/{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(settings))
    environment = {
        "HOME": str(home),
        "PATH": f"{Path(sys.executable).parent}:/usr/bin:/bin",
        "HYPERSEED_OFFLINE": "1",
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
    }
    with subprocess.Popen([binary, "lab", *LAB_OPTIONS], env=environment) as process:
        try:
            # The server writes its .json file, then its .html file, and only then listens.
            eventually(lambda: list(home.glob("runtime/jpserver-*.html")), "JupyterLab")
            info = json.loads(next(home.glob("runtime/jpserver-*.json")).read_text())
            eventually(lambda: listens(info["port"]), "JupyterLab's port")
            yield info
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def lab(server):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium:
        pytest.skip("there is no Chromium on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_OPTIONS)
        page = browser.new_page(viewport={"width": 1280, "height": 1000})
        page.set_default_timeout(60_000)
        page.goto(f"{server['url']}?token={server['token']}")
        yield Lab(page, server)
        browser.close()


def test_the_token_and_the_loopback_binding_stay_on(server):
    assert server["hostname"] in ("localhost", "127.0.0.1")
    assert len(server["token"]) >= 32
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(f"{server['url']}api/contents")


def test_the_tour_runs_and_shows_plots(lab):
    lab.open("tour.ipynb")
    expect(lab.notebook.locator(".jp-Toolbar-kernelName")).to_have_text("Go (hyperseed)")
    lab.screenshot("tour-start")
    lab.run_all()
    expect(lab.notebook.locator(".jp-OutputArea table").first).to_be_visible()
    plot = lab.notebook.locator(".jp-OutputArea img").last
    plot.scroll_into_view_if_needed()
    assert plot.evaluate("image => image.naturalWidth") > 200
    lab.screenshot("tour-plot")


def test_highlighting_completion_and_help(lab):
    lab.new("func twice(x int) int { return 2 * x }", "")
    expect(lab.editor(0).locator("span", has_text="func")).to_have_css("font-weight", "700")
    lab.editor(1).click()
    lab.page.keyboard.type("strings.To")
    lab.page.keyboard.press("Tab")
    choice = lab.page.locator(".jp-Completer-item", has_text="ToLower").first
    expect(choice).to_be_visible()
    lab.screenshot("complete")
    choice.click()
    expect(lab.editor(1)).to_have_text("strings.ToLower")
    lab.page.keyboard.press("Shift+Tab")
    expect(lab.page.locator(".jp-Tooltip")).to_contain_text("func strings.ToLower(s string) string")
    lab.screenshot("help")
    lab.page.keyboard.press("Escape")


def test_load_puts_the_algorithm_in_the_cell(lab):
    lab.new("%load hdd")
    lab.run(0)
    expect(lab.editor(0)).to_contain_text("Select(")


SLIDER = """k := widget.NewIntSlider("K", 1, 9, 2)
widget.Interact(func() any {
	fmt.Println("K is", k.Value())
	p := plot.New()
	p.Add(plotter.NewFunction(math.Sin))
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, float64(3*k.Value()), -1, 1
	if k.Value() == 9 {
		panic("too " + "many")
	}
	return p
}, k)"""


def expect_drawing(output, k):
    """Wait until the only drawing to be seen is the one for K = k, and return its picture."""
    expect(output.get_by_text("K is").filter(visible=True)).to_have_text([f"K is {k}"])
    expect(output.get_by_text("K =").filter(visible=True)).to_have_text([f"K = {k}"])
    return output.locator("img").filter(visible=True)


def test_a_sliders_last_figure_survives_a_restart(lab):
    name = lab.new(SLIDER)
    lab.run(0)
    first = expect_drawing(lab.output(0), 2).get_attribute("src")
    lab.slide(0, 7)
    expect(lab.output(0)).to_contain_text("too many")
    expect(lab.output(0).locator("img")).to_have_count(0)
    lab.screenshot("slider-error")
    lab.page.keyboard.press("ArrowLeft")
    last = expect_drawing(lab.output(0), 8).get_attribute("src")
    assert last != first
    expect(lab.output(0)).not_to_contain_text("too many")
    expect(lab.output(0)).not_to_contain_text("not saved")
    lab.screenshot("slider")

    lab.save()
    lab.restart(name)
    lab.reload(name)
    expect(lab.output(0)).to_contain_text("Run this cell again")
    expect(expect_drawing(lab.output(0), 8)).to_have_attribute("src", last)
    lab.screenshot("slider-restarted")

    page, _ = HTMLExporter().from_filename(str(lab.folder / name))
    assert last in page
    assert "K = 8" in page
    assert "K = 2" not in page


def test_a_slider_goes_on_after_its_cell_is_moved_or_the_page_is_reloaded(lab):
    name = lab.new(SLIDER, "1", SLIDER.replace("k :=", "j :=").replace("k.V", "j.V").replace("k)", "j)"))
    lab.run_all()
    expect_drawing(lab.output(0), 2)
    lab.editor(0).click()
    lab.command("notebook:move-cell-down")
    expect(lab.editor(0)).to_have_text("1")
    lab.slide(1, 1)
    expect_drawing(lab.output(1), 3)
    lab.screenshot("slider-moved")

    lab.slide(2, 4)
    expect_drawing(lab.output(2), 6)
    lab.save()
    lab.reload(name)
    expect(lab.output(2).locator(".widget-readout")).to_have_text("6")
    before = expect_drawing(lab.output(2), 6).get_attribute("src")
    lab.slide(2, 1)
    expect(expect_drawing(lab.output(2), 7)).not_to_have_attribute("src", before)
    expect(lab.output(2)).to_contain_text("not saved")
    lab.screenshot("slider-reloaded")


def test_run_all_stops_at_an_error_in_a_busy_browser(lab):
    lab.new("ran := 0", 'panic("stop")', *["ran++"] * 15)
    lab.page.evaluate("""() => {
        window.replies = []
        jupyterapp.shell.currentWidget.sessionContext.session.kernel.anyMessage.connect((_, {msg}) => {
            if (msg.header.msg_type == "execute_reply") replies.push(msg.content.status)
        })
    }""")
    browser = lab.page.context.new_cdp_session(lab.page)
    browser.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    try:
        lab.command("notebook:run-all-cells")
        lab.page.wait_for_function("replies.length == 17")
    finally:
        browser.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    lab.run(2)
    lab.page.wait_for_function("replies.length == 18")
    assert lab.page.evaluate("replies") == ["ok", "error", *["aborted"] * 15, "ok"]


def test_a_lesson_with_a_drop_down_a_check_box_and_a_wrong_answer(lab):
    lab.open("course/1-hypergraphs.ipynb")
    lab.run_all()
    panel = lab.cells.filter(has_text="widget.NewDropdown").locator(".jp-Cell-outputArea")
    panel.locator("select").select_option("Flora Price")
    expect(panel).to_contain_text("Flora Price went to 2 events")
    before = panel.locator("img").get_attribute("src")
    panel.get_by_label("Flatten to a graph").check()
    expect(panel.locator("img")).not_to_have_attribute("src", before)
    lab.screenshot("lesson-controls")

    exercise = lab.cells.filter(has_text="func degree(")
    exercise.locator(".cm-line", has_text="panic").click()
    lab.page.keyboard.press("Shift+Home")
    lab.page.keyboard.type("return 0")
    lab.page.keyboard.press("Control+Enter")
    expect(exercise).to_contain_text("Your function returned 0. The answer is 1.")
    exercise.get_by_alt_text("the hypergraph small").scroll_into_view_if_needed()
    lab.screenshot("lesson-exercise")


def play(animation):
    """Use each control of an animation of eight steps."""
    step, picture = animation.locator("output"), animation.locator("svg[data-steps]")
    expect(step).to_have_text("t = 0")
    before = picture.inner_html()
    animation.get_by_label("Next step").click()
    expect(step).to_have_text("t = 1")
    assert picture.inner_html() != before
    animation.get_by_role("button", name="Play").click()
    expect(step).not_to_have_text("t = 1")
    animation.get_by_role("button", name="Pause").click()
    expect(animation.get_by_role("button", name="Play")).to_be_visible()
    animation.get_by_label("Step", exact=True).fill("6")
    animation.get_by_label("Previous step").click()
    expect(step).to_have_text("t = 5")


ANIMATION = (
    "figure.Animate(must(spread.Trace(ctx, course.Town(), spread.Contact{Beta: 0.3, Steps: 8}, []int{0})))"
)


def test_an_animation_plays_under_a_widget_and_in_a_saved_notebook(lab):
    name = lab.new(
        ANIMATION, f'widget.Interact(func() any {{ return {ANIMATION} }}, widget.NewCheckbox("x", true))'
    )
    lab.run_all()
    play(lab.output(1))
    lab.save()
    lab.shut_down()
    lab.open(name)
    play(lab.output(0))
    lab.screenshot("saved")


def test_an_animation_loops_in_a_notebook_that_is_not_trusted(lab, hyperseed):
    hyperseed("run", lab.folder / "course/2-spreading.ipynb", "-o", lab.folder / "foreign.ipynb")
    lab.open("foreign.ipynb")
    picture = lab.output(0).locator("img")
    before = picture.screenshot()
    eventually(lambda: picture.screenshot() != before, "the next frame")
    expect(lab.output(0)).to_contain_text("trust this notebook")
    lab.screenshot("untrusted")
    window = lab.output(0).locator(".hyperseed-animation > div").first
    stills = []
    for step in range(3):
        window.locator("summary").nth(step).locator("span").first.click()
        stills.append(window.screenshot())
    window.locator("summary").nth(2).get_by_text("Previous").click()
    assert len(set(stills)) == 3
    assert window.screenshot() == stills[1]


def test_a_report_needs_no_other_file(lab, hyperseed, work):
    hyperseed("run", lab.folder / "course/2-spreading.ipynb", "-o", "report.html")
    with lab.page.context.browser.new_page(offline=True) as page:
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((work / "report.html").as_uri())
        play(page.locator(".output").first)
        assert page.locator("math").count() > 5
        assert page.evaluate("document.images.length > 2 && [...document.images].every(i => i.naturalWidth)")
        assert [url for url in requests if not url.startswith("data:")] == [page.url]
        if folder := os.environ.get("HYPERSEED_SCREENSHOTS"):
            page.screenshot(path=Path(folder, "report.png"), full_page=True)


def test_a_bar_shows_and_labels_stay_text(lab):
    label = "<b>$x$</b>"
    lab.new(f"""display([]struct{{ Label string }}{{{{"{label}"}}}})
progress.Start(ctx, "{label}", 4).Add(1)
for {{}}""")
    lab.run(0)
    expect(lab.output(0).locator("progress")).to_be_visible()
    expect(lab.output(0)).to_contain_text(f"{label}: 25%")
    expect(lab.output(0).locator("td").last).to_have_text(label)
    lab.screenshot("bar")
    lab.command("notebook:interrupt-kernel")
    expect(lab.output(0).locator("progress")).to_have_count(0)


def test_input_interrupt_and_restart(lab):
    name = lab.new("var n int\nfmt.Scan(&n)", 'fmt.Println("spin" + "ning")\nfor {}', "n + 1")
    lab.run(0)
    lab.output(0).locator("input").fill("41")
    lab.page.keyboard.press("Enter")
    lab.run(1)
    expect(lab.output(1)).to_contain_text("spinning")
    lab.notebook.locator('[data-command="notebook:interrupt-kernel"]').click()
    expect(lab.output(1)).to_contain_text("interrupted", ignore_case=True)
    lab.run(2)
    expect(lab.output(2)).to_contain_text("42")
    lab.screenshot("interrupt")

    lab.restart(name)
    lab.run(2)
    expect(lab.output(2)).to_contain_text("undefined: n")
    lab.screenshot("restart")


class Panel:
    """JupyterLab's debugger panel."""

    def __init__(self, lab):
        self.lab, self.page = lab, lab.page
        self.frames = lab.page.locator(".jp-DebuggerCallstackFrame")

    def press(self, button):
        expect(button).to_have_attribute("aria-disabled", "false")  # click does not wait for these buttons
        button.click()

    def switch(self, on):
        button = self.lab.notebook.locator(".jp-DebuggerBugButton")
        self.press(button)
        expect(button).to_have_attribute("aria-pressed", str(on).lower())

    def set_breakpoint(self, cell, line):
        listed = self.page.locator(".jp-DebuggerBreakpoint")
        before = listed.count()
        gutter = self.lab.cells.nth(cell).locator(".cm-breakpoint-gutter .cm-gutterElement")
        gutter.nth(line).click()  # the first element is a spacer
        expect(listed).to_have_count(before + 1)

    def variable(self, name):
        label = self.page.locator(".jp-DebuggerVariables-name").get_by_text(name, exact=True)
        return label.locator("xpath=following-sibling::span")

    def kernels_breakpoints(self):
        kernel = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
        request = "{type: 'request', seq: 0, command: 'debugInfo'}"
        return self.page.evaluate(f"{kernel}.requestDebug({request}).done")["content"]["body"]["breakpoints"]

    def expect_stop(self, text):
        expect(self.lab.notebook.locator(".jp-DebuggerEditor-highlight")).to_contain_text(text)


HDD = next(
    cell.source
    for cell in nbformat.read(Path(__file__).parents[2] / "notebooks/course/3-overlap.ipynb", 4).cells
    if cell.source.startswith("func hdd")
)


def test_stepping_through_hdd(lab):
    name = lab.new("town := course.Town()\n" + HDD.removesuffix("hdd(town, 3)").strip(), "hdd(town, 3)")
    lab.run_all()
    panel = Panel(lab)
    panel.switch(on=True)
    expect(panel.variable("town")).to_contain_text("22 nodes")
    panel.set_breakpoint(0, 7)
    lab.run(1)
    panel.expect_stop("seed.Best")
    expect(panel.frames).to_have_text(
        [re.compile(r"hdd\s*Cell \[1\]:7"), re.compile(r"the cell\s*Cell \[\*\]:1")]
    )
    lab.page.keyboard.press("F9")
    expect(panel.variable("seeds")).to_have_text("[0]")
    lab.page.keyboard.press("F10")
    panel.expect_stop("append(seeds, s)")
    expect(panel.variable("s")).to_have_text("10")
    panel.variable("score").click()
    expect(panel.variable("[1]")).to_have_text("5")
    lab.screenshot("debugger-stop")
    lab.save()

    panel.variable("h").hover()
    lab.page.get_by_title("Render variable: h").click()
    expect(lab.page.locator(".jp-DebuggerRichVariable table")).to_be_visible()
    lab.screenshot("debugger-render")

    lab.command("debugger:evaluate")
    console = lab.page.locator(".jp-CodeConsole")
    for code, answer in [("h.Neighbours(s)", "[11 12 13 14 15 16]"), ("scores", "undefined: scores")]:
        console.locator(".jp-CodeConsole-promptCell .cm-content").fill(code)
        lab.page.keyboard.press("Shift+Enter")
        expect(console.locator(".jp-OutputArea-output").last).to_contain_text(answer)
        expect(panel.variable("s")).to_have_text("10")
    lab.screenshot("debugger-console")

    lab.page.goto(lab.page.url.split("/lab")[0] + f"/lab/tree/{name}?reset")
    lab.page.wait_for_function("window.jupyterapp?.commands.isEnabled('debugger:next')")
    lab.find_notebook()
    lab.command("debugger:show-panel")
    expect(panel.variable("s")).to_have_text("10")
    panel.press(lab.page.locator('.jp-DebuggerSidebar [data-command="debugger:next"]'))
    panel.expect_stop("h.Shared(s)")
    lab.screenshot("debugger-reloaded")
    panel.switch(on=False)
    expect(panel.frames).to_have_count(0)
    lab.shut_down()


def test_a_panic_an_interrupt_and_a_restart_in_the_debugger(lab):
    name = lab.new("func at(xs []int, i int) int {\n\treturn xs[i]\n}\nat([]int{4, 5}, 2)", "x := 1\nx++\nx")
    lab.run(1)  # JupyterLab connects its debugger meanwhile
    expect(lab.output(1)).to_contain_text("2")
    panel = Panel(lab)
    panel.switch(on=True)
    panel.press(lab.page.locator(".jp-PauseOnExceptions"))
    lab.page.get_by_role("menuitemcheckbox", name="uncaught").click()
    expect(lab.page.locator(".jp-PauseOnExceptions")).to_have_attribute("aria-pressed", "true")
    lab.run(0)
    panel.expect_stop("return xs[i]")
    expect(panel.variable("panic")).to_contain_text("index out of range")
    lab.screenshot("debugger-panic")
    lab.page.keyboard.press("F9")
    expect(lab.output(0)).to_contain_text("index out of range")

    panel.set_breakpoint(1, 2)
    lab.run(1)
    panel.expect_stop("x++")
    lab.notebook.locator('[data-command="notebook:interrupt-kernel"]').click()
    expect(lab.output(1)).to_contain_text("interrupted")
    expect(panel.frames).to_have_count(0)

    lab.run(1)
    panel.expect_stop("x++")
    lab.restart(name)
    expect(panel.frames).to_have_count(0)
    eventually(panel.kernels_breakpoints, "JupyterLab to send the breakpoint to the new kernel")
    lab.run(1)
    panel.expect_stop("x++")
    lab.screenshot("debugger-restarted")
    panel.switch(on=False)
    expect(lab.output(1)).to_contain_text("2")
    lab.shut_down()


def test_a_profile_in_both_themes(lab):
    busy = "func busy() (x int) {\n\tfor i := range 10000 {\n\t\tx += i * i\n\t}\n\treturn x\n}"
    line = 'fmt.Sprint("<b>$x$ and $y$</b>", busy())'
    loop = "for start := time.Now(); time.Since(start) < 2*time.Second; {"
    lab.new(busy, f"%%prun\n{loop}\n\t_ = {line}\n}}\ntime.Sleep(time.Second)")
    lab.command("notebook:run-all-cells")
    expect(lab.output(1).locator("td", has_text="time.Sleep").first).to_be_visible()
    code = lab.output(1).locator("td", has_text="fmt.Sprint(")
    assert code.text_content() == f"    _ = {line}"
    expect(code).to_have_css("white-space", "pre")
    for theme in ("Dark", "Light"):
        lab.command("apputils:change-theme", theme=f"JupyterLab {theme}")
        expect(lab.page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
        expect(lab.page.locator("#jupyterlab-splash")).to_have_count(0)
        lab.screenshot(f"profile-{theme.lower()}")
    lab.shut_down()
