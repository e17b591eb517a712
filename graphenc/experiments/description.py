"""`description.md`: a draft of the short text that a competition wants with a set of formulas."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from graphenc.drivers.defaults import encoding_of
from graphenc.errors import warn
from graphenc.experiments.hardness import criterion
from graphenc.experiments.tasks import Task
from graphenc.files import outputs
from graphenc.files.contents import short_hash
from graphenc.options import declared, flag
from graphenc.reports.rows import Row
from graphenc.reports.selection import listing
from graphenc.reports.tables import markdown_text

_SEAL = "<!-- A draft by graphenc. A sweep writes it anew until you edit it. {} -->\n"
_RANDOM = {"renumber": "The vertices are renumbered", "shuffle": "Variables and clauses are shuffled"}
_SAID_APART = ("encoding", "k", "weights", "seed", *_RANDOM)


class Member(NamedTuple):
    """A formula of the set."""

    task: Task
    row: Row
    entry: dict[str, Any]  # in the manifest
    trials: list[Row]


def write_description(folder: str, members: list[Member], candidates: list[Task], failed: int) -> None:
    """The trials of so many candidates have `failed` with an error. A description that the user has edited stays."""
    path = Path(folder, "description.md")
    paragraphs = list(_paragraphs(folder, members, candidates))
    if failed:
        paragraphs.append(f"Left out since a trial ended with an error, and not for their hardness: {failed}.")
    text = "".join(f"{paragraph}\n\n" for paragraph in paragraphs)
    seal = _SEAL.format(short_hash(text))
    before = path.read_text("utf-8", errors="replace") if path.is_file() else None
    if before is None or _is_untouched(before):
        outputs.write_text(path, text + seal)
    elif seal.strip() not in before:
        warn(f"{path}: is left as you edited it, and may not fit the formulas any more: delete it for a new draft")


def _is_untouched(content: str) -> bool:
    text, start, rest = content.rpartition(_SEAL[:4])
    return start + rest == _SEAL.format(short_hash(text))


def _names(values: Iterable[Any]) -> str:
    return markdown_text(listing(values, 12))


def _span(numbers: Iterable[int]) -> str:
    ordered = sorted(numbers)
    return f"{ordered[0]:,}" if ordered[0] == ordered[-1] else f"{ordered[0]:,} to {ordered[-1]:,}"


def _count(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def _paragraphs(folder: str, members: list[Member], candidates: list[Task]) -> Iterator[str]:
    yield f"# {markdown_text(os.path.basename(os.path.abspath(folder)))}"
    if not members:
        yield "This set has no formula."
        yield from _selection(members, candidates)
        return
    formats = _names(member.task.output.to for member in members if member.task.output)
    versions = _names(member.row["versions"]["graphenc"] for member in members)
    yield (
        f"This set has {_count(len(members), 'formula')} ({formats}), written by graphenc {versions}. They have "
        f"{_span(member.entry['variables'] for member in members)} variables and "
        f"{_span(member.entry['clauses'] for member in members)} clauses. "
        "manifest.csv lists each with its graph, seed, checksum and answer."
    )
    for problem in dict.fromkeys(member.task.problem for member in members):
        yield f"## {problem.name}"
        yield from _problem([member for member in members if member.task.problem is problem])
    yield "## Answers"
    yield _answers(members)
    yield from _selection(members, candidates)


def _problem(members: list[Member]) -> Iterator[str]:
    problem = members[0].task.problem
    decisions = [member.task for member in members if member.task.options.k is not None]
    sentences = [f"The problem asks for {problem.summary}."]
    if decisions:
        ks = _names(task.configuration.asked or task.options.k for task in decisions)
        side = "least" if problem.maximizes else "most"
        sentences.append(f"In {len(decisions)} of them, the question is whether a value of at {side} k can be reached.")
        sentences.append(f"k is {ks}" + (", where opt is the graph's optimum." if "opt" in ks else "."))
        if any(task.configuration.caution for task in decisions):
            sentences.append("Where the optimum is not proved, k counts from a bound on it.")
    if len(decisions) < len(members):
        sentences.append(f"In {len(members) - len(decisions)} of them, the optimum is asked for.")
    yield f"{_count(len(members), 'formula')}. " + " ".join(sentences)
    yield "\n".join(f"- {item}" for item in _facts(members))


def _facts(members: list[Member]) -> Iterator[str]:
    figures = [member.row["statistics"] for member in members]
    yield (
        f"Graphs: {_names(member.task.source.name for member in members)}. They have "
        f"{_span(each['vertices'] for each in figures)} vertices and {_span(each['edges'] for each in figures)} edges."
    )
    if weights := [member.entry["weights"] for member in members if member.entry["weights"]]:
        named = ["those of the graph's file, or 1 if it has none" if each == "file" else each for each in weights]
        yield f"Weights: {_names(named)}."
    for name, task in {member.entry["encoding"]: member.task for member in members}.items():
        summary = encoding_of(task.problem.goal, task.options).summary
        yield f"Encoding {markdown_text(name)}" + (f" ({summary})." if summary else ".")
    changes = [(member, member.task.options.changed()) for member in members]
    for option in declared("input", "fixed", "side", "formula"):
        used = [member for member, changed in changes if option.name in changed]
        values = [member.row["options"].get(option.name) for member in used]
        if option.name not in _SAID_APART and any(values):
            yield f"{flag(option.name)} in {len(used)} of them: {_names(filter(None, values))}."
    for switch, what in _RANDOM.items():
        if seeds := [member.task.seed for member in members if getattr(member.task.options, switch)]:
            yield f"{what} at random in {len(seeds)} of them. Seeds: {_names(sorted(seeds))}."


def _answers(members: list[Member]) -> str:
    words = {"sat": "satisfiable", "unsat": "unsatisfiable", None: "open"}
    counts = Counter(words.get(member.entry["answer"], "with a known optimum") for member in members)
    assumed = any(member.entry["answer_assumes"] for member in members)
    return (
        ", ".join(f"{count} {word}" for word, count in counts.items())
        + ". The answers follow from bounds on each graph's optimum"
        + (", and assume that the encodings are correct." if assumed else ".")
    )


def _selection(members: list[Member], candidates: list[Task]) -> Iterator[str]:
    tried = Counter(_criteria(task) for task in candidates if task.configuration.trials)
    kept = Counter(_criteria(member.task) for member in members)
    if tried:
        yield "## Selection"
    for criteria, count in tried.items():
        yield f"Of {_count(count, 'formula')}, those were kept that are {markdown_text(criteria)}: {kept[criteria]}."
    if machines := [row["cpu"] for member in members for row in member.trials]:
        yield f"The trials ran on: {_names(machines)}."


def _criteria(task: Task) -> str:
    return ", and ".join(map(criterion, task.configuration.trials))
