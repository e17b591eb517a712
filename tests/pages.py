"""The blocks of code in a page of the docs, and whether a block's output is what the page shows."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
SPECS = sorted((ROOT / "examples" / "sweeps").glob("*.toml"))
DOWNLOADING_SPECS = [spec for spec in SPECS if re.search(r"\bcollection *=", spec.read_text("utf-8"))]

BLOCK = re.compile(
    r'^```(?P<language>\w*)(?: title="(?P<file>.+)")?\n(?P<code>(?s:.*?))^```\n'
    r"(?:\n```text\n(?P<shown>(?s:.*?))^```\n)?",
    re.MULTILINE,
)
_NOT_RUN = re.compile(
    r"""pip install|_COMPLETE|pytest|make |benchmarks/|SLURM"""
    r"""|graphenc fetch (?!.*--(list|dry-run))|\bfetch\(|\bcollection["']? *[=:]"""
)


class Block(NamedTuple):
    language: str
    file: str | None  # that it is saved as
    code: str
    shown: str | None  # as its output


def blocks_of(page):
    """Those that are files, and those that can run with no network and in seconds."""
    blocks = [Block(**match.groupdict()) for match in BLOCK.finditer(page.read_text("utf-8"))]
    return [block for block in blocks if block.file or (block.language in ("sh", "python") and _can_run(block.code))]


def _can_run(code):
    return not _NOT_RUN.search(code) and not any(spec.name in code for spec in DOWNLOADING_SPECS)


def _steady(line, is_repeatable):
    """Without what changes with the machine or a solver's version: times, counts, a solution, the order of columns."""
    if is_repeatable and line.startswith(("value ", "bounds ", "verified ")):
        return " ".join(line.split())
    line = re.sub(r"^(solution|found by|proved by) .*", r"\1", line)
    line = re.sub(r"\[?\d+(\.\d+)?\]?", "#", line)
    return " ".join(sorted(re.sub(r"--+", " ", line).split()))


def not_printed(shown, printed):
    """The lines that are shown in vain. Their order may differ, since a table is sorted by time."""
    is_repeatable = "stopped:" not in shown
    lines = {_steady(line, is_repeatable) for line in printed.splitlines()}
    return [line for line in shown.splitlines() if _steady(line, is_repeatable) not in {*lines, "...", ""}]
