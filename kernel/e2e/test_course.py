"""The course and tweak.ipynb teach what they say. test_notebooks.py also runs each as it stands."""

import re
import subprocess
from pathlib import Path

import nbformat
import pytest

COURSE = Path(__file__).resolve().parents[2] / "notebooks/course"
LESSONS = sorted(path.name for path in COURSE.glob("[0-9]*.ipynb"))


def tagged(notebook, tag):
    """The cells with that tag, by the exercise that they check."""
    cells = [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]
    return {re.search(r'course\.Check\(ctx, "(\w+)"', cell.source)[1]: cell for cell in cells}


def solved_cells(name):
    """The code of a notebook, with the solutions in place of its blank exercises."""
    notebook = nbformat.read(COURSE / name, 4)
    if name in LESSONS:
        solutions = tagged(nbformat.read(COURSE / "solutions" / name, 4), "solution")
        for exercise, blank in tagged(notebook, "exercise").items():
            blank.source = solutions[exercise].source
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


def text_of(cell):
    return "\n".join(output.get("data", {}).get("text/plain", "") for output in cell.outputs)


@pytest.fixture
def run(hyperseed, work):
    def run(notebook):
        nbformat.write(notebook, work / "in.ipynb")
        hyperseed("run", "in.ipynb", "-o", "out.ipynb")
        return nbformat.read(work / "out.ipynb", 4)

    return run


def test_there_are_eight_lessons():
    assert len(LESSONS) == 8


@pytest.mark.parametrize("name", LESSONS)
def test_solutions_pass_and_blanks_and_mistakes_fail(run, name):
    lesson, key = nbformat.read(COURSE / name, 4), nbformat.read(COURSE / "solutions" / name, 4)
    blanks, solutions, mistakes = tagged(lesson, "exercise"), tagged(key, "solution"), tagged(key, "mistake")
    assert len(blanks) >= 3
    assert list(blanks) == list(solutions) == list(mistakes)

    # Work through the lesson as a student does: a blank, a wrong answer, the right one, and on.
    for exercise, blank in blanks.items():
        after = lesson.cells.index(blank) + 1
        lesson.cells[after:after] = [mistakes[exercise], solutions[exercise]]
    for i, cell in enumerate(lesson.cells):
        cell.id = str(i)
    done = run(lesson)

    for exercise in blanks:
        assert "not written yet" in text_of(tagged(done, "exercise")[exercise])
        assert text_of(tagged(done, "solution")[exercise]).startswith("✓")
        feedback = text_of(tagged(done, "mistake")[exercise])
        assert "smallest case that fails" in feedback
        assert re.search(r"\nHint: \w", feedback)
        assert "panic" not in feedback


# The edits that a notebook's text invites, as the text to replace and its replacement.
INVITED_EDITS = {
    "1-hypergraphs.ipynb": [("for _, u := range friends", "for u := range friends")],
    "4-greedy.ipynb": [("world := 9 ", "world := 999 "), ("1.0/3", "1.0/2")],
    "6-other-processes.ipynb": [("Scoreboard(ctx, 1,\n", "Scoreboard(ctx, 7,\n\tseed.HSD{},\n")],
    "project.ipynb": [
        ("my-name.go", "zoë ng.go"),
        ("My name", "Zoë Ng"),
        ("h.Degrees()", "h.Hyperdegrees()"),
    ],
}


def run_all(kernel, sources):
    """Run the cells in a kernel that may have run them before, and return what they wrote to stderr."""
    remarks = ""
    for source in sources:
        done = kernel.run(source)
        assert done.reply["status"] == "ok", (source, done.reply)
        remarks += done.text("stderr")
    return remarks


