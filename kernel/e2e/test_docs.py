"""The manual's code runs, and its links lead somewhere."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "notebooks/course/README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


def commands(page):
    """The page's commands, except those that install or run notebooks, which have their own tests."""
    lines = [shlex.split(line, comments=True) for block in blocks(page, "sh") for line in block.splitlines()]
    return [words[1:] for words in lines if words[:1] == ["hyperseed"] and words[1] not in ("lab", "run")]


def name(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "go") or commands(p)], ids=name)
def test_the_code_of_a_page_runs(hyperseed, work, page):
    data = os.environ.get("HYPERSEED_DATA", "")
    cells = blocks(page, "go")
    if not data and any('"algebra"' in cell for cell in cells):
        pytest.skip("HYPERSEED_DATA is not set")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    nbformat.write(notebook, work / "page.ipynb")
    assert "warning" not in hyperseed("run", "page.ipynb", HYPERSEED_DATA=data).stderr
    for arguments in commands(page):
        assert hyperseed(*arguments, HYPERSEED_DATA=data).stdout


def test_the_code_of_the_python_page_runs(python):
    process = python("\n".join(blocks(ROOT / "docs/python.md", "python")))
    printed, errors = process.communicate(timeout=300)
    assert (process.returncode, errors) == (0, "")
    assert "best_of" in printed


def test_the_recipes_show_what_they_promise(hyperseed, work):
    page = ROOT / "docs/recipes.md"
    cells = [nbformat.v4.new_code_cell(cell) for cell in blocks(page, "go")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), work / "page.ipynb")
    in_cells = hyperseed("run", "page.ipynb").stdout
    for part in (
        "Mine (alpha=2)",
        "The best alpha is",
        "Mine (alpha=0, discount=false)",
        "quorum",
        "deviation",
    ):
        assert part in in_cells
    assert "Directed: true. The seed is Ann" in in_cells
    assert "Directed: false. The seed is Hal" in in_cells
    assert "Greedy on the first half" in in_cells
    printed = [hyperseed(*arguments).stdout for arguments in commands(page)]
    tuning, ablation, samples, theirs, _, _, verified, directed, past, future, probabilities = printed
    assert "Genetic" in theirs
    assert "0 agree within their errors, 0 differ" in verified
    assert "Ann" in directed
    assert "Seeds of Greedy" in past
    assert "windows, from 525600" in future
    assert "σ = 2.26 " in probabilities
    assert "All points (4)" in tuning
    assert "Mine (discount=false)" in ablation
    assert "H-RIS (samples=5000)" in samples


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_index_lists_every_page():
    index = ROOT / "docs/README.md"
    assert f"({name(index)})" in (ROOT / "README.md").read_text()
    assert [
        p.name for p in ROOT.glob("docs/*.md") if p != index and f"({p.name})" not in index.read_text()
    ] == []


def test_the_command_line_page_has_every_command_and_flag(hyperseed):
    manual = "".join(page.read_text() for page in PAGES)
    listed = re.findall(r"^  ([a-z]+)  ", hyperseed("--help").stdout, re.MULTILINE)
    assert "sweep" in listed
    for command in listed:
        assert f"`{command}" in (ROOT / "docs/command-line.md").read_text()
        flags = set(
            re.findall(r"^ +(?:(-\w), )?(--[\w-]+)", hyperseed(command, "--help").stdout, re.MULTILINE)
        )
        for short, long in flags:
            assert any(form in manual for form in (long, f"`{long[2:]}`", f"{short or long} ")), long


def test_the_notices_name_every_linked_module(binary):
    build = subprocess.check_output(["go", "version", "-m", binary], text=True)
    modules = [
        re.sub(r"/v\d+$", "", line.split()[1]) for line in build.splitlines() if line.startswith("\tdep")
    ]
    notices = (ROOT / "docs/notices.md").read_text().lower()
    assert modules
    assert [module for module in modules if module.split("/")[-1].lower() not in notices] == []


def test_a_go_program_can_import_the_engine(work):
    page = (ROOT / "docs/library.md").read_text()
    (program,) = re.findall(r"^```golang\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)
    (steps,) = blocks(ROOT / "docs/library.md", "sh")
    (work / "hyperseed").symlink_to(ROOT)
    (work / "mine").mkdir()
    (work / "mine/main.go").write_text(program)
    offline = os.environ | {"GOPROXY": "off", "GOSUMDB": "off"}  # the engine's build has fetched every module
    printed = subprocess.check_output(["sh", "-ec", steps], cwd=work / "mine", env=offline, text=True)
    assert "Evelyn Jefferson" in printed
