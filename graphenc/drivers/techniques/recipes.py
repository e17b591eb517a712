"""An encoding on a solver, as a technique asks for it. The solver is imported only then."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from graphenc.deferring import imported
from graphenc.drivers.auto.component import Component

if TYPE_CHECKING:
    from graphenc.drivers.searches import Recipe


def recipe(solver: str, encoding: str, part: Component, **options: Any) -> "Recipe":
    backend = imported("backends.table").find_backend(solver)
    backend.load()
    found = imported("encodings.table").find_encoding(encoding, part.goal)
    return imported("drivers.searches").Recipe(found, backend, "native", replace(part.options, threads=1, **options))
