"""Show the engine's progress bars, in a notebook or in a terminal."""

from __future__ import annotations

import shutil
import sys
import threading
from typing import Any


class Bar:
    """The bars of one call. The engine sends none for a short call."""

    # Only one call at a time shows its bars: the outermost, or the first of several threads.
    _showing = threading.Lock()

    def __init__(self) -> None:
        self._is_showing = False
        self._output: Any = None  # in a notebook
        self._width = 0  # of the line in a terminal

    def show(self, forms: dict[str, str]) -> None:
        self._is_showing = self._is_showing or self._showing.acquire(blocking=False)
        if not self._is_showing:
            return
        if self._output:
            self._output.update(forms, raw=True)
        elif _in_notebook():
            self._output = sys.modules["IPython.display"].display(forms, raw=True, display_id=True)
        elif sys.stderr and sys.stderr.isatty():
            line = forms["text/plain"].partition("\n")[0][: shutil.get_terminal_size().columns - 1]
            sys.stderr.write(f"\r{' ' * self._width}\r{line}")
            sys.stderr.flush()
            self._width = len(line)

    def close(self) -> None:
        if self._is_showing:
            try:
                self.show({"text/plain": ""})
            finally:
                self._showing.release()


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
