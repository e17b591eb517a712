import os
import sys
from pathlib import Path

import pytest

from graphenc.kernels import cache


@pytest.fixture
def like_macos(monkeypatch):
    """For the processes that a test starts on Linux."""
    if sys.platform == "linux":
        monkeypatch.setenv("PYTHONPATH", str(Path(__file__).with_name("like_macos")), prepend=os.pathsep)
        monkeypatch.setenv("GRAPHENC_TEST_MACHINE", cache.machine())


@pytest.fixture
def this_system(request):
    """Linux's own path has the rest of the tests. So there these take that of macOS, but for `--as-it-is`."""
    if not request.config.getoption("--as-it-is"):
        request.getfixturevalue("like_macos")
