"""Loading what earlier workers had to load. The next one is forked with it, and starts in milliseconds."""

import contextlib
import importlib
import pickle
import sys
from collections.abc import Iterable

from graphenc.kernels import compiling
from graphenc.runs.messages import Loaded
from graphenc.system import forks, memory

_WORTH_IT = ("pysat.", "scipy.sparse", "clingo", "pulp", "graphenc.", "ortools.", "numpy.")

_waiting: list[Loaded] = []
_done: set[str] = set()
own_process = False
"""OR-Tools clashes with highspy, so it is imported ahead only in a process that is graphenc's own."""


def allow_ortools() -> None:
    global own_process
    own_process = True


def can_fork() -> bool:
    return forks.can_fork() and "highspy" not in sys.modules


def loaded_here() -> Loaded:
    modules = [name for name in sys.modules if name.startswith(_WORTH_IT)]
    kernels = [variant.name for variant in compiling.variants if variant.call]
    return Loaded(modules, kernels, pickle.dumps(compiling.loaded()))


def remember(loaded: Loaded) -> None:
    if not _done.issuperset([*loaded.modules, *loaded.kernels]):
        _waiting.append(loaded)


def expect(modules: Iterable[str]) -> None:
    """Workers are going to need these."""
    remember(Loaded(list(modules), [], pickle.dumps([])))


def preload() -> None:
    while _waiting and can_fork() and memory.has_room_for_libraries():
        loaded = _waiting.pop()
        _done.update(loaded.modules, loaded.kernels)
        for name in loaded.modules:
            if name not in sys.modules and (own_process or not _imports_ortools(name)):
                with contextlib.suppress(ImportError):
                    importlib.import_module(name)
        compiling.preload(pickle.loads(loaded.signatures))


def _imports_ortools(module: str) -> bool:
    if not module.startswith("graphenc.backends."):
        return module.startswith("ortools.")
    from graphenc.backends.table import backends

    theirs = [name for backend in backends().values() if backend.library == "ortools" for name in backend.modules]
    return module.rpartition(".")[0] in {name.rpartition(".")[0] for name in theirs}
