"""Find the program hyperseed."""

from __future__ import annotations

import importlib.metadata
import os


def installed_program() -> str | None:
    """Return the program that the wheel has installed."""
    try:
        files = importlib.metadata.files("hyperseed") or []
    except importlib.metadata.PackageNotFoundError:
        return None
    programs = [os.path.abspath(str(f.locate())) for f in files if f.name in ("hyperseed", "hyperseed.exe")]
    return next(filter(os.path.exists, programs), None)
