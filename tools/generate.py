"""Write the files that follow from tables in the code: the type stub, the options page, and the tables of `auto`."""

import inspect
import re
import subprocess
import sys
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import graphenc
from graphenc.drivers.auto.constrained import CONSTRAINED_POLICY
from graphenc.drivers.auto.policy import POLICY, Rule
from graphenc.drivers.techniques.table import TECHNIQUES
from graphenc.options import SWITCH, declared

ROOT = Path(__file__).parents[1]
GROUPS = {
    "input": "Reading the graph: every command",
    "fixed": "Fixed vertices: solve, encode, check, verify and solutions",
    "side": "Side constraints, the number of colors, and a start: solve, encode and check",
    "formula": "The formula: solve and encode",
    "solve": "Solving",
    "proof": "Certificates: solve",
    "method": "The methods' switches",
}
COMPLETION = """
## Completion in the shell

The shell can complete commands, flags, and the names of problems, encodings, solvers and methods.

- For bash, put `eval "$(_GRAPHENC_COMPLETE=bash_source graphenc)"` in `~/.bashrc`.
- For zsh, put the same with `zsh_source` in `~/.zshrc`.
- For fish, it is `_GRAPHENC_COMPLETE=fish_source graphenc | source`.
"""


def options_page() -> str:
    lines = [
        "# Options",
        "",
        "These options are shared by several commands. `graphenc COMMAND --help-all` also has a command's own.",
        "A flag `--time-limit` is the keyword `time_limit` in Python, and the key `time-limit` in a sweep spec.",
        "A switch is turned off by `--no-NAME`.",
        "",
        "<!-- `make generated` writes this page. -->",
    ]
    for group, title in GROUPS.items():
        lines += ["", f"## {title}", "", "| Flag | Meaning |", "|---|---|"]
        for option in declared(group):
            flag = option.flag if option.kind is SWITCH else f"{option.flag} {option.kind.metavar}"
            owners = "".join(f"`{method}`: " for method in option.methods).replace(": `", ", `")
            lines.append(f"| `{flag}` | {owners}{option.described} |")
    return "\n".join(lines) + "\n" + COMPLETION


def _rules(policy: list[Rule]) -> list[list[str]]:
    return [
        [rule.when, "; ".join(f"{each.name} {share}" for each, share in rule.shares.items()), rule.why]
        for rule in policy
    ]


def auto_page() -> str:
    """The page as it is, with its tables written anew."""
    tables = {
        "| The component | Shares | Why |": _rules(POLICY),
        "| The instance | Shares | Why |": _rules(CONSTRAINED_POLICY),
        "| Technique | What it is | In a certificate |": [
            [
                each.name,
                each.summary,
                each.certified_by
                or ("another search, if that is short enough" if each.witnesses else "it proves no bound"),
            ]
            for each in TECHNIQUES
        ],
    }
    page = (ROOT / "docs" / "auto.md").read_text()
    for head, rows in tables.items():
        before, after = page.split(head + "\n")
        body = ["|" + "---|" * len(rows[0]), *(f"| {' | '.join(row)} |" for row in rows)]
        page = before + "\n".join([head, *body, re.sub(r"\A(\|.*\n)*", "", after)])
    return page


def _type(annotation: Any) -> str:
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    return re.sub(r"\b(?:[a-z_]+\.)+", "", text)


def _declaration(function: Callable[..., Any]) -> str:
    signature, words = inspect.signature(function), []
    for parameter in signature.parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        default = "..." if parameter.default is ... else repr(parameter.default)
        ending = "" if parameter.default is parameter.empty else f" = {default}"
        words.append(f"{parameter.name}: {_type(parameter.annotation)}{ending}")
    head = f"def {function.__name__}({', '.join(words)},) -> {_type(signature.return_annotation)}:"
    return head + "\n" + textwrap.indent(f'"""{inspect.getdoc(function)}\n"""\n', "    ")


def stub() -> str:
    """Functions that take `**options` are declared with each keyword. All other names are passed on as they are."""
    lines = [
        '"""The public interface, for type checkers and editors. `make generated` writes this file."""',
        "from collections.abc import Callable, Iterable, Mapping, Sequence",
        "from decimal import Decimal",
        "from os import PathLike",
        "from typing import Any, SupportsFloat, SupportsIndex",
        "from graphenc.files.paths import FilePath",
        "from graphenc.runs.iterator import Solutions",
        "from graphenc.version import __version__",
    ]
    members = {name: getattr(graphenc, name) for name in sorted(graphenc.__all__) if name != "__version__"}
    spelled = {name: member for name, member in members.items() if "__signature__" in vars(member)}
    lines += [f"from {member.__module__} import {name}" for name, member in members.items() if name not in spelled]
    text = "\n".join([*lines, f"__all__ = {sorted(graphenc.__all__)}", *map(_declaration, spelled.values())])
    for step in (["check", "--fix-only"], ["format"]):
        command = [sys.executable, "-m", "ruff", *step, "-q", "--stdin-filename", "graphenc/__init__.pyi"]
        text = subprocess.run(command, input=text, capture_output=True, text=True, check=True, cwd=ROOT).stdout
    return text


FILES = {"docs/options.md": options_page, "docs/auto.md": auto_page, "graphenc/__init__.pyi": stub}

if __name__ == "__main__":
    for name, content in FILES.items():
        (ROOT / name).write_text(content())
