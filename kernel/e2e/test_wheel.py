"""The wheel under pip, uv and pipx, and Jupyter's tools on what it installs."""

import base64
import csv
import hashlib
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import sysconfig
import zipfile
from contextlib import closing
from pathlib import Path

import jupytext.cli
import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_raw_cell

from toolchain import VERSION

TOOLS = Path(sysconfig.get_path("scripts"))
KERNEL = {"kernelspec": {"name": "hyperseed", "display_name": "Go (hyperseed)", "language": "go"}}
NO_INDEX = {"PIP_NO_INDEX": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1", "UV_OFFLINE": "1"}


def run(*command, status=0, **options):
    done = subprocess.run(command, check=False, text=True, capture_output=True, timeout=600, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def new_venv(folder):
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    return folder


def pip(venv, *arguments, status=0):
    command = [sys.executable, "-m", "pip", "--python", venv, *arguments]
    return run(*command, status=status, env=os.environ | NO_INDEX)


@pytest.fixture(scope="module")
def wheel(release):
    system = "macosx" if sys.platform == "darwin" else "linux"
    (path,) = release.glob(f"*{system}*_{os.uname().machine}.whl")
    return path


@pytest.fixture(scope="module")
def environment(wheel, tmp_path_factory):
    """The wheel, in an environment that borrows the tests' Jupyter."""
    venv = new_venv(tmp_path_factory.mktemp("venv"))
    (packages,) = venv.glob("lib/*/site-packages")
    (packages / "tests.pth").write_text(sysconfig.get_path("purelib"))
    run(TOOLS / "uv", "pip", "install", "--offline", "--no-cache", "--python", venv / "bin/python", wheel)
    (venv / "share/jupyter/nbconvert").symlink_to(Path(sys.prefix, "share/jupyter/nbconvert"))
    return venv


@pytest.fixture
def tool(environment, bare, work):
    """Run a Python module there, with no Go, no hyperseed on PATH, and no other kernelspec."""
    (work / "csv.py").write_text("raise SystemExit('a file of the user was imported')")
    Path(bare["PATH"], "alembic").symlink_to(TOOLS / "alembic")  # nbgrader runs it
    return lambda module, *arguments, status=0: run(
        environment / "bin/python", "-P", "-m", module, *arguments, status=status, cwd=work, env=bare
    )


def text_of(cell):
    return "".join(output.get("text") or output.data["text/plain"] for output in cell.outputs)


def test_each_wheel_records_its_files(release):
    wheels = sorted(release.glob("*.whl"))
    assert len(wheels) == len([*release.glob("*.tar.gz"), *release.glob("*.zip")])
    for path in wheels:
        with zipfile.ZipFile(path) as wheel:
            record = f"hyperseed-{VERSION}.dist-info/RECORD"
            rows = list(csv.reader(wheel.read(record).decode().splitlines()))
            assert [row[0] for row in rows] == wheel.namelist()
            for name, digest, size in rows[:-1]:
                data = wheel.read(name)
                actual = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
                assert (digest, int(size)) == (f"sha256={actual}", len(data))


def test_the_client_and_a_python_file_use_the_environment_of_the_wheel(wheel, hyperseed, tmp_path, work):
    venv = new_venv(tmp_path / "venv")
    pip(venv, "install", wheel)
    assert list(venv.rglob("hyperseed/py.typed"))
    code = "import hyperseed; print(hyperseed.seeds([[1, 2], [2, 3]], k=1).seeds)"
    assert hyperseed("-c", code, program=venv / "bin/python").stdout == "[2]\n"
    (work / "mine.py").write_text("import sys\ndef mine(h, k): return print(sys.prefix) or h.nodes[:k]")
    arguments = ["seeds", "davis", "-k1", "--with", "mine.py", "-a", "mine"]
    assert f"{venv}\n" in hyperseed(*arguments, program=venv / "bin/hyperseed").stderr


@pytest.mark.parametrize("installer", ["pip", "uv"])
def test_install_and_uninstall(wheel, hyperseed, bare, tmp_path, installer):
    venv = new_venv(tmp_path / "a venv")

    def manage(verb, *arguments, status=0):
        if installer == "pip":
            return pip(venv, verb, *arguments, *(["--yes"] if verb == "uninstall" else []), status=status)
        command = [TOOLS / "uv", "pip", verb, "--python", venv / "bin/python", *arguments]
        return run(*command, status=status, env=bare | NO_INDEX)

    def files():
        return {path for path in venv.rglob("*") if path.is_file() and path.name != ".lock"}

    before = files()
    if installer == "uv":  # uv shows quickly what the extra needs, which cannot be installed offline
        assert "jupyterlab" in manage("install", f"{wheel}[lab]", status=1)
    manage("install", wheel)
    assert hyperseed("--version", program=venv / "bin/hyperseed").stdout.startswith(f"hyperseed {VERSION}")
    assert VERSION in hyperseed("-Bm", "hyperseed", "--version", program=venv / "bin/python").stdout
    assert (venv / "share/jupyter/kernels/hyperseed/logo-svg.svg").exists()
    manage("uninstall", "hyperseed")
    assert files() == before


@pytest.mark.parametrize("installer", [["pipx", "install"], ["uv", "tool", "install"]], ids=lambda i: i[0])
def test_as_a_tool(wheel, hyperseed, bare, installer):
    variables = bare | NO_INDEX | {"PATH": f"{TOOLS}:{bare['PATH']}", "PIPX_DEFAULT_BACKEND": "uv"}
    run(TOOLS / installer[0], *installer[1:], "--python", sys.executable, wheel, env=variables)
    program = Path(bare["HOME"], ".local/bin/hyperseed")
    beside = program.resolve().with_name("jupyter-lab")
    beside.write_text("#!/bin/sh\necho the lab beside it\n")
    beside.chmod(0o755)
    assert "the lab beside it" in hyperseed("lab", program=program).stdout
    spec = Path(bare["HOME"], ".local/share/jupyter/kernels/hyperseed/kernel.json")
    assert not spec.exists(), "it would outlive the tool"
    hyperseed("install", program=program)
    assert Path(json.loads(spec.read_text())["argv"][0]).samefile(program)


def test_cells_compile_where_there_is_go(environment, work):
    (work / "cell.go").write_text('%%compile\nfmt.Println("ran")')
    said = run(environment / "bin/hyperseed", "run", "cell.go", cwd=work)
    assert said == "ran\n", "a note would say that it was interpreted"


PARAMETERS = """name, share := "davis", 0.5 // two at once
var (
    sizes []int
    rates = map[string]float64{"old": 1}
)
var wait time.Duration = time.Second // how long
quiet := false
label := "http://x" // a label"""
HOSTILE = 'é😀 "q" \\ `b`\n%reset\n!touch ran'


def test_papermill(tool, work):
    show = 'fmt.Printf("%#v|", []any{name, share, sizes, rates, wait, quiet})\nfmt.Print(label)'
    cells = [new_code_cell(PARAMETERS, metadata={"tags": ["parameters"]}), new_code_cell(show)]
    nbformat.write(new_notebook(cells=cells, metadata=KERNEL), work / "in.ipynb")
    values = {"name": "12", "share": "1", "wait": "2ms", "quiet": "true", "label": HOSTILE}
    options = [word for pair in values.items() for word in ("-p", *pair)]
    said = tool("papermill", "in.ipynb", "out.ipynb", *options, "-y", "{sizes: [1, 2], rates: {new: 2}}")
    assert "unknown parameter" not in said
    want = '[]interface {}{"12", 1, []int{1, 2}, map[string]float64{"new":2}, 2000000, true}|'
    assert text_of(nbformat.read(work / "out.ipynb", 4).cells[-1]) == want + HOSTILE


def test_nbconvert(tool, checkout, work):
    cell = new_code_cell("func draw() any { return figure.Hypergraph(course.Town()) }\ndraw()")
    metadata = nbformat.read(checkout / "notebooks/tour.ipynb", 4).metadata
    nbformat.write(new_notebook(cells=[cell], metadata=metadata), work / "in.ipynb")
    tool("nbconvert", "--to", "html", "--execute", "in.ipynb")
    page = (work / "in.html").read_text()
    assert '<span class="kd">func</span>' in page
    assert 'src="data:image/' in page


def test_jupytext(hyperseed, work):
    cells = [
        new_markdown_cell("# Title\n\n```mermaid\n%% a comment\ngraph\n```"),
        new_code_cell("n := 1", metadata={"tags": ["parameters"]}),
        new_raw_cell("not Go"),
        new_code_cell("%%writefile note.txt\nhello"),
        new_code_cell("func f() int {\n\n\treturn n\n}\n// %d is a verb\n!cat note.txt\nf()"),
        new_code_cell("func f() int { return -n }\nf()"),
        new_code_cell("oops", metadata={"tags": ["skip-execution"]}),
    ]
    nbformat.write(new_notebook(cells=cells, metadata=KERNEL), work / "pair.ipynb")
    jupytext.cli.jupytext(["--set-formats", "ipynb,go:percent", str(work / "pair.ipynb")])
    assert "".join(hyperseed("run", "pair.go", "-p", "n=7").stdout.split()).endswith("hello7-7")

    text = (work / "pair.go").read_text()
    (work / "bare.go").write_text(text[text.index("// %%") :], encoding="utf-8-sig", newline="\r\n")
    (work / "old.go").write_text(text.replace("---\n", "--- \n"), newline="\r")
    for name in ("pair.go", "bare.go", "old.go"):
        hyperseed("run", name, "-o", "out.ipynb")
        ours = nbformat.read(work / "out.ipynb", 4)
        nbformat.validate(ours)
        for theirs in (cells, jupytext.read(work / "pair.go").cells):
            assert [(c.cell_type, c.source) for c in ours.cells] == [(c.cell_type, c.source) for c in theirs]


def test_nbgrader(tool, checkout, work):
    lesson = checkout / "notebooks/course/1-hypergraphs.ipynb"
    tool("hyperseed.assignment", lesson, "source/week1")
    assert "exists" in tool("hyperseed.assignment", lesson, "source/week1", status=1)
    (work / "csv.py").unlink()  # nbgrader itself imports from its folder
    tool("nbgrader", "generate_assignment", "week1")
    source = nbformat.read(work / "source/week1" / lesson.name, 4)
    handed_out = nbformat.read(work / "release/week1" / lesson.name, 4)
    answers = {
        cell.id: cell for cell in handed_out.cells if cell.metadata.get("nbgrader", {}).get("solution")
    }
    assert [cell.source.count('panic("to do")') for cell in answers.values()] == [1] * 4

    # Two right answers, a wrong one with its check deleted, and a blank.
    for cell in source.cells:
        if cell.id in ("largest", "shared"):
            answers[cell.id].source = cell.source
    answers["degree"].source = answers["degree"].source.replace('panic("to do")', "return 1")
    next(cell for cell in handed_out.cells if cell.id == "check-degree").source = ""
    shutil.copytree(work / "release/week1", work / "submitted/student/week1")
    nbformat.write(handed_out, work / "submitted/student/week1" / lesson.name)
    tool("nbgrader", "autograde", "week1")
    with closing(sqlite3.connect(work / "gradebook.db")) as gradebook:
        scores = "SELECT name, auto_score FROM grade JOIN base_cell ON base_cell.id = grade.cell_id"
        points = dict(gradebook.execute(scores).fetchall())
    assert points == {"check-largest": 1, "check-hyperdegree": 0, "check-degree": 0, "check-shared": 1}
