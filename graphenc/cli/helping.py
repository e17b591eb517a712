"""The help of each command. `--help` has the flags that most people need, and `--help-all` has every one."""

from typing import Any

import click

from graphenc.cli.examples import EXAMPLES
from graphenc.options import declared

_OWN = "Options"
_TITLES = {
    "input": "Reading the graph",
    "fixed": "Constraints",
    "side": "Constraints",
    "formula": "The formula",
    "solve": "Solving",
    "proof": "Certificates",
    "method": "The switches of the papers' methods",
}
"""For each group of the option table."""

COMMON = {
    "weights": ("--weights WEIGHTS", "A file of vertex weights, a column, or unit."),
    "format": ("--format NAME", "The graph's format, if the content does not tell."),
    "columns": ("--columns A,B", "The two columns of a table that hold an edge."),
    "vertices": ("--vertices FILE", "A table with a row for each vertex."),
    "group_by": ("--group-by COLUMN", "Join the items that share a value in this column."),
    "threshold": ("--threshold X", "Join the pairs whose value is at least X."),
    "include": ("--include A,B", "Vertices that must be in the solution."),
    "exclude": ("--exclude A,B", "Vertices that must not be."),
    "at_most": ("--at-most LIMIT", 'Such as 20, price=3000 or "seats=90 per color".'),
    "at_least": ("--at-least LIMIT", "The same, from below."),
    "allowed": ("--allowed FILE", "The colors that each vertex may have."),
    "constraints": ("--constraints F.py:NAME", "A Python function that adds constraints."),
    "colors": ("--colors N", "How many colors there are to choose from."),
    "start": ("--start FILE", "A solution to start from."),
    "k": ("-k K", "Ask if the value K can be reached: yes or no."),
    "encoding": ("--encoding NAME", "One from 'graphenc list', or FILE.py:FUNCTION."),
    "preprocess": ("--[no-]preprocess", "Whether to shrink the graph before encoding it."),
    "shuffle": ("--shuffle", "Put the formula in a random order."),
    "seed": ("--seed N", "The seed of every random choice. Default: 0."),
    "solver": ("--solver NAME", "One from 'graphenc list', or FILE.py:NAME."),
    "solver_cmd": ("--solver-cmd CMD", 'An outside solver, such as "kissat -q".'),
    "method": ("--method NAME", "auto, which is the default, or a paper's method."),
    "time_limit": ("--time-limit SECONDS", "Then stop, and report the best so far."),
    "memory_limit": ("--memory-limit SIZE", "The same for memory, such as 4G."),
    "threads": ("--threads N", "How many cores to use."),
    "proof": ("--proof DIR", "Also write a certificate that nothing is better."),
}
"""By their names in the option table: how each is shown, and what it does in one short line."""

_COMMANDS = {
    "Solve a problem": ("solve", "solutions", "check", "verify", "info"),
    "Use a solver of your own": ("encode", "decode"),
    "Run experiments": ("compare", "sweep", "report", "generate", "fetch"),
    "Look at the installation": ("list", "warm"),
}

Row = tuple[str, str]


class TableFlag(click.Option):
    """A flag from the option table. Any other is one command's own, and is always shown."""


class Command(click.Command):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.epilog = _examples(self.name)
        self._shows_all = False
        text = "Show every option, and exit."
        self.params.append(
            click.Option(
                ["--help-all"], is_flag=True, is_eager=True, expose_value=False, callback=self._show_all, help=text
            )
        )

    def _show_all(self, context: click.Context, parameter: click.Parameter, asked: bool) -> None:
        if asked and not context.resilient_parsing:
            self._shows_all = True
            try:
                click.echo(context.get_help())
            finally:
                self._shows_all = False
            context.exit()

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        titles = {option.name: _TITLES[option.group] for option in declared()}
        groups: dict[str, list[Row]] = {title: [] for title in (_OWN, *_TITLES.values())}
        for parameter in self.get_params(ctx):
            name = parameter.name or ""
            if not isinstance(parameter, click.Option) or not (row := parameter.get_help_record(ctx)):
                continue
            if not isinstance(parameter, TableFlag):
                groups[_OWN].append(row)
            elif self._shows_all:
                groups[titles[name]].append(row)
            elif name in COMMON:
                groups[titles[name]].append(COMMON[name])
        _write(groups, formatter)


class Program(click.Group):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.epilog = _examples(None)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        def row(name: str) -> Row:
            return name, self.commands[name].get_short_help_str(formatter.width - 15)

        _write({title: list(map(row, names)) for title, names in _COMMANDS.items()}, formatter)


def _write(groups: dict[str, list[Row]], formatter: click.HelpFormatter) -> None:
    """The descriptions of all groups start in one column."""
    width = min(23, max(len(term) for rows in groups.values() for term, _ in rows))
    for title, rows in groups.items():
        if rows:
            with formatter.section(title):
                formatter.write_dl([(term.ljust(width), text) for term, text in rows], col_max=width)


def _examples(command: str | None) -> str:
    """Click leaves a paragraph that starts with a backspace as it is."""
    return "\n".join(["\b", "Examples:", *(f"  {line}" for line in EXAMPLES[command])])
