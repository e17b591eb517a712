"""fetch: download the public collections, or list them."""

from collections import Counter
from typing import TYPE_CHECKING

import click

from graphenc.cli import flags, printing
from graphenc.cli.helping import Command
from graphenc.errors import UsageError
from graphenc.files.outputs import to_json

if TYPE_CHECKING:
    from graphenc.experiments.collections.catalog import File
    from graphenc.experiments.collections.fetching import Outcome


@click.command(cls=Command)
@flags.argument("collections", nargs=-1, metavar="COLLECTION...")
@flags.option("-o", "--output", metavar="DIR", help="The folder for the files. It is made if it is missing.")
@click.option(
    "--from",
    "mirror",
    metavar="URL",
    help="A mirror laid out as URL/REPOSITORY/COMMIT/PATH. Default: $GRAPHENC_MIRROR, or else GitHub's raw host.",
)
@flags.option("--only", metavar="GLOB", multiple=True, help="Only the files whose names match. It may be repeated.")
@click.option("--list", "listing", is_flag=True, help="List the collections, with their sizes and credit.")
@flags.option("--dry-run", is_flag=True, help="List the files and their addresses, and download nothing.")
@flags.as_json
def fetch(
    collections: tuple[str, ...],
    output: str | None,
    mirror: str | None,
    only: tuple[str, ...],
    listing: bool,
    dry_run: bool,
    as_json: bool,
) -> None:
    """Download public collections of graphs.

    COLLECTION is one that --list shows, or all. Each file is checked against its checksum.
    """
    from graphenc.experiments.collections import catalog, fetching

    if listing:
        if output is not None or mirror is not None or dry_run:
            raise UsageError("--list takes no -o, --from or --dry-run")
        _list_collections(catalog.chosen(collections or catalog.EVERYTHING, only or None), as_json)
        return
    if not collections:
        raise UsageError(f"name a collection: {', '.join(catalog.names())}")
    files, url = catalog.chosen(collections, only or None), catalog.mirror_url(mirror)
    if output is None and not dry_run:
        raise UsageError("give the folder with -o")
    outcomes = [] if output is None else fetching.surveyed(files, fetching.folder_of(output))
    if not dry_run:
        outcomes = fetching.completed(outcomes, url)
    if as_json or dry_run:
        _list_files(files, outcomes, url, as_json)
    else:
        counts = Counter(outcome.status for outcome in outcomes)
        print(f"{counts['fetched']} fetched into {printing.plain(output)}; {counts['present']} were there")
    fetching.checked(outcomes)


def _list_collections(files: list["File"], as_json: bool) -> None:
    from graphenc.experiments.collections import catalog, fetching

    sizes: dict[str, list[int]] = {}
    for file in files:
        sizes.setdefault(file.collection, []).append(file.size)
    if as_json:
        rows = [
            {"collection": name, "files": len(each), "bytes": sum(each), "credit": catalog.credit(name)}
            for name, each in sizes.items()
        ]
        print(to_json(rows))
        return
    print(f"{'collection':16} files {'size':>8}  credit")
    for name, each in sizes.items():
        print(f"{name:16} {len(each):5} {fetching.readable_size(sum(each)):>8}  {catalog.credit(name)}")


def _list_files(files: list["File"], outcomes: list["Outcome"], mirror: str, as_json: bool) -> None:
    found = {each.file: {"path": str(each.path), "status": each.status, "error": each.error} for each in outcomes}
    rows = [
        {"collection": file.collection, "name": file.name, "url": file.url(mirror), "member": file.member or None}
        | {"sha256": file.sha256, "bytes": file.size}
        | found.get(file, dict.fromkeys(("path", "status", "error")))
        for file in files
    ]
    if as_json:
        print(to_json(rows))
        return
    for row in rows:
        print(*(printing.plain(row[key]) for key in ("name", "url", "member", "status") if row[key]), sep="  ")