@pytest.mark.parametrize("name", [*LESSONS, "project.ipynb", "go-for-python-users.ipynb"])
def test_a_lesson_runs_again_after_the_edits_that_it_invites(kernel, name):
    sources = [cell.source for cell in nbformat.read(COURSE / name, 4).cells if cell.cell_type == "code"]
    run_all(kernel, sources)

    if name in LESSONS:
        key = nbformat.read(COURSE / "solutions" / name, 4)
        for exercise, mistake in tagged(key, "mistake").items():
            failing_case = re.findall(r"^    (.*)", kernel.run(mistake.source).result, re.MULTILINE)
            run_all(kernel, ["\n".join(failing_case)])
            blank = next(i for i, source in enumerate(sources) if f"func {exercise}(" in source)
            sources[blank] = tagged(key, "solution")[exercise].source
    for old, new in INVITED_EDITS.get(name, []):
        assert any(old in source for source in sources)
        sources = [source.replace(old, new) for source in sources]
    warnings = re.findall(r"warning: .*", run_all(kernel, sources))
    assert len(warnings) == (name == LESSONS[0]), "only lesson 1 invites a mistake"


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_ends_with_further_reading(name):
    reading = nbformat.read(COURSE / name, 4).cells[-1].source.split("## Further reading")[1]
    entries = re.findall(r"^- .*", reading, re.MULTILINE)
    assert len(entries) >= 2
    assert all(re.search(r", (19|20)\d\d\.$", entry) for entry in entries)


def test_the_steps_of_the_proof_hold_and_a_stronger_claim_does_not(kernel):
    sources = solved_cells("4-greedy.ipynb")
    printed = "".join(kernel.run(source).text() for source in sources)
    assert re.findall(r"in (\d+) of 180 rounds", printed) == ["180"] * 4
    spreads = re.findall(r"the seeds \[(.*)\] have the spread (\d+)", printed)
    assert [(sets, spread) for sets, spread in spreads if int(spread) >= 8] == [("A C", "8")]
    (step_4,) = (source for source in sources if "1.0/3" in source)
    stronger = kernel.run(step_4.replace("1.0/3", "1.0/2")).text()
    assert int(re.search(r"in (\d+) of 180 rounds", stronger)[1]) < 180


# What the prose of lesson 8 and of its solutions says, as conditions on the lesson's variables.
OUTBREAK_CLAIMS = [
    "!slices.ContainsFunc(outbreaks(even, 0.12), func(n float64) bool { return n > 100 && n < 800 || n > 1300 })",
    "chanceOfLarge(even, 0.06) < 0.01 && chanceOfLarge(even, 0.09) > 0.1",
    "chanceOfLarge(hubs, 0.02) < 0.01 && chanceOfLarge(hubs, 0.04) > 0.05",
    "math.Abs(0.14*(friendDegree(even)-1)-1.8) < 0.05 && math.Abs(0.06*(friendDegree(hubs)-1)-2.2) < 0.05",
    "chanceOfLarge(even.FilterNodes(func(v int) bool { return v >= 889 }), 0.14) < 0.1",
    "left(0) < 0.1 && left(3) < 0.1 && left(2) < left(1)-0.1 && left(1) > 0.8",
    "0.06*(friendDegree(hubs.FilterNodes(func(v int) bool { return !slices.Contains(hubNodes, v) }))-1) < 1",
    'fmt.Sprint(slices.Sorted(slices.Values(inTown.Chosen))) == "[4 8]"',
    'strings.Contains(protection.String(), "no certificate")',
    "office.NumNodes() == 217 && office.NumWindows() == 276",
    "times[0].Mean == 277 && times[0].Mean-times[1].Mean > 3*(times[4].Mean-times[5].Mean)",
    "detection.Choices[1].Difference.Mean > 24 && detection.Certificate.Guarantee > 0.9",
]


def test_the_lesson_on_outbreaks_shows_what_it_says(kernel):
    sources = [
        source.replace("Certify: false", "Certify: true") for source in solved_cells("8-outbreaks.ipynb")
    ]
    printed = "".join(kernel.run(source).text() for source in sources)
    savings = dict(re.findall(r"vaccinating \[(.*)\] saves (\d+)", printed))
    assert savings == {"A": "1", "B": "1", "A B": "8", "C": "2", "C A": "3"}
    kernel.run("""
        func left(i int) float64 { return protection.Choices[i].Outcome.Mean / protection.Before.Mean }
        hubNodes, times := protection.Choices[3].Chosen, detection.Choices[0].Curve""")
    assert [claim for claim in OUTBREAK_CLAIMS if kernel.run(claim).result != "true"] == []


