"""The fork server's own process."""

import importlib
from typing import NoReturn

from graphenc.runs import preloading, worker
from graphenc.runs.messages import Loaded
from graphenc.system import fork_server


def main(descriptor: int) -> NoReturn:
    importlib.import_module("cloudpickle")
    fork_server.serve(descriptor, worker.main, _learn)


def _learn(loaded: Loaded) -> None:
    if "pulp" not in loaded.modules:  # it imports highspy, which clashes with OR-Tools
        preloading.remember(loaded)
        preloading.preload()
