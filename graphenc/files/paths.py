"""Paths as callers give them, as messages show them, and as results store them."""

import contextlib
import glob
import os

from graphenc.errors import printable

FilePath = str | os.PathLike[str]


def display_name(path: FilePath) -> str:
    name = os.fsdecode(path)
    return "<stdin>" if name == "-" else printable(name)


def with_slashes(path: str) -> str:
    """Every system reads these, so results from Windows can be reported elsewhere."""
    return path.replace(os.sep, "/")


def path_from(folder: str, path: str) -> str:
    path = os.path.realpath(path)
    with contextlib.suppress(ValueError):  # it is on another drive
        path = os.path.relpath(path, os.path.realpath(folder))
    return with_slashes(path)


def matching(pattern: str, folder: str = "") -> list[str]:
    """The file of this name, or else those that fit it as a pattern. The shells of Windows expand none."""
    if os.path.isfile(os.path.join(folder, pattern)):
        return [pattern]
    names = glob.glob(pattern, root_dir=folder or None, recursive=True)
    return sorted(name for name in names if os.path.isfile(os.path.join(folder, name)))