def test_positions_taken_for_nodes_are_warned_of_everywhere(binary, hyperseed, kernel, work):
    code = "h := course.Town()\nfor u := range h.Members(4) { fmt.Print(u) }\n"
    (work / "loop.go").write_text(code)
    script = hyperseed("run", "loop.go")
    repl = subprocess.run([binary, "repl"], input=code, text=True, capture_output=True, check=True)
    cell = kernel.run(code)
    for stdout, stderr in (
        (script.stdout, script.stderr),
        (repl.stdout, repl.stderr),
        (cell.text(), cell.text("stderr")),
    ):
        assert "0123" in stdout
        assert stderr.count("write: for _, u := range h.Members(4)") == 1


def test_no_link_leads_outside_the_written_notebooks(hyperseed, work):
    hyperseed("notebooks", "mine")
    folder, targets = (work / "mine").resolve(), set()
    for path in [*folder.rglob("*.ipynb"), *folder.rglob("*.md")]:
        if path.suffix == ".md":
            prose = re.sub(r"```.*?```", "", path.read_text(), flags=re.DOTALL)
        else:
            cells = nbformat.read(path, 4).cells
            prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", re.sub(r"`[^`\n]*`", "", prose)):
            target = (path.parent / link).resolve()
            assert target.exists(), (path, link)
            assert target.is_relative_to(folder), (path, link)
            targets.add(target)
    assert folder / "course/go-for-python-users.ipynb" in targets


def controls_in(opened):
    return [comm for comm in opened if "description" in comm["data"]["state"]]


def other_settings(state):
    """The attribute that holds a control's value, and the extremes that it does not start at."""
    if "_options_labels" in state:
        return "index", list(range(len(state["_options_labels"])))[1:][-4:]
    if "min" not in state:
        return "value", [not state["value"]]
    ends = [state["base"] ** state[end] if "base" in state else state[end] for end in ("min", "max")]
    return "value", [end for end in ends if end != state["value"]]


@pytest.mark.parametrize("name", [*LESSONS, "../tweak.ipynb"])
def test_every_control_still_works_after_run_all(kernel, name):
    opened = []
    for cell in nbformat.read(COURSE / name, 4).cells:
        if cell.cell_type == "code":
            done = kernel.run(cell.source)
            assert done.reply["status"] == "ok"
            opened += done.contents("comm_open")
    controls = controls_in(opened)
    assert controls
    for comm in controls:
        state = comm["data"]["state"]
        attribute, values = other_settings(state)
        for value in values:
            published = kernel.until_idle(kernel.move(comm["comm_id"], value, attribute))
            assert [m["content"] for m in published if m["msg_type"] == "error"] == []
            # A redraw updates the cell's outputs in place, and sends only the outputs that changed.
            kinds = [m["msg_type"] for m in published]
            assert "update_display_data" in kinds, (state["description"], value)


def test_the_failing_case_can_be_pasted_into_a_cell(run):
    mistake = tagged(nbformat.read(COURSE / "solutions" / LESSONS[0], 4), "mistake")["degree"]
    feedback = text_of(run(nbformat.v4.new_notebook(cells=[mistake])).cells[0])
    case = nbformat.v4.new_code_cell("\n".join(re.findall(r"^    (.*)", feedback, re.MULTILINE)))
    answer = text_of(run(nbformat.v4.new_notebook(cells=[mistake, case])).cells[1])
    assert f"Your function returned {answer}." in feedback


def test_the_tweak_beats_hdd(run):
    done = run(nbformat.read(COURSE.parent / "tweak.ipynb", 4))
    text = "\n".join(text_of(cell) for cell in done.cells if cell.cell_type == "code")
    lead, error = re.search(r"Company − HDD = (\S+) ± ([\d.]+)", text).groups()
    assert float(lead) > 10 * float(error)
    loaded = next(cell for cell in done.cells if cell.source.startswith("%load"))
    assert "score[v] -= z[v]" in str(loaded.outputs), "the text asks readers to change this line"
    sliders = next(cell for cell in done.cells if "widget.Interact" in cell.source)
    assert "image/png" in sliders.outputs[-1].data, "run headless, the sliders leave their first figure"
