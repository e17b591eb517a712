"""warm."""

from typing import TYPE_CHECKING, Any

import click

from graphenc import options, pauses
from graphenc.cli.helping import Command
from graphenc.cli.printing import complain
from graphenc.errors import OutputError, UsageError, printable

if TYPE_CHECKING:
    from graphenc.graphs.graph import Graph
    from graphenc.kernels.compiling import Variant


def _print_solutions(graph: "Graph") -> None:
    from graphenc.cli.lines import Lines
    from graphenc.problems.table import PROBLEMS
    from graphenc.runs.listing import Listing

    for problem in (name for name, kind in PROBLEMS.items() if not kind.needs):
        listing = Listing(problem, graph, {})
        Lines(listing, as_json=False).of(*next(listing.batches()))


def every_variant() -> list["Variant"]:
    from graphenc.runs.warming import all_variants

    return all_variants(_print_solutions)


@click.command(cls=Command)
@click.option("--jobs", metavar="N", help="Kernels to compile at a time. Default: the usable cores, up to 8.")
def warm(jobs: Any) -> None:
    """Compile everything now, so that no later run does.

    For an image, or before a cluster job. The code suits only this kind of processor. Other versions' code is cleared.
    """
    from graphenc.kernels import cache
    from graphenc.runs import warming
    from graphenc.system.cores import own_cores

    try:
        jobs = options.count(1, 1024).parse(jobs or min(own_cores(), 8))
    except ValueError as wanted:
        raise UsageError(f"--jobs takes {wanted}, not {jobs!r}") from None
    if cache.folder() is None:
        raise OutputError("no folder for the cache can be written: set NUMBA_CACHE_DIR")
    pauses.listener.set(pauses.silent)
    variants = every_variant()
    for done, count, title in warming.warm(variants, jobs):
        complain("warm", f"compiled {done} of {count}: {title}")
    print(f"{len(variants)} kernels are ready in {printable(cache.folder())}")
