"""With this folder on PYTHONPATH, graphenc takes macOS's path on Linux, and fails if it forks or reads /proc."""

import os
import sys

from graphenc.system import posix

posix.LINUX = False


def asker():
    """Other libraries may read /proc, since they have other ways on macOS."""
    frame = sys._getframe(2)
    while frame and (package := frame.f_globals.get("__name__", "").partition(".")[0]) in sys.stdlib_module_names:
        frame = frame.f_back
    return frame and package


def forbid(event, arguments):
    reads_proc = event in ("open", "os.listdir") and str(arguments[0]).startswith(("/proc", "/sys"))
    if (event == "os.fork" or reads_proc) and asker() == "graphenc":
        raise RuntimeError(f"macOS has no {event} {arguments}")


sys.addaudithook(forbid)

if known := os.environ.get("GRAPHENC_TEST_MACHINE"):  # so that the kernels are not compiled a second time
    from graphenc.kernels import cache

    cache.machine = lambda: known
