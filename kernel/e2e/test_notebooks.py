"""Every notebook is a test."""

import os
import textwrap
from pathlib import Path

import nbclient
import nbformat
import pytest

FOLDER = Path(__file__).resolve().parents[2] / "notebooks"
NOTEBOOKS = sorted(
    str(p.relative_to(FOLDER)) for p in FOLDER.rglob("*.ipynb") if ".ipynb_check" not in str(p)
)
# The other notebooks must work offline, so they are not told where the data sets are.
NEED_DATA = ("paper.ipynb", "beyond.ipynb")
# There is no Go here, the machine may be slow, and tweak.ipynb runs a command that says how it read its file.
EXPECTED_REMARKS = ("note: code is interpreted", "tweak.json: ")


def data_folder():
    if not os.environ.get("HYPERSEED_DATA"):
        pytest.skip("HYPERSEED_DATA is not set")
    return {"HYPERSEED_DATA": os.environ["HYPERSEED_DATA"]}


def outputs_of(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def shown(outputs, mime):
    return [
        data for output in outputs for kind, data in output.get("data", {}).items() if kind.startswith(mime)
    ]


@pytest.mark.parametrize("name", [name for name in NOTEBOOKS if name != "python.ipynb"])
def test_notebook(hyperseed, work, name):
    assert outputs_of(FOLDER / name) == [], "notebooks are committed without outputs"
    assert nbformat.read(FOLDER / name, 4).metadata.kernelspec.name == "hyperseed"
    hyperseed("run", FOLDER / name, "-o", "out.ipynb", **(data_folder() if name in NEED_DATA else {}))
    outputs = outputs_of(work / "out.ipynb")
    assert outputs
    said = "".join(output.text for output in outputs if output.get("name") == "stderr").splitlines()
    if name == "course/solutions/3-overlap.ipynb":  # one of its wrong answers is there to show this warning
        assert "takes the positions" in said.pop(0)
    assert [line for line in said if not line.startswith(EXPECTED_REMARKS)] == []


def test_the_python_notebook_shows_what_its_text_says(checkout, monkeypatch, work):
    assert outputs_of(FOLDER / "python.ipynb") == [], "notebooks are committed without outputs"
    monkeypatch.setenv("PYTHONPATH", str(checkout / "kernel/internal/python"))
    notebook = nbformat.read(FOLDER / "python.ipynb", 4)
    claims = """
        town, davis = ({r.algorithm: r for r in report.rows if r.data == name} for name in ("town", "davis"))
        assert 1.2 * town["hdd"].spread < town["genetic"].spread < town["hcli"].spread < town["greedy"].spread
        assert abs(town["genetic (mutation=0)"].spread / town["genetic"].spread - 1) < 0.02
        assert davis["genetic"].spread > 0.995 * davis["greedy"].spread
    """
    notebook.cells.append(nbformat.v4.new_code_cell(textwrap.dedent(claims)))
    nbclient.execute(notebook, cwd=work)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("<img" in page for page in shown(outputs, "text/html")) == 2
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


def test_the_tour_compares_all_eight_algorithms_on_algebra(hyperseed, work):
    hyperseed("run", FOLDER / "tour.ipynb", "-p", "data=algebra", "-o", "out.ipynb", **data_folder())
    outputs = outputs_of(work / "out.ipynb")
    assert shown(outputs, "image/")
    tables = shown(outputs, "text/html")
    assert any("423" in table for table in tables), "Algebra has 423 nodes"
    columns = ("AUC", "HDD", "HSD", "H-RIS", "H-CI", "Greedy", "H-Degree", "Degree")
    assert any(all(column in table for column in columns) for table in tables)


def test_the_binary_holds_them_all_and_never_replaces_an_edited_one(hyperseed, work):
    hyperseed("notebooks", "mine")
    for name in NOTEBOOKS:
        assert (work / "mine" / name).read_bytes() == (FOLDER / name).read_bytes()
    assert {path.suffix for path in (work / "mine").rglob("*") if path.is_file()} == {".ipynb", ".md"}
    (work / "mine/tour.ipynb").write_text("edited")
    (work / "mine/paper.ipynb").unlink()
    assert "Kept your mine/tour.ipynb" in hyperseed("notebooks", "mine").stdout
    assert (work / "mine/tour.ipynb").read_text() == "edited"
    assert (work / "mine/paper.ipynb").exists()
