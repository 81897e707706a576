"""Fixtures that give each test the installed binary, and keep it away from the user's own files."""

import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from jupyter_client.manager import KernelManager

from client import started
from toolchain import packaging


def needs_release(test):
    return "release" in test.fixturenames


def pytest_collection_modifyitems(items):
    """Cross-compiling takes minutes, so it starts first, and the tests that wait for it come last."""
    cheap = ("test_docs.py", "test_run.py", "test_script.py")
    items.sort(key=lambda test: (needs_release(test), test.path.name not in cheap))


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def binary(checkout, tmp_path_factory):
    """The hyperseed under test, registered in a Jupyter data folder of its own."""
    scratch = tmp_path_factory.mktemp("jupyter")
    for name in ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"):
        os.environ[name] = str(scratch / name)
    os.environ.update(JUPYTER_PREFER_ENV_PATH="0", HYPERSEED_OFFLINE="1")
    path = os.environ.get("HYPERSEED_BINARY")
    if not path:
        subprocess.run([checkout / "install.sh", "--prefix", scratch, "--no-jupyter"], check=True)
        path = scratch / "bin/hyperseed"
    subprocess.run([path, "install"], check=True, stdout=subprocess.DEVNULL)
    os.environ["HYPERSEED_BINARY"] = str(path)  # the Python client starts this one
    return Path(path)


@pytest.fixture(scope="session", autouse=True)
def packager(request, binary, checkout, tmp_path_factory):
    if any(map(needs_release, request.session.items)):
        with packaging(checkout, tmp_path_factory.getbasetemp() / "release") as process:
            yield process
    else:
        yield None


@pytest.fixture(scope="session")
def release(packager, tmp_path_factory):
    """The folder that install.sh --package has filled."""
    assert packager.wait() == 0
    return tmp_path_factory.getbasetemp() / "release"


@pytest.fixture
def bare(tmp_path):
    """The environment of a new user who has neither Go nor Python."""
    home, tools = tmp_path / "home", tmp_path / "tools"
    home.mkdir()
    tools.mkdir()
    for tool in ("cat", "chmod", "cp", "mkdir", "mv", "rm", "sed", "sh", "uname"):
        (tools / tool).symlink_to(shutil.which(tool))
    return {"HOME": str(home), "PATH": str(tools), "HYPERSEED_OFFLINE": "1"}


@pytest.fixture
def work(tmp_path):
    """An empty folder, in which the hyperseed fixture runs."""
    folder = tmp_path / "work"
    folder.mkdir()
    return folder


@pytest.fixture
def hyperseed(binary, bare, work):
    """Run the binary in the bare environment, and check its exit status."""

    def run(*arguments, status=0, program=binary, **variables):
        options = {"cwd": work, "env": bare | variables, "text": True, "capture_output": True, "timeout": 600}
        done = subprocess.run([program, *arguments], check=False, **options)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run


@pytest.fixture
def python(binary, bare, checkout, work):
    """Start a script that may import the Python client, in the bare environment."""
    variables = {"HYPERSEED_BINARY": str(binary), "PYTHONPATH": str(checkout / "kernel/internal/python")}
    processes = []

    def start(code, *arguments, program=(sys.executable,), **options):
        (work / "script.py").write_text(textwrap.dedent(code))
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": bare | variables} | options
        processes.append(
            subprocess.Popen([*program, "script.py", *arguments], cwd=work, text=True, **options)
        )
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def kernel(work):
    with started(KernelManager(kernel_name="hyperseed"), cwd=work) as client:
        yield client
