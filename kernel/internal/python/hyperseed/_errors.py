"""The exceptions and the warning of the package."""

import inspect
import os
import re
import warnings


class Error(Exception):
    """A call has failed. The message is the one that the command line gives."""

    __module__ = "hyperseed"


class ArgumentError(Error, ValueError):
    """A keyword or its value is wrong."""

    __module__ = "hyperseed"


class EngineError(Error):
    """The program hyperseed could not be started, or has ended during a call."""

    __module__ = "hyperseed"


class ResultWarning(UserWarning):
    """Something that you should know before you use a result. The command line prints it on stderr."""

    __module__ = "hyperseed"


def is_ours(file: str) -> bool:
    """Report whether a source file belongs to this package."""
    return os.path.dirname(file) == os.path.dirname(__file__)


def warn(text: str) -> None:
    """Give a warning that points at the user's line."""
    level, frame = 1, inspect.currentframe()
    while frame and is_ours(frame.f_code.co_filename):
        level, frame = level + 1, frame.f_back
    warnings.warn(re.sub("^(warning|note): ", "", text), ResultWarning, stacklevel=level)
