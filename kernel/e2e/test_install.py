"""install.sh, the kernelspec and the release archives."""

import hashlib
import json
import os
import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest


def go_env(name):
    return subprocess.check_output(["go", "env", name], text=True).strip()


@pytest.fixture
def with_go(bare):
    """What a build needs. The caches are the developer's, so that nothing is downloaded."""
    variables = {name: go_env(name) for name in ("GOCACHE", "GOMODCACHE")}
    return variables | {"GOPROXY": "off", "PATH": f"{go_env('GOROOT')}/bin:{bare['PATH']}"}


def kernelspec_in(home):
    (path,) = Path(home).rglob("kernels/hyperseed/kernel.json")
    return json.loads(path.read_text())


def check_installation(hyperseed, bare, work):
    """Run the tour from an empty folder, with nothing but what was installed."""
    installed = Path(bare["HOME"], ".local/bin/hyperseed")
    assert Path(kernelspec_in(bare["HOME"])["argv"][0]).samefile(installed)
    assert not any(work.iterdir())
    hyperseed("notebooks", ".", program=installed)
    hyperseed("run", "tour.ipynb", "-o", "out.ipynb", program=installed)
    nbformat.validate(nbformat.read(work / "out.ipynb", 4))
    assert '"image/' in (work / "out.ipynb").read_text()


def test_from_a_clone_that_is_then_deleted(hyperseed, checkout, bare, with_go, work, tmp_path):
    clone = tmp_path / "a clone"
    subprocess.run(["git", "clone", "--quiet", "--depth=1", checkout.as_uri(), clone], check=True)
    assert "needs Go" in hyperseed(program=clone / "install.sh", status=1).stderr
    assert hyperseed("--version", program=clone / "install.sh", **with_go).stdout.startswith("hyperseed ")
    shutil.rmtree(clone)
    check_installation(hyperseed, bare, work)


def test_from_an_archive(hyperseed, checkout, bare, with_go, work, tmp_path):
    system, arch = go_env("GOOS"), go_env("GOARCH")
    dist, name = tmp_path / "dist", f"hyperseed-1.2.3-{system}-{arch}"
    options = ("--version=1.2.3", f"--platforms={system}/{arch}")
    hyperseed("--package", "../dist", *options, program=checkout / "install.sh", **with_go)
    archive = dist / f"{name}.tar.gz"
    digest = hashlib.sha256(archive.read_bytes()).hexdigest()
    assert (dist / "SHA256SUMS").read_text() == f"{digest}  {archive.name}\n"

    subprocess.run(["tar", "-xzf", archive], cwd=dist, check=True)
    assert "MIT License" in (dist / name / "LICENSE").read_text()
    notices = (dist / name / "NOTICES.txt").read_text()
    build = subprocess.check_output(["go", "version", "-m", dist / name / "hyperseed"], text=True)
    modules = [" ".join(line.split()[1:3]) for line in build.splitlines() if line.startswith("\tdep")]
    assert modules
    for part in (*modules, "SIL OPEN FONT LICENSE", "FreeType Project LICENSE", "Bigelow & Holmes"):
        assert part in notices

    installer = dist / name / "install.sh"
    elsewhere = hyperseed("--prefix", "../it's here", "--no-jupyter", "--version", program=installer)
    assert elsewhere.stdout.startswith("hyperseed 1.2.3 ")
    assert os.access(tmp_path / "it's here/bin/hyperseed", os.X_OK)
    assert not list(Path(bare["HOME"]).rglob("kernel.json"))
    assert "needs a folder" in hyperseed("--prefix", program=installer, status=1).stderr
    hyperseed(program=installer)
    hyperseed("no-such-command", program=installer, status=2)  # again, and the status is handed back
    shutil.rmtree(dist)
    check_installation(hyperseed, bare, work)


def test_install_and_uninstall(hyperseed, bare, work):
    hyperseed("install")
    (folder,) = Path(bare["HOME"]).rglob("kernels/hyperseed")
    assert {"logo-32x32.png", "logo-64x64.png", "logo-svg.svg"} < {path.name for path in folder.iterdir()}
    edited = kernelspec_in(bare["HOME"]) | {"env": {"HYPERSEED_DATA": "/data"}}
    (folder / "kernel.json").write_text(json.dumps(edited))
    hyperseed("install")
    assert kernelspec_in(bare["HOME"]) == edited
    assert "Removed" in hyperseed("uninstall").stdout
    assert not folder.exists()
    assert "No kernel" in hyperseed("uninstall").stdout
    hyperseed("install", "--prefix", "venv")
    assert kernelspec_in(work / "venv/share/jupyter")["language"] == "go"


def test_help_and_usage_errors(hyperseed):
    listed = hyperseed("--help").stdout
    for command in ("lab", "run", "repl", "install", "uninstall", "kernel", "notebooks", "data", "sweep"):
        assert f"\n  {command} " in listed
        assert f"Usage: hyperseed {command}" in hyperseed(command, "--help").stdout
    assert "notebooks" in hyperseed("notebook", status=2).stderr
