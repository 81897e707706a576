"""The manual's code runs, and its links lead somewhere."""

import os
import re
import shlex
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "notebooks/course/README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


def commands(page):
    """Installing and running notebooks have tests of their own."""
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


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page for page in ROOT.glob("docs/*.md") if f"({name(page)})" not in readme] == []
