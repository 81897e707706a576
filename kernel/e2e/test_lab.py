"""How hyperseed lab finds or installs JupyterLab. pip is real, and its packages are local stand-ins."""

import json
import sys
import zipfile
from pathlib import Path

import pytest

REPORT = "import json, os, sys; print(json.dumps([sys.argv[1:], os.environ.get('JUPYTER_PATH')]))"
EXTENSION = "labextensions/@jupyter-widgets/jupyterlab-manager/package.json"


def write_wheel(folder, name, version, files):
    info = f"{name}-{version}.dist-info"
    files = files | {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/RECORD": "",
    }
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        for path, content in files.items():
            wheel.writestr(path, content)


@pytest.fixture
def online(tmp_path):
    wheels = tmp_path / "wheels"
    wheels.mkdir()
    write_wheel(wheels, "jupyterlab", "4.0", {"jupyterlab/__main__.py": REPORT})
    write_wheel(
        wheels,
        "jupyterlab_widgets",
        "3.0",
        {f"jupyterlab_widgets-3.0.data/data/share/jupyter/{EXTENSION}": "{}"},
    )
    return {"HYPERSEED_OFFLINE": "no", "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(wheels)}


def add_program(bare, name, script):
    program = Path(bare["PATH"], name)
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)


def test_without_jupyterlab_it_is_installed_once(hyperseed, bare, online):
    for value in ("1", "true"):
        assert "HYPERSEED_OFFLINE" in hyperseed("lab", status=1, HYPERSEED_OFFLINE=value).stderr
    assert "needs Python" in hyperseed("lab", status=1, **online).stderr
    add_program(bare, "python3", f'exec "{sys.executable}" -S "$@"')  # -S hides the tests' JupyterLab
    assert "Installing JupyterLab" in hyperseed("lab", **online).stderr
    assert list(Path(bare["HOME"]).rglob(EXTENSION))

    again = hyperseed("lab", "--no-browser", "--port", "8890")
    arguments, _ = json.loads(again.stdout)
    assert "Installing" not in again.stderr
    assert arguments[0] == "--LabApp.default_url=/lab/tree/tour.ipynb"
    assert arguments[-3:] == ["--no-browser", "--port", "8890"]
    assert Path(bare["HOME"], "hyperseed-notebooks/tour.ipynb").exists()


def test_the_users_jupyterlab_is_lent_the_widgets_extension(hyperseed, bare, online):
    add_program(bare, "jupyter-lab", f'exec "{sys.executable}" -c "{REPORT}" "$@"')
    add_program(bare, "python3", f'exec "{sys.executable}" "$@"')
    assert "Sliders will not show" in hyperseed("lab").stderr
    _, path = json.loads(hyperseed("lab", JUPYTER_PATH="/theirs", **online).stdout)
    theirs, ours = path.split(":")
    assert theirs == "/theirs"
    assert Path(ours, EXTENSION).exists()


def test_python_notebooks_can_import_the_client_without_the_wheel(hyperseed, bare):
    code = "import hyperseed; print(hyperseed.stats('davis').nodes)"
    add_program(bare, "jupyter-lab", f'[ "$1" = --version ] || exec "{sys.executable}" -c "{code}"')
    assert hyperseed("lab").stdout == "18\n"


def test_another_folder(hyperseed, bare, work):
    add_program(bare, "jupyter-lab", f'exec "{sys.executable}" -c "{REPORT}" "$@"')
    assert "--dir before" in hyperseed("lab", "--no-browser", "--dir", "class", status=2).stderr
    arguments, _ = json.loads(hyperseed("lab", "--dir", "class", "--no-browser").stdout)
    assert f"--ServerApp.root_dir={work / 'class'}" in arguments
    assert (work / "class/tour.ipynb").exists()
    assert not Path(bare["HOME"], "hyperseed-notebooks").exists()
