"""Which rows still count: a results file keeps those of a graph, weights or encoding file that has since changed."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator

from graphenc.files.contents import digest_if_there
from graphenc.reports.rows import Row

Change = tuple[str, str]
"""A file's role in a run, and its name."""


def current_rows(files: list[tuple[str | None, list[Row]]], keep_changed: bool = False) -> tuple[list[Row], list[str]]:
    """From each results file's path and rows: those that count, and notes on the others.

    A results file is judged by itself, so two of them may each have their own `g.col`. Rows with no file all count.
    """
    graphs = defaultdict(set)  # for each name, the contents that some results file ends on
    for _, rows in files:
        for name, digest in {row["graph"]: row.get("graph_digest") for row in rows}.items():
            graphs[name].add(digest)
    rivals = {name for name, digests in graphs.items() if len(digests) > 1}
    kept = []
    changed: Counter[Change] = Counter()
    doubts = []
    for path, rows in files:
        changes = {} if path is None else dict(_changes(rows, os.path.dirname(os.path.abspath(path)), rivals))
        changed.update(changes.values())
        unchanged = [row for i, row in enumerate(rows) if i not in changes]
        kept += rows if keep_changed else unchanged
        doubts += [row["doubt"] for row in unchanged if "doubt" in row and row["graph"] not in rivals]
    fate = "shown apart" if keep_changed else "left out (report --keep-changed shows them)"
    notes = [
        f"{count} {'rows are' if count > 1 else 'row is'} for an earlier content of the {role} {name}, which has since "
        f"changed, and so {fate}"
        for (role, name), count in changed.items()
    ]
    return kept, notes + list(dict.fromkeys(doubts))


def _name(row: Row, role: str) -> str:
    return str(row["graph"] if role == "graph" else row["options"].get(role))


def _changes(rows: list[Row], folder: str, rivals: set[str]) -> Iterator[tuple[int, Change]]:
    """A file's content is that on the disk, or if it is not there, that of its latest row."""
    uses = [
        (i, role, (role, file["path"] or (_name(row, role), file.get("namesake"))), file)
        for i, row in enumerate(rows)
        for role, file in (row.get("files") or {}).items()
    ]
    contents = {}
    for key, (i, role, file) in {key: (i, role, file) for i, role, key, file in uses}.items():
        rival = role == "graph" and _name(rows[i], role) in rivals
        contents[key] = (not rival and digest_if_there(os.path.join(folder, file["path"] or ""))) or file["digest"]
    stored = {(key, file["digest"]) for _, _, key, file in uses}
    moved = {(key[0], digest) for key, digest in contents.items() if (key, digest) not in stored}  # keeps its rows
    for i, role, key, file in uses:
        if file["digest"] != contents[key] and (role, file["digest"]) not in moved:
            yield i, (role, _name(rows[i], role))
    yield from ((i, tuple(row["superseded"])) for i, row in enumerate(rows) if "superseded" in row)
