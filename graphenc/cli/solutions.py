"""solutions: list or count them, and say whether that is all."""

from typing import TYPE_CHECKING, Any

import click

from graphenc.cli import flags, printing
from graphenc.cli.helping import Command
from graphenc.files.outputs import to_json

if TYPE_CHECKING:
    from graphenc.runs.listing import Listing


@click.command(cls=Command)
@flags.argument("problem")
@flags.argument("graph")
@flags.option(
    "-k",
    metavar="K",
    help="The maximal cliques or independent sets of weight at least K, the minimal covers of weight at most K, or the "
    "colorings with at most K colors.",
)
@flags.option("--limit", metavar="N", help="Stop after N solutions.")
@flags.option("--count", "counting", is_flag=True, help="Print only their number.")
@flags.option("--time-limit", metavar="SECONDS", help="Wall-clock limit, less the compiling of kernels.")
@flags.as_json
@flags.flags("input", "fixed")
@flags.flags("side", hidden=True)  # so that they are refused with the reason
@click.pass_obj
def solutions(started: float, problem: str, graph: str, counting: bool, as_json: bool, **given: Any) -> None:
    """List all optimal solutions, or all that meet -k.

    Each is a line, and comes once. Colorings count once up to renaming. Standard error says whether the list is
    complete.
    """
    listing = None
    try:
        from graphenc.cli.lines import Lines
        from graphenc.runs.listing import Listing
        from graphenc.system import native

        listing = Listing(problem, graph, given, started)
        lines = None if counting else Lines(listing, as_json)
        for batch, values in listing.batches():
            if lines is not None:
                native.write_whole(lines.of(batch, values))
    except KeyboardInterrupt:
        if listing is None:
            printing.complain("not complete", "the graph was not read (stopped: interrupt)")
        else:
            listing.complete = False
            listing.stopped = "interrupt"
            _conclude(listing, counting, as_json)
        raise
    _conclude(listing, counting, as_json)


def _conclude(listing: "Listing", counting: bool, as_json: bool) -> None:
    if counting:
        print(to_json({"count": listing.count, "complete": listing.complete} if as_json else listing.count), flush=True)
    if listing.complete:
        printing.complain("complete", _found(listing))
    elif listing.k is None and listing.optimum is None:
        reason = f"the optimum was not proved (stopped: {listing.stopped}), so nothing is listed"
        printing.complain("not complete", reason)
    elif listing.stopped == "interrupt" and not counting:  # the last batch may be printed in part
        printing.complain("not complete", "there may be more (stopped: interrupt)")
    else:
        more = "are" if listing.stopped == "limit" else "may be"
        printing.complain("not complete", f"{_found(listing)}, and there {more} more (stopped: {listing.stopped})")


def _found(listing: "Listing") -> str:
    plural = "" if listing.count == 1 else "s"
    if obstacle := listing.problem.obstacle:
        return f"0 solutions, since {obstacle}"
    if listing.k is None:
        return f"{listing.count} optimal solution{plural} of value {printing.plain(listing.optimum)}"
    return f"{listing.count} {listing.problem.listed.format(plural, printing.plain(listing.k))}"
