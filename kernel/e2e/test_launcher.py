"""The way that the wheel's launcher starts the binary on Windows, as far as Unix can imitate it."""

import os
import signal
import subprocess
import sys

import pytest
from jupyter_client.connect import write_connection_file

from client import TIMEOUT, eventually, listens

# These modules are imported first, because they too ask which system this is.
AS_ON_WINDOWS = """import importlib.metadata, runpy, signal, subprocess, sys
sys.platform = "win32"
runpy.run_module("hyperseed", run_name="__main__")"""


@pytest.fixture
def launch(binary, checkout, bare, tmp_path, work):
    """Start the launcher, with the record that an installer would have left of the binary."""
    record = tmp_path / "hyperseed-0.dist-info"
    record.mkdir()
    (record / "RECORD").write_text("bin/hyperseed,,\n")
    (record / "METADATA").write_text("Name: hyperseed\nVersion: 0\n")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/hyperseed").symlink_to(binary)
    environment = bare | {"PYTHONPATH": f"{tmp_path}:{checkout / 'kernel/internal/python'}"}
    started = []

    def start(*arguments, **options):
        command = [sys.executable, "-B", "-c", AS_ON_WINDOWS, *arguments]
        started.append(
            subprocess.Popen(command, cwd=work, env=environment, start_new_session=True, **options)
        )
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def test_the_binary_inherits_handles_and_gives_its_exit_status(launch, work):
    reading, writing = os.pipe()
    (work / "write.go").write_text(f'os.NewFile({writing}, "handle").WriteString("kept")\nos.Exit(3)')
    process = launch("run", "write.go", pass_fds=[writing])
    os.close(writing)
    with os.fdopen(reading) as pipe:
        assert pipe.read() == "kept"
    assert process.wait(TIMEOUT) == 3


def test_the_kernel_outlives_ctrl_c_but_not_its_launcher(launch, work):
    file, ports = write_connection_file(str(work / "kernel.json"), ip="127.0.0.1")
    process = launch("kernel", "-f", file)
    eventually(lambda: listens(ports["shell_port"]), "the kernel")
    os.killpg(process.pid, signal.SIGINT)  # a console sends Ctrl-C to all its processes
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(1)
    assert listens(ports["shell_port"])
    process.kill()
    eventually(lambda: not listens(ports["shell_port"]), "the kernel's exit")
