"""The declared options as Click flags."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from graphenc.cli import completion
from graphenc.cli.helping import TableFlag
from graphenc.options import KEYWORDS, LIMITS, PAIRS, SWITCH, VERTICES, declared

F = TypeVar("F", bound=Callable[..., Any])

as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def _given(context: click.Context, parameter: click.Parameter, value: Any) -> Any:
    return None if value == () else value


def joined(context: click.Context, parameter: click.Parameter, lists: tuple[str, ...]) -> str | None:
    return ",".join(lists) if lists else None


def flags(*groups: str, without: tuple[str, ...] = (), hidden: bool = False) -> Callable[[F], F]:
    """A flag that is not given is None, which leaves its default to the option table."""

    def decorate(command: F) -> F:
        for option in reversed([each for each in declared(*groups) if each.name not in without]):
            if option.kind is SWITCH:
                flag = click.option(
                    f"{option.flag}/--no-{option.flag[2:]}", option.name, cls=TableFlag, default=None, help=option.owned
                )
            else:
                flag = click.option(
                    option.flag,
                    option.name,
                    cls=TableFlag,
                    metavar=option.kind.metavar,
                    multiple=option.kind in (KEYWORDS, LIMITS, PAIRS, VERTICES),
                    hidden=hidden,
                    callback=joined if option.kind is VERTICES else _given,
                    help=option.owned,
                    shell_complete=completion.of(option),
                )
            command = flag(command)
        return command

    return decorate


def argument(name: str, **keywords: Any) -> Callable[[F], F]:
    return click.argument(name, shell_complete=completion.named(name), **keywords)


def option(*spellings: str, **keywords: Any) -> Callable[[F], F]:
    """A flag of one command alone."""
    return click.option(*spellings, shell_complete=completion.named(spellings[-1].lstrip("-")), **keywords)
