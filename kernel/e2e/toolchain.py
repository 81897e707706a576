"""Go, as the tests of install.sh use it."""

import os
import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

VERSION = "1.2.3"


def go_env(name: str) -> str:
    return subprocess.check_output(["go", "env", name], text=True).strip()


@contextmanager
def packaging(checkout: Path, folder: Path) -> Iterator[subprocess.Popen[bytes]]:
    """Build the release archives in the background, on the time that other tests leave idle."""
    command = [
        "nice",
        "-n",
        "19",
        str(checkout / "install.sh"),
        "--package",
        folder.name,
        "--version",
        VERSION,
    ]
    environment = os.environ | {"GOGC": "400"}  # the compiler trades memory for time
    with subprocess.Popen(command, cwd=folder.parent, env=environment, process_group=0) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGTERM)
