"""Run the binary of this environment. The kernelspec needs this, as it cannot hold a path."""

import os
import sys


def run_as_child(command: list[str]) -> int:
    """Run the command as nearly as possible as if it had replaced this process."""
    import signal
    import subprocess

    # Ctrl-C reaches the child by itself. Python's own handler would kill it a moment later.
    signal.signal(signal.SIGINT, lambda *_: None)
    # Jupyter kills only the process that it started, so the kernel has to watch this one.
    environment = {**os.environ, "HYPERSEED_LAUNCHER_PID": str(os.getpid())}
    # JPY_PARENT_PID names a handle of Jupyter's process, which the child has to inherit.
    return subprocess.call(command, close_fds=False, env=environment)


def main() -> None:
    if sys.path[0] in ("", os.getcwd()):  # a notebook's folder may have a csv.py of its own
        del sys.path[0]
    from ._program import installed_program

    program = installed_program()
    if not program:
        sys.exit("The hyperseed program is missing from this environment: install its wheel again.")
    command = [program, *sys.argv[1:]]
    if sys.platform == "win32":  # there, exec would look to Jupyter as if the kernel had ended
        sys.exit(run_as_child(command))
    os.execv(program, command)


if __name__ == "__main__":
    main()
